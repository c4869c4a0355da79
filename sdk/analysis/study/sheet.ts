// Many files as one table, with each row's recording, channel and time known.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { baseName } from "../../formats/paths.js";
import { withoutExtension } from "../../formats/tables/score-fields.js";
import { type Named, nameKey } from "../../formats/text/names.js";
import { groupRows, sum } from "../statistics/samples.js";
import { joinLabels, type Labels, labelAt, labelsFrom, oneLabel, textsOf } from "../tables/labels.js";
import { findColumn, type Heading, type Table, type TableColumn } from "../tables/table.js";
import { tidy } from "./names.js";
import type { Stamps } from "./stamps.js";
import { findTimeColumns, type TimeOptions, type Timing, timingOf } from "./time-columns.js";
import { unnamedEnd } from "./unused-times.js";

export interface SheetOptions extends TimeOptions {
  /** The column that names each row's recording. The default is `recording`; a table without it is one recording. */
  recording?: string;
}

/** Its `columns` are the values: those that place a row are taken out. */
export interface Sheet extends Omit<Table, "recording">, Timing {
  kind: "samples" | "intervals" | "recordings";
  recording: Labels;
  /** No column names the recordings, so each is called after its file. */
  namedByFile: boolean;
  /** "" for a row that is of every channel. */
  channel: Labels;
  /** The columns that were taken out. */
  keys: readonly TableColumn[];
  /** Those of them that hold times. */
  times: readonly TableColumn[];
}

/** What other people's tables call a recording, the most exact first. */
const RECORDING_ALIASES = [
  "recording",
  "(file|filename|record)",
  "case",
  "(patient|subject|participant)",
  "(study)?id",
].map((word) => new RegExp(`^${word}(id|no|nr|number|name)?$`));

export const mayNameRecordings = ({ name }: Heading): boolean =>
  RECORDING_ALIASES.some((alias) => alias.test(nameKey(name)));

/** A bare `id` may as well number the rows, so it counts only in a table that is about other recordings. */
export function namesRecordings<Column extends Named & { name: string }>(
  columns: readonly Column[],
  given?: string,
  isSecond = false,
) {
  const aliases = isSecond ? RECORDING_ALIASES : RECORDING_ALIASES.slice(0, -1);
  const named = findColumn({ name: "The table", columns }, given ?? "recording");
  return named ?? aliases.flatMap((alias) => columns.filter(({ name }) => alias.test(nameKey(name))))[0];
}

/** Spreadsheets often name a recording in its first row only. */
function recordingsIn(column: TableColumn, table: Table, fileName: string, warnings: Warning[]): Labels {
  const { names, codes } = column.labels();
  const tidied = names.map(tidy);
  if (tidied.every((name, code) => name !== "" && name === names[code])) return { names, codes };
  let name = fileName;
  let unnamed = 0;
  const recordings = labelsFrom(codes.length, (row) => {
    unnamed += Number(tidied[codes[row]] === "");
    name = tidied[codes[row]] || name;
    return name;
  });
  if (unnamed > 0) {
    const message = `${table.name}: ${unnamed} rows have no ${column.name}, and are taken to be of the one above them.`;
    warnings.push({ code: "unnamed-recording", message });
  }
  return recordings;
}

export function sheetOf(table: Table, fileName: string, options: SheetOptions, isSecond: boolean): Sheet {
  const warnings: Warning[] = table.warnings.map((each) => ({ ...each, message: `${table.name}: ${each.message}` }));
  const names = isSecond
    ? namesRecordings(table.columns, options.recording, true)
    : (findColumn(table, options.recording ?? "recording") ?? findColumn(table, "recording"));
  const recording = names ? recordingsIn(names, table, fileName, warnings) : oneLabel(fileName, table.rowCount);
  const times = findTimeColumns(table, options);
  if (isSecond) times.end ??= unnamedEnd(table, times, recording, options, warnings);
  const channel = findColumn(table, "channel");
  const timing = [times.first, times.end, times.duration].filter((column) => column !== undefined);
  const keys = [...timing, names, channel].filter((column) => column !== undefined);
  const hasIntervals = times.isOnset || (isSecond && (times.end ?? times.duration));
  return {
    ...table,
    ...timingOf(table, times, options, warnings),
    kind: !times.first ? "recordings" : hasIntervals ? "intervals" : "samples",
    recording,
    namedByFile: !names,
    channel: channel?.labels() ?? oneLabel("", table.rowCount),
    columns: table.columns.filter((column) => !keys.includes(column)),
    keys,
    times: timing,
    warnings,
  };
}

/** `sizes` are the parts' numbers of rows. */
function endToEnd<Held extends Float64Array | Uint8Array>(
  all: Held,
  sizes: readonly number[],
  valuesOf: (part: number) => Held | undefined,
): Held {
  for (let part = 0, at = 0; part < sizes.length; at += sizes[part++]) all.set(valuesOf(part) ?? [], at);
  return all;
}

const sizesOf = (parts: readonly Sheet[]): number[] => parts.map(({ rowCount }) => rowCount);
const emptyNumbers = (sizes: readonly number[]): Float64Array => new Float64Array(sum(sizes)).fill(NaN);

