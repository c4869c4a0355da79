// What the viewer's worker does. It keeps one recording open, and the rows of the channel last scored.
import type { Warning } from "../errors/error.js";
import { matchChannels, selectChannels } from "../formats/montage.js";
import { openRecording } from "../formats/open.js";
import { baseName } from "../formats/paths.js";
import { csvHeader, csvRows } from "../formats/tables/csv.js";
import { emptyScoreFields, scoreFields, type TableColumn, withoutExtension } from "../formats/tables/score-fields.js";
import type { OpenOptions, Recording } from "../formats/types.js";
import { MICROVOLTS } from "../formats/units.js";
import type { OnProgress } from "../pool/jobs.js";
import { readExcerpt } from "../report/excerpt.js";
import { planTimeline, withSpectrum } from "../report/plan.js";
import { eventsWithin, type Span, type Strip } from "../report/timeline.js";
import { TimelineBuilder } from "../report/timeline-builder.js";
import { scoreChannel, tableColumns } from "../scoring/channel.js";
import { checkSettings } from "../scoring/settings.js";
import type { ScoreSettings, Scores } from "../scoring/types.js";
import { simulateEdf } from "../simulation/edf.js";
import { ChannelEvents } from "./channel-events.js";
import { scoringChoices } from "./choices.js";
import { readConditioned, readFineSpectra } from "./conditioned.js";
import type { Mark } from "./marks.js";
import { marksFile } from "./marks-table.js";
import { type Beside, overlaysOf, type TableOptions } from "./overlay.js";
import { withSettingsFile } from "./settings-file.js";

/** Files, addresses on the page's own server, or the simulated case. */
export type Source = readonly (File | string)[] | "simulated";

/** Every row of three days, every spectrum of twelve hours, and every event. */
const DETAIL = { values: 1 << 18, spectra: 43_200, stretches: Infinity };

let recording: Recording;
let scored: { index: number; grid: Beside["grid"]; columns: TableColumn[]; blocks: Pick<Scores, "time" | "columns">[] };
let events: ChannelEvents;

async function open({ source, options }: { source: Source; options: OpenOptions }) {
  await recording?.close();
  const files = source === "simulated" ? [new File([...simulateEdf()] as BlobPart[], "simulated.edf")] : source;
  recording = await openRecording(files, options);
  const { name, format, duration, startTime, channels } = recording;
  const signals = [...channels.entries()].filter(([, { kind }]) => kind !== "trend");
  const named = options.channels ? matchChannels(recording, options.channels) : [];
  const asked = named.filter((index) => channels[index].kind !== "trend");
  return {
    name: baseName(name),
    format,
    duration,
    startTime,
    channels: signals.map(([index, { name, sampleRate, kind }]) => ({ index, name, sampleRate, kind })),
    asked,
    first: asked.at(0) ?? signals.find(([, { kind }]) => kind === "eeg")?.[0],
  };
}

/** Without a channel it throws the error that says why there is none to choose. */
async function score({ channel, settings }: { channel?: number; settings: ScoreSettings }, report: OnProgress) {
  const [index] = selectChannels(recording, channel === undefined ? undefined : [channel]);
  const columns = await tableColumns(recording, settings);
  const plan = await planTimeline(recording, index, settings);
  const builder = new TimelineBuilder(plan, DETAIL);
  const warnings: Warning[] = [...recording.warnings];
  const blocks: typeof scored.blocks = [];
  for await (const scores of scoreChannel(recording, index, withSpectrum(settings))) {
    builder.add(scores);
    warnings.push(...scores.warnings);
    // Copies, since a column may be a view that would keep the whole spectrum alive.
    const kept = columns.map(({ name }) => [name, scores.columns[name]?.slice()]);
    blocks.push({ time: scores.time.slice(), columns: Object.fromEntries(kept) });
    report((scores.time.at(-1) ?? 0) / plan.end);
  }
  events = new ChannelEvents(
    recording,
    settings,
    columns.map(({ name }) => name),
  );
  events.finished.set(index, builder.events);
  const timeline = builder.finish();
  const { start, end, interval } = timeline;
  scored = {
    index,
    grid: { start, end, interval },
    columns: columns.map(({ name, labels }) => ({ name, labels })),
    blocks,
  };
  return { index, timeline, warnings };
}

async function page({ channels, conditioned, ...span }: Span & { channels: number[]; conditioned: boolean }) {
  const strips: Strip[] = [];
  for (const index of channels) {
    const { name, kind, unit } = recording.channels[index];
    const isEeg = index === scored.index || (kind === "eeg" && unit === MICROVOLTS);
    const excerpt = await (conditioned && isEeg ? readConditioned : readExcerpt)(recording, index, span);
    const found = events.finished.get(index);
    strips.push({ ...excerpt, name, isEeg, events: found && eventsWithin(found, span.start, span.end) });
  }
  return strips;
}

function overlays({ file, options }: { file: File; options: TableOptions }) {
  const { name, duration, startTime, channels } = recording;
  const facts = { name: withoutExtension(baseName(name)), duration, startTime };
  return overlaysOf(file, { recording: facts, channel: channels[scored.index].name, grid: scored.grid }, options);
}

/** The bytes that `eeg-depth score` prints for this channel and these settings. */
async function table(): Promise<File> {
  const { index, columns, blocks } = scored;
  const name = withoutExtension(baseName(recording.name));
  const header = csvHeader(emptyScoreFields(columns).map((field) => field.name));
  const rows = blocks.map((block) => csvRows(scoreFields(name, recording.channels[index].name, columns, block)));
  return new File([header, ...rows], `${name}.scores.csv`, { type: "text/csv" });
}

export const viewerTasks = {
  open,
  score,
  table,
  page,
  overlays,
  spectra: (span: Span) => readFineSpectra(recording, scored.index, span),
  findEvents: (index: number) => events.advance(index),
  marksFile: async ({ name, marks }: { name: string; marks: readonly Mark[] }) =>
    marksFile(withoutExtension(name), marks),
  choices: async () => scoringChoices(),
  checkSettings,
  settingsFile: async ({ file, current }: { file: File; current: ScoreSettings }) =>
    withSettingsFile(file.name, new Uint8Array(await file.arrayBuffer()), current),
};

export type ViewerTasks = typeof viewerTasks;
export type Opened = Awaited<ReturnType<typeof open>>;
