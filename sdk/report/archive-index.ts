// One page that lists an archive's recordings and leads to their reports.
import { INDEX_ASSETS } from "../generated/index-assets.js";
import { documentOf, note } from "./document.js";
import { type Content, html, keyFigures, table, warningList } from "./html.js";
import { depthKey, type Figures, SHOWN_FIGURES, withShares } from "./summary.js";
import { counted, FLAG_CAUTION, span, warningLines } from "./text.js";

export interface IndexEntry {
  name: string;
  /** The path of its report from the index, with forward slashes. */
  report?: string;
  summaries: readonly { channel: string; figures: Figures }[];
  warnings: readonly { message: string }[];
}

export interface IndexFailure {
  input: string;
  message: string;
}

/** One recording of a high-density cap must not bury the others. */
const MOST_CHANNELS = 4;

/** The link opens the report at the channel in this `place`. */
function linkTo({ name, report }: IndexEntry, place: number): Content {
  if (report === undefined) return name;
  // Through the encoder a lone surrogate, on which encodeURIComponent throws, becomes what the file system made of it.
  const path = new TextDecoder().decode(new TextEncoder().encode(report)).split("/").map(encodeURIComponent).join("/");
  return html`<a href="./${path}${place > 0 && `#${place}`}">${name}</a>`;
}

function warningCount({ warnings }: IndexEntry): Content {
  const lines = warningLines(warnings);
  return html`<data value="${lines.length}" title="${lines.slice(0, 5).join("\n")}">${lines.length || ""}</data>`;
}

/** The same entries always give the same page. */
export function archiveIndex(entries: readonly IndexEntry[], failures: readonly IndexFailure[] = []): string {
  const rows = entries.flatMap((entry) =>
    entry.summaries
      .slice(0, MOST_CHANNELS)
      .map(({ channel, figures }, place) => ({ entry, place, channel, figures: withShares(figures) })),
  );
  const shown = SHOWN_FIGURES.filter(({ key }) => rows.some(({ figures }) => key in figures));
  const cells = rows.map(({ entry, place, channel, figures }) => [
    linkTo(entry, place),
    entry.summaries.length > MOST_CHANNELS ? `${channel} (${place + 1} of ${entry.summaries.length})` : channel,
    ...shown.map(({ key, show }) => html`<data value="${figures[key] ?? ""}">${show(figures[key], figures)}</data>`),
    warningCount(entry),
  ]);
  const hasGaps = rows.some(({ figures }) => shown.some(({ key }) => figures[key] === null));
  const seconds = entries.reduce((total, { summaries }) => total + (summaries[0]?.figures.duration_s ?? 0), 0);
  const failed = failures.map(({ input, message }) => (message.includes(input) ? message : `${input}: ${message}`));
  const body = html`<header><h1>Scored recordings</h1><p class="hint">Choose a recording for its report, or a heading to sort by it.</p></header>
<main>
${keyFigures([
  ["Recordings", entries.length],
  ["Total length", span(seconds)],
  ["Failed", failures.length],
])}
${warningList(failed)}
<section id="recordings">
${shown.some(({ key }) => key === "deep_share") && depthKey()}
${rows.length > 0 && table(["Recording", "Channel", ...shown.map(({ title }) => title), "Warnings"], cells)}
${hasGaps && note("A dash is a figure that could not be had. The recording's report says why.")}
${shown.some(({ key }) => key === "epileptiform_s") && note(FLAG_CAUTION)}
</section>
</main>`;
  return documentOf({ title: `${counted(entries.length, "recording")} · eeg-depth`, body, assets: INDEX_ASSETS });
}
