// Scores in the forms that other programs take.
import { checkOptions, invalid } from "../../errors/checks.js";
import { csvHeader, csvRows } from "../../formats/tables/csv.js";
import { scoreFields, type TableColumn } from "../../formats/tables/score-fields.js";
import { type Field, rowCount } from "../../formats/tables/table.js";
import { ARTEFACTS } from "../../quality/artefacts.js";
import type { Scores } from "../types.js";
import { type RowStore, Summariser } from "./summary.js";

type OneChannel = Scores & { label?: string };

/** What `score` or a scorer gives, what `scoreRecording` or a pool gives, or one of its channels. */
export type AnyScores = OneChannel | { channels: readonly OneChannel[] };

export interface RowOptions {
  /** The text of a first column, `recording`. Without it there is none. */
  recording?: string;
}

export interface CsvOptions extends RowOptions {
  /** False leaves the header out, for rows that are added to earlier ones. */
  header?: boolean;
}

/** `channel` is there where the scores have a label. `artefact` is its word, and "" for a clean second. */
export interface ScoreRow {
  [column: string]: number | string | undefined;
  recording?: string;
  channel?: string;
  time_s: number;
}

/** A figure is null where its measure gave no value, and absent where that was not scored. */
export interface ScoreSummary {
  [figure: string]: number | string | null | undefined;
  channel?: string;
  duration_s: number;
}

/** The kernels' memory never shrinks, so text is made so many rows at a time. */
const CSV_BLOCK_ROWS = 4096;

function channelsOf(scores: AnyScores): readonly OneChannel[] {
  const channels = (scores as { channels?: OneChannel[] } | undefined)?.channels ?? [scores as OneChannel];
  if (!Array.isArray(channels) || !channels.every((one) => one?.time instanceof Float64Array && one.columns)) {
    throw invalid("scores", "what score, a scorer, scoreRecording or a pool gives", scores);
  }
  return channels;
}

function columnsOf(channels: readonly OneChannel[]): TableColumn[] {
  const names = new Set(channels.flatMap(({ columns }) => Object.keys(columns)));
  return Array.from(names, (name) => ({ name, labels: name === "artefact" ? ARTEFACTS : undefined }));
}

/** The command's table, a list of fields for each channel. */
function tablesOf(scores: AnyScores, recording: string | undefined): Field[][] {
  if (recording !== undefined && typeof recording !== "string") throw invalid("recording", "a name", recording);
  const channels = channelsOf(scores);
  const columns = columnsOf(channels);
  const hasLabels = channels.some(({ label }) => label !== undefined);
  return channels.map((channel) => {
    const [name, label, ...rest] = scoreFields(recording ?? "", channel.label ?? "", columns, channel);
    return [...(recording === undefined ? [] : [name]), ...(hasLabels ? [label] : []), ...rest];
  });
}

function cellOf({ values, labels }: Field, row: number): number | string {
  if (typeof values === "string") return values;
  return labels ? (labels[values[row] as number] ?? "") : values[row];
}

/** An object for each row, with the columns of the command's table. A value that cannot be had is NaN. */
export function scoresToRows(scores: AnyScores, options: RowOptions = {}): ScoreRow[] {
  checkOptions(options, ["recording"]);
  return tablesOf(scores, options.recording).flatMap((fields) =>
    Array.from(
      { length: rowCount(fields) },
      (_, row) => Object.fromEntries(fields.map((field) => [field.name, cellOf(field, row)])) as ScoreRow,
    ),
  );
}

/** The table that the command prints, to the byte if `recording` is the file's name without its extension. */
export function scoresToCsv(scores: AnyScores, options: CsvOptions = {}): string {
  checkOptions(options, ["recording", "header"]);
  const tables = tablesOf(scores, options.recording);
  const decoder = new TextDecoder();
  const names = tables[0]?.map(({ name }) => name) ?? [];
  let text = options.header === false ? "" : decoder.decode(csvHeader(names));
  for (const fields of tables) {
    for (let first = 0; first < rowCount(fields); first += CSV_BLOCK_ROWS) {
      const block = fields.map(({ values, ...field }) => ({
        ...field,
        values: typeof values === "string" ? values : values.slice(first, first + CSV_BLOCK_ROWS),
      }));
      text += decoder.decode(csvRows(block));
    }
  }
  return text;
}

/**
 * JSON of the same shape as the scores, with lists for arrays and null for NaN. `JSON.stringify` gives the same, but
 * not for scores that have been cloned, as by `postMessage`.
 */
export function scoresToJson(scores: AnyScores): string {
  channelsOf(scores);
  return JSON.stringify(scores, (_, value) => (value instanceof Float64Array ? Array.from(value) : value));
}

function summariseChannel(channel: OneChannel): ScoreSummary {
  const { time, label } = channel;
  const step = time.length > 1 ? time[1] - time[0] : 1;
  // All rows come at once, so they need only be held.
  let held: readonly Float64Array[] = [];
  const store: RowStore = {
    add: (columns) => {
      held = columns;
    },
    drain: () => held.map((values) => Float32Array.from(values)),
  };
  const summariser = new Summariser(columnsOf([channel]), time.length * step, () => store);
  summariser.add(channel);
  return { ...(label !== undefined && { channel: label }), ...summariser.figures() } as ScoreSummary;
}

/** For each channel, its row of an archive's `summary.tsv`. `duration_s` is the time that the rows cover. */
export function summariseScores(scores: AnyScores): ScoreSummary[] {
  return channelsOf(scores).map(summariseChannel);
}
