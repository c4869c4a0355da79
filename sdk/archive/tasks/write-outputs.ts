// A recording's rows into its table, events, summaries and report. Each share of the channels becomes one part of the
// table, and the parts end to end are the same bytes however many there are.
import type { Warning } from "../../errors/error.js";
import { csvHeader, csvRows } from "../../formats/tables/csv.js";
import { type TableFormat, tableEncoder } from "../../formats/tables/encoders.js";
import { emptyScoreFields, scoreFields, type TableColumn } from "../../formats/tables/score-fields.js";
import type { OnProgress } from "../../pool/jobs.js";
import type { OpenedChannel } from "../../pool/one-pass.js";
import type { Opened } from "../../pool/opening.js";
import type { Share } from "../../pool/shares.js";
import type { RecordingFacts } from "../../report/recording-report.js";
import { type ChannelSummary, Summariser } from "../../scoring/results/summary.js";
import type { ScoreEvent } from "../../scoring/types.js";
import { type Append, readPieces, writePieces } from "../../store/local-files.js";
import { KeptRows } from "./kept-rows.js";

/** Where one recording's unfinished files go. */
export interface Destination {
  name: string;
  format: TableFormat;
  /** The table's final path, for messages. */
  shownAs: string;
  tablePath: string;
  /** Without it, only the table is made. */
  eventsPath?: string;
  reportPath?: string;
  /** For rows whose header and footer are written elsewhere. */
  sharedColumns?: TableColumn[];
}

/** What is kept of a part's rows. */
export interface Part {
  columns: TableColumn[];
  groups: unknown[];
  warnings: Warning[];
  summaries: ChannelSummary[];
  events: (ScoreEvent & { channel: string })[];
  /** Of the report: one for each channel, as HTML. */
  sections: string[];
}

export const partPath = ({ tablePath }: Destination, index: number): string =>
  index === 0 ? tablePath : `${tablePath}.${index}`;

/** The charts are heavy, and most runs do without them. */
const loadReports = () => import("../../report/recording-report.js");

export async function writePart(opened: Opened, share: Share, to: Destination, onProgress?: OnProgress): Promise<Part> {
  const { recording, settings, channelCount } = opened;
  const columns = to.sharedColumns ?? opened.columns;
  const encoder = await tableEncoder(to.format, emptyScoreFields(columns));
  const reports = to.reportPath ? await loadReports() : undefined;
  const path = partPath(to, share.index);
  const isFirst = share.index === 0;
  const part: Part = { columns, groups: [], warnings: [], summaries: [], events: [], sections: [] };
  if (isFirst) part.warnings.push(...recording.warnings);

  async function writeChannel({ index, name: channel, duration, blocks }: OpenedChannel, append: Append) {
    const keptRows = (count: number) => new KeptRows(`${path}.rows`, count, Math.ceil(duration) + 1);
    const summariser = to.eventsPath ? new Summariser(columns, duration, keptRows) : undefined;
    const section = await reports?.startChannelSection(recording, index, settings, channelCount);
    const events: ScoreEvent[] = [];
    for await (const scores of blocks(reports?.withSpectrum(settings))) {
      append(encoder.rows(scoreFields(to.name, channel, columns, scores)));
      part.warnings.push(...scores.warnings);
      summariser?.add(scores);
      section?.add(scores);
      if (summariser) for (const event of scores.events) events.push(event);
    }
    append(encoder.flush());
    if (!summariser) return;
    const figures = summariser.figures();
    part.summaries.push({ channel, figures });
    for (const event of events.sort((a, b) => a.onset - b.onset)) part.events.push({ ...event, channel });
    if (section) part.sections.push(await section.finish(figures));
  }

  await writePieces(path, to.shownAs, async (append) => {
    if (isFirst && !to.sharedColumns) append(encoder.start());
    for (const channel of opened.channels(share, onProgress)) await writeChannel(channel, append);
  });
  return { ...part, groups: encoder.groups() };
}

function writeEvents(path: string, to: Destination, events: Part["events"]): Promise<void> {
  const fields = [
    { name: "recording", values: to.name },
    { name: "channel", values: events.map(({ channel }) => channel) },
    { name: "onset", values: events.map(({ onset }) => onset), exact: true },
    { name: "duration", values: events.map(({ duration }) => duration), exact: true },
    { name: "kind", values: events.map(({ kind }) => kind) },
  ];
  const names = fields.map(({ name }) => name);
  return writePieces(path, to.shownAs, (append) => {
    append(csvHeader(names, "\t"));
    append(csvRows(fields, "\t"));
  });
}

/** Adds the later parts and any footer to the first part, and writes the events. */
export async function joinParts(to: Destination, parts: readonly Part[]): Promise<void> {
  const encoder = await tableEncoder(to.format, emptyScoreFields(parts[0].columns));
  const footer = to.sharedColumns ? new Uint8Array() : encoder.end(parts.flatMap(({ groups }) => groups));
  const addRest = (append: (bytes: Uint8Array) => void): void => {
    for (let index = 1; index < parts.length; index++)
      for (const piece of readPieces(partPath(to, index))) append(piece);
    append(footer);
  };
  if (parts.length > 1 || footer.length > 0) await writePieces(to.tablePath, to.shownAs, addRest, "a");
  const events = parts.flatMap((part) => part.events);
  if (to.eventsPath) await writeEvents(to.eventsPath, to, events);
}

export async function writeReport(to: Destination, facts: RecordingFacts, parts: readonly Part[]): Promise<void> {
  if (!to.reportPath) return;
  const sections = parts.flatMap((part) => part.sections);
  const page = (await loadReports()).recordingReport(facts, sections);
  await writePieces(to.reportPath, to.shownAs, (append) => append(page));
}
