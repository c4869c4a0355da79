// Many files as one table, with each row's recording, channel and time known.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { baseName } from "../../formats/file-names.js";
import { withoutExtension } from "../../formats/tables/score-fields.js";
import { nameKey } from "../../formats/text/names.js";
import { findColumn, type Table, type TableColumn } from "../../formats/text/table.js";
import { groupRows, sum } from "../statistics/samples.js";
import { tidy } from "./names.js";
import { findTiming, type TimeOptions, type Timing } from "./time-columns.js";

export interface SheetOptions extends TimeOptions {
  /** The column that names each row's recording. The default is `recording`; a table without it is one recording. */
  recording?: string;
}

/** Its `columns` are the values: those that place a row are taken out. */
export interface Sheet extends Table, Omit<Timing, "used"> {
  kind: "samples" | "intervals" | "recordings";
  recording: string[];
  /** No column names the recordings, so each is called after its file. */
  namedByFile: boolean;
  /** "" for a row that is of every channel. */
  channel: string[];
  /** The columns that were taken out. */
  keys: readonly TableColumn[];
}

/** What other people's tables call a recording. */
const RECORDING_ALIASES = /^(case|patient|subject|record|file|filename|id)(id|no|nr|number|name)?$/;

/** Equal neighbours share one string, which saves most of the memory of millions of rows. */
function shared(texts: string[]): string[] {
  for (let row = 1; row < texts.length; row++) if (texts[row] === texts[row - 1]) texts[row] = texts[row - 1];
  return texts;
}

/** Spreadsheets often name a recording in its first row only. */
function recordingsIn(column: TableColumn, table: Table, fileName: string, warnings: Warning[]): string[] {
  let [written, name, unnamed] = ["", fileName, 0];
  const names = column.texts().map((text) => {
    if (text === "") unnamed++;
    else if (text !== written) [written, name] = [text, tidy(text)];
    return name;
  });
  if (unnamed > 0) {
    const message = `${table.name}: ${unnamed} rows have no ${column.name}, and are taken to be of the one above them.`;
    warnings.push({ code: "unnamed-recording", message });
  }
  return names;
}

function sheetOf(table: Table, fileName: string, options: SheetOptions, isSecond: boolean): Sheet {
  const warnings: Warning[] = table.warnings.map((each) => ({ ...each, message: `${table.name}: ${each.message}` }));
  const { used, ...timing } = findTiming(table, options, warnings);
  const alias = isSecond ? table.columns.find(({ name }) => RECORDING_ALIASES.test(nameKey(name))) : undefined;
  const recording = findColumn(table, options.recording ?? "recording") ?? findColumn(table, "recording") ?? alias;
  const channel = findColumn(table, "channel");
  const keys = [...used, recording, channel].filter((column) => column !== undefined);
  return {
    ...table,
    ...timing,
    kind: !timing.time ? "recordings" : timing.isOnset || (isSecond && timing.end) ? "intervals" : "samples",
    recording: recording
      ? recordingsIn(recording, table, fileName, warnings)
      : new Array(table.rowCount).fill(fileName),
    namedByFile: !recording,
    channel: channel ? shared(channel.texts()) : new Array(table.rowCount).fill(""),
    columns: table.columns.filter((column) => !keys.includes(column)),
    keys,
    warnings,
  };
}

function endToEnd(parts: readonly Sheet[], valuesOf: (part: number) => Float64Array | undefined): Float64Array {
  const all = new Float64Array(sum(parts.map(({ rowCount }) => rowCount))).fill(NaN);
  for (let part = 0, at = 0; part < parts.length; at += parts[part++].rowCount) all.set(valuesOf(part) ?? [], at);
  return all;
}

/** A part that lacks a column has no values in it. */
function stackedColumns(parts: readonly Sheet[], list: "columns" | "keys"): TableColumn[] {
  const byName = new Map<string, (TableColumn | undefined)[]>();
  parts.forEach((part, place) => {
    for (const column of part[list]) {
      const pieces = byName.get(column.name.toLowerCase()) ?? [];
      pieces[place] ??= column;
      byName.set(column.name.toLowerCase(), pieces);
    }
  });
  return [...byName.values()].map((pieces) => ({
    ...(pieces.find(Boolean) as TableColumn),
    numeric: pieces.every((piece) => piece?.numeric),
    numbers: () => endToEnd(parts, (part) => pieces[part]?.numbers()),
    texts: () => parts.flatMap(({ rowCount }, part) => shared(pieces[part]?.texts() ?? new Array(rowCount).fill(""))),
  }));
}

export function stack(parts: readonly Sheet[]): Sheet {
  if (parts.length === 1) return parts[0];
  const [first] = parts;
  return {
    ...first,
    name: `${first.name} (and ${parts.length - 1} more)`,
    rowCount: sum(parts.map(({ rowCount }) => rowCount)),
    columns: stackedColumns(parts, "columns"),
    keys: stackedColumns(parts, "keys"),
    warnings: parts.flatMap(({ warnings }) => warnings),
    recording: parts.flatMap(({ recording }) => recording),
    channel: parts.flatMap(({ channel }) => channel),
    time: first.time && endToEnd(parts, (part) => parts[part].time),
    end: parts.some(({ end }) => end) ? endToEnd(parts, (part) => parts[part].end) : undefined,
  };
}

/** Files are called by their own name, and with their folders where two would share it. */
export function sheetsOf(tables: readonly Table[], options: SheetOptions, areSecond: boolean): Sheet[] {
  const paths = [...new Set(tables.map(({ name }) => name))];
  const namesakes = groupRows(paths.map((path) => withoutExtension(baseName(path))));
  return tables.map((table) => {
    const own = withoutExtension(baseName(table.name));
    return sheetOf(table, namesakes.get(own)?.length === 1 ? own : withoutExtension(table.name), options, areSecond);
  });
}

/** Stacks the sheets that are parts of one table: of one kind, and with a column in common. */
export function stackAlike(sheets: readonly Sheet[]): Sheet[] {
  const groups: Sheet[][] = [];
  const namesOf = ({ columns }: Sheet): string[] => columns.map(({ name }) => name.toLowerCase());
  for (const sheet of sheets) {
    const own = new Set(namesOf(sheet));
    const alike = groups.find(([other]) => other.kind === sheet.kind && namesOf(other).some((name) => own.has(name)));
    if (alike) alike.push(sheet);
    else groups.push([sheet]);
  }
  return groups.map(stack);
}

/** Two files with rows of the same channel at the same times would count one patient twice, or mix two. */
export function checkDistinct(sheets: readonly Sheet[]): void {
  const firstIn = new Map<string, Sheet>();
  for (const sheet of sheets.filter(({ time }) => time)) {
    const key = JSON.stringify([sheet.recording[0], sheet.channel[0], sheet.time?.[0]]);
    const earlier = firstIn.get(key);
    if (earlier) {
      const message = `${earlier.name} and ${sheet.name} both hold the recording ${sheet.recording[0]}. Give only one, or put one after --with.`;
      throw new EegDepthError("ambiguous", message);
    }
    firstIn.set(key, sheet);
  }
}
