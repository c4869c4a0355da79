// A recording's report. Each channel becomes a section on its own, so that channels may be scored on different threads.
import type { Warning } from "../errors/error.js";
import type { Recording } from "../formats/types.js";
import type { ScoreSettings, Scores } from "../scoring/types.js";
import { chart, note } from "./document.js";
import { excerptStarts, readExcerpt } from "./excerpt.js";
import { Html, html, keyFigures, table } from "./html.js";
import { planTimeline } from "./plan.js";
import { reportPage } from "./report-page.js";
import { depthKey, type Figures, SHOWN_FIGURES, withShares } from "./summary.js";
import { percent, settingsInWords, span } from "./text.js";
import { EXCERPT_SECONDS, eventsWithin, isArtefact, type Strip, type Timeline } from "./timeline.js";
import { type Detail, isSeries, TimelineBuilder } from "./timeline-builder.js";
import { whyMostlyWithheld } from "./withheld.js";

export { withSpectrum } from "./plan.js";

export interface ChannelCharts {
  timeline: Timeline;
  excerpts: Strip[];
}

export interface ChannelSection {
  /** Takes the blocks of a channel that is scored `withSpectrum`, in order. */
  add(scores: Scores): void;
  /** The section as HTML. The recording must still be open. */
  finish(figures: Figures): Promise<string>;
}

export interface RecordingFacts {
  name: string;
  format: string;
  warnings: readonly Warning[];
  settings: ScoreSettings;
}

/** What all channels share, which keeps a report of any length near a megabyte. */
const BUDGET = { values: 80_000, spectra: 2400, stretches: 2000, excerpts: 40, annotations: 1000 };
const LONGEST_ANNOTATION = 200;
/** Below this a chart is no use, so beyond eight channels a report grows with their number. */
const MOST_SHARES = 8;
const LEAST_VALUES = 300;
const EXCERPT_RATE = 100;

function detailFor(shares: number, seriesCount: number): Detail {
  return {
    values: Math.max(LEAST_VALUES, BUDGET.values / shares / Math.max(seriesCount, 8)),
    spectra: BUDGET.spectra / shares,
    stretches: BUDGET.stretches / shares,
  };
}

function eventTable({ lanes, start, end }: Timeline): Html {
  const rows = lanes.map(({ kind, count, seconds }) => {
    return [isArtefact(kind) ? `set aside: ${kind}` : kind, count, span(seconds), percent(seconds / (end - start))];
  });
  return table(["Kind", "Events", "In all", "Of the time"], rows);
}

/** `settings` are the table's own; `channelCount` is the number of sections that the report will have. */
export async function startChannelSection(
  recording: Recording,
  channelIndex: number,
  settings: ScoreSettings,
  channelCount: number,
): Promise<ChannelSection> {
  const shares = Math.min(channelCount, MOST_SHARES);
  const plan = await planTimeline(recording, channelIndex, settings);
  const unshown = plan.annotations.length - Math.floor(BUDGET.annotations / shares);
  const annotations = plan.annotations
    .slice(0, BUDGET.annotations / shares)
    .map((annotation) => ({ ...annotation, text: annotation.text.slice(0, LONGEST_ANNOTATION) }));
  const builder = new TimelineBuilder(
    { ...plan, annotations },
    detailFor(shares, plan.columns.filter(isSeries).length),
  );

  async function finish(stored: Figures): Promise<string> {
    const timeline = builder.finish();
    const excerpts: Strip[] = [];
    for (const start of excerptStarts(builder.events, plan, BUDGET.excerpts / shares)) {
      const end = start + EXCERPT_SECONDS;
      const excerpt = await readExcerpt(recording, channelIndex, { start, end }, EXCERPT_RATE);
      excerpts.push({ ...excerpt, name: plan.channel, events: eventsWithin(builder.events, start, end) });
    }
    const figures = withShares(stored);
    const shown = SHOWN_FIGURES.filter(({ key }) => key in figures);
    const headline = shown.map(({ title, key, show }) => [title, show(figures[key], figures)] as const);
    const withheld = shown.flatMap(({ title, key, columns = [] }) => {
      const reason = !Number.isFinite(figures[key]) && whyMostlyWithheld(timeline, columns);
      return reason ? `${title} has no value: ${reason}.` : [];
    });
    return html`<section data-channel="${plan.channel}">
${keyFigures([["Channel", plan.channel], ...headline])}
${withheld.length > 0 && note(withheld.join(" "))}
${"deep_share" in figures && depthKey()}
${chart("timeline", { timeline, excerpts } satisfies ChannelCharts)}
${unshown > 0 && note(`The last ${unshown} of the file's markers are not shown.`)}
${timeline.lanes.length > 0 && html`<h2>Events</h2>${eventTable(timeline)}`}
</section>
`.source;
  }

  return { add: (scores) => builder.add(scores), finish };
}

/** One HTML file that needs no other. The same scores always give the same text. */
export function recordingReport(
  { name, format, warnings, settings }: RecordingFacts,
  sections: readonly string[],
): string {
  const subtitle = [format, ...settingsInWords(settings)].join(" · ");
  return reportPage(name, subtitle, warnings, new Html(sections.join("")));
}