/** A part that lacks the column has no values in it. It holds on to no more of the parts than this. */
function stackedColumn(pieces: readonly (TableColumn | undefined)[], sizes: readonly number[]): TableColumn {
  const labels = (): Labels => joinLabels(sizes.map((size, part) => pieces[part]?.labels() ?? oneLabel("", size)));
  return {
    ...(pieces.find(Boolean) as TableColumn),
    numeric: pieces.every((piece) => piece?.numeric),
    isClock: pieces.some((piece) => piece?.isClock),
    numbers: () => endToEnd(emptyNumbers(sizes), sizes, (part) => pieces[part]?.numbers()),
    labels,
    texts: () => textsOf(labels()),
  };
}

function stackedColumns(parts: readonly Sheet[], list: "columns" | "keys" | "times"): TableColumn[] {
  const byName = new Map<string, (TableColumn | undefined)[]>();
  parts.forEach((part, place) => {
    for (const column of part[list]) {
      const pieces = byName.get(column.name.toLowerCase()) ?? [];
      pieces[place] ??= column;
      byName.set(column.name.toLowerCase(), pieces);
    }
  });
  return [...byName.values()].map((pieces) => stackedColumn(pieces, sizesOf(parts)));
}

function stackedStamps(parts: readonly Sheet[], role: keyof Timing): Stamps | undefined {
  const stamps = parts.map((part) => part[role]);
  if (!stamps.some(Boolean)) return undefined;
  const sizes = sizesOf(parts);
  const forms = stamps.some((each) => each?.forms) ? new Uint8Array(sum(sizes)) : undefined;
  return {
    seconds: endToEnd(emptyNumbers(sizes), sizes, (part) => stamps[part]?.seconds),
    isUnitless: stamps.every((each) => each?.isUnitless),
    forms: forms && endToEnd<Uint8Array>(forms, sizes, (part) => stamps[part]?.forms),
  };
}

export const nameOfMany = (names: readonly { name: string }[]): string =>
  names.length > 1 ? `${names[0].name} (and ${names.length - 1} more)` : names[0].name;

export function stack(parts: readonly Sheet[]): Sheet {
  if (parts.length === 1) return parts[0];
  return {
    ...parts[0],
    name: nameOfMany(parts),
    rowCount: sum(sizesOf(parts)),
    columns: stackedColumns(parts, "columns"),
    keys: stackedColumns(parts, "keys"),
    times: stackedColumns(parts, "times"),
    unread: [...new Map(parts.flatMap(({ unread = [] }) => unread.map((each) => [each.name, each] as const))).values()],
    warnings: parts.flatMap(({ warnings }) => warnings),
    recording: joinLabels(parts.map(({ recording }) => recording)),
    namedByFile: parts.some(({ namedByFile }) => namedByFile),
    channel: joinLabels(parts.map(({ channel }) => channel)),
    start: stackedStamps(parts, "start"),
    end: stackedStamps(parts, "end"),
    duration: stackedStamps(parts, "duration"),
  };
}

/** Files are called by their own name, and with their folders where two would share it. */
export function fileNamer(files: readonly { name: string }[]): (path: string) => string {
  const paths = [...new Set(files.map(({ name }) => name))];
  const namesakes = groupRows(paths.map((path) => withoutExtension(baseName(path))));
  return (path) => {
    const own = withoutExtension(baseName(path));
    return (namesakes.get(own)?.length ?? 1) === 1 ? own : withoutExtension(path);
  };
}

export function sheetsOf(tables: readonly Table[], options: SheetOptions, areSecond: boolean): Sheet[] {
  const nameOf = fileNamer(tables);
  return tables.map((table) => sheetOf(table, nameOf(table.name), options, areSecond));
}

/** Stacks the sheets that are parts of one table: of one kind, and with a column in common. */
export function stackAlike(sheets: readonly Sheet[]): Sheet[] {
  const groups: Sheet[][] = [];
  const namesOf = ({ columns }: Sheet): string[] =>
    columns.length > 0 ? columns.map(({ name }) => name.toLowerCase()) : [""];
  for (const sheet of sheets) {
    const own = new Set(namesOf(sheet));
    const alike = groups.find(([other]) => other.kind === sheet.kind && namesOf(other).some((name) => own.has(name)));
    if (alike) alike.push(sheet);
    else groups.push([sheet]);
  }
  return groups.map(stack);
}

export function heldTwice(first: string, second: string, recording: string): EegDepthError {
  const message = `${first} and ${second} both hold the recording ${recording}. Give only one, or put one after --with.`;
  return new EegDepthError("ambiguous", message);
}

/** Two files with rows of the same channel at the same times would count one patient twice, or mix two. */
export function checkDistinct(sheets: readonly Sheet[]): void {
  const firstIn = new Map<string, Sheet>();
  for (const sheet of sheets.filter(({ start }) => start)) {
    const recording = labelAt(sheet.recording, 0);
    const key = JSON.stringify([recording, labelAt(sheet.channel, 0), sheet.start?.seconds[0]]);
    const earlier = firstIn.get(key);
    if (earlier) throw heldTwice(earlier.name, sheet.name, recording);
    firstIn.set(key, sheet);
  }
}
