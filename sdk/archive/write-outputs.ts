// A recording's rows into its table, its events and its summaries. Each share of the channels becomes one part of the
// table, and the parts end to end are the same bytes however many there are.
import type { Warning } from "../../bindings/errors.js";
import { csvHeader, csvRows } from "../formats/tables/csv.js";
import { type TableFormat, tableEncoder } from "../formats/tables/encoders.js";
import { emptyScoreFields, scoreFields, type TableColumn } from "../formats/tables/score-fields.js";
import type { Report } from "../pool/jobs.js";
import type { Opened } from "../pool/opening.js";
import type { Share } from "../pool/shares.js";
import type { ScoreEvent, Scores } from "../scoring/types.js";
import { readPieces, writePieces } from "./files.js";
import { type ChannelSummary, Summariser } from "./summary.js";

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
  /** For rows that go under a header that is written elsewhere. */
  sharedColumns?: TableColumn[];
}

/** What is kept of a part's rows. */
export interface Part {
  columns: TableColumn[];
  groups: unknown[];
  warnings: Warning[];
  summaries: ChannelSummary[];
  events: (ScoreEvent & { channel: string })[];
}

export const partPath = ({ tablePath }: Destination, index: number): string =>
  index === 0 ? tablePath : `${tablePath}.${index}`;

export interface PartWatchers {
  report?: Report;
  onBlock?(channel: string, scores: Scores): void;
}

export async function writePart(opened: Opened, share: Share, to: Destination, watchers: PartWatchers): Promise<Part> {
  const columns = to.sharedColumns ?? opened.columns;
  const encoder = await tableEncoder(to.format, emptyScoreFields(columns));
  const isFirst = share.index === 0;
  const part: Part = { columns, groups: [], warnings: [], summaries: [], events: [] };
  if (isFirst) part.warnings.push(...opened.recording.warnings);

  await writePieces(partPath(to, share.index), to.shownAs, async (append) => {
    if (isFirst && !to.sharedColumns) append(encoder.start());
    for (const { name: channel, duration, blocks } of opened.channels(share, watchers.report)) {
      const summariser = to.eventsPath ? new Summariser(columns, duration) : undefined;
      const events: ScoreEvent[] = [];
      for await (const scores of blocks()) {
        append(encoder.rows(scoreFields(to.name, channel, columns, scores)));
        part.warnings.push(...scores.warnings);
        summariser?.add(scores);
        if (summariser) for (const event of scores.events) events.push(event);
        watchers.onBlock?.(channel, scores);
      }
      append(encoder.flush());
      if (summariser) part.summaries.push({ channel, figures: summariser.figures() });
      for (const event of events.sort((a, b) => a.onset - b.onset)) part.events.push({ ...event, channel });
    }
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
  const footer = encoder.end(parts.flatMap(({ groups }) => groups));
  const addRest = (append: (bytes: Uint8Array) => void): void => {
    for (let index = 1; index < parts.length; index++)
      for (const piece of readPieces(partPath(to, index))) append(piece);
    append(footer);
  };
  if (parts.length > 1 || footer.length > 0) await writePieces(to.tablePath, to.shownAs, addRest, "a");
  if (to.eventsPath)
    await writeEvents(
      to.eventsPath,
      to,
      parts.flatMap(({ events }) => events),
    );
}
