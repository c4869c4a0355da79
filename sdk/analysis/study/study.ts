// The rows that `evaluate`, `selectFeatures` and `fitStudy` work on: a first table, and what other tables say about it.

import { checkNumber, checkPositive, invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { isMonitorIndex } from "../../formats/channel-kind.js";
import { matchesPattern } from "../../formats/montage.js";
import { secondsPer } from "../../formats/text/names.js";
import { findColumn, requireColumn, type Table, type TableColumn } from "../../formats/text/table.js";
import { groupRows, insufficient, pick, rowsWhere } from "../statistics/samples.js";
import { asTable, rearranged, type TableInput } from "./columns.js";
import { numberTest, parseCondition } from "./conditions.js";
import {
  type Cells,
  inOrder,
  type JoinOptions,
  joinRows,
  type Pairing,
  pairRows,
  tracksOf,
  UNCOVERED,
} from "./join.js";
import { folded, listed } from "./names.js";
import { checkDistinct, type Sheet, type SheetOptions, sheetsOf, stack, stackAlike } from "./sheet.js";

/** Several tables are taken end to end. */
export type Tables = TableInput | readonly TableInput[];
export type Names = string | readonly string[];

export interface StudyOptions extends SheetOptions, JoinOptions {
  /** Tables of labels, readings or concentrations, joined by recording and time; or of one row a recording. */
  with?: Tables;
  /** The channels to use, by name or pattern. By default all, each apart. */
  channels?: Names;
  /** Conditions that a row must meet, such as `quality>=50`. */
  where?: Names;
}

export const STUDY_OPTIONS = [
  ...["with", "recording", "timeColumn", "timeUnit", "channels", "where"],
  ...["lag", "maxGap", "untilNext", "fromFirstRow"],
];

export function namesOf(option: string, names: Names | undefined): string[] {
  const all = [names ?? []].flat();
  if (all.some((name) => typeof name !== "string")) throw invalid(option, "a name or a list of names", names);
  return all;
}

const tablesOf = (tables: Tables | undefined, name: string): Table[] =>
  [tables ?? []].flat().map((table, i, all) => asTable(table, all.length > 1 ? `${name} ${i + 1}` : name));

const matches = (pattern: string, name: string): boolean => matchesPattern(folded(pattern), folded(name));

interface Found {
  sheet: Sheet;
  column: TableColumn;
}

export interface Lookup {
  /** It is the state or the concentration: looked for in the second tables first, and the one that may be late. */
  isReference?: boolean;
  /** Among overlapping intervals, those with such a text stand over the others. */
  wanted?: (text: string) => boolean;
}

export class Study {
  readonly first: Sheet;
  readonly warnings: Warning[] = [];
  /** The rows of each chosen channel of each recording, in order of time. */
  readonly tracks: number[][];
  /** 1 for a row that meets the conditions. */
  readonly included: Uint8Array;
  private readonly seconds: Sheet[];
  private readonly pairings = new Map<Sheet, Pairing[]>();
  private readonly options: StudyOptions;

  /** The column `patient` tells the recordings of a single table that has no other column for them. */
  constructor(tables: Tables, options: StudyOptions, patient?: string) {
    this.options = options;
    checkNumber("lag", options.lag ?? 0);
    if (options.maxGap !== undefined) checkPositive("maxGap (--max-gap)", options.maxGap);
    if (!secondsPer(String(options.timeUnit ?? "s"))) throw invalid("timeUnit", "ms, s, min or h", options.timeUnit);
    const [given, further] = [tablesOf(tables, "table"), tablesOf(options.with, "second table")];
    if (given.length === 0) throw invalid("tables", "at least one table", tables);
    for (const [option, flag] of [
      ["recording", "--recording"],
      ["timeColumn", "--time-column"],
    ] as const) {
      const [name] = namesOf(option, options[option]);
      if (name !== undefined && ![...given, ...further].some((table) => findColumn(table, name))) {
        requireColumn(given[0], name, flag);
      }
    }
    const patients =
      patient && given.length === 1 && !findColumn(given[0], "recording") && findColumn(given[0], patient);
    const recording = options.recording ?? (patients && new Set(patients.texts()).size > 1 ? patient : undefined);
    const sheets = sheetsOf(given, { ...options, recording }, false).filter(({ rowCount }) => rowCount > 0);
    if (sheets.length === 0) throw insufficient(`${given[0].name} has no rows.`);
    // A recording gives a table of its trends and one of its annotations.
    const kind = ["samples", "intervals"].find((each) => sheets.some((sheet) => sheet.kind === each)) ?? "recordings";
    const parts = sheets.filter((sheet) => sheet.kind === kind);
    checkDistinct(parts);
    const first = stack(parts);
    this.first = kind === "intervals" && first.end ? { ...first, kind: "samples", time: first.end } : first;
    this.seconds = stackAlike([
      ...sheetsOf(further, { ...options, recording }, true),
      ...sheets.filter((sheet) => sheet.kind !== kind),
    ]);
    for (const sheet of [first, ...this.seconds]) for (const warning of sheet.warnings) this.warn(warning);
    this.tracks = this.chosenTracks();
    this.included = new Uint8Array(first.rowCount).fill(1);
    for (const condition of namesOf("where", options.where)) this.exclude(condition);
  }

  warn(warning: Warning): void {
    const isSame = ({ message, channel }: Warning): boolean =>
      message === warning.message && channel === warning.channel;
    if (!this.warnings.some(isSame)) this.warnings.push(warning);
  }

  /** Each channel's tracks. Where no recording has two channels they are pooled, whatever their names. */
  byChannel(): Map<string | undefined, number[][]> {
    const { recording, channel } = this.first;
    if (new Set(this.tracks.map(([row]) => recording[row])).size === this.tracks.length) {
      return new Map([[undefined, this.tracks]]);
    }
    const groups = groupRows(this.tracks.map(([row]) => channel[row]));
    return new Map([...groups].map(([name, places]) => [name, places.map((place) => this.tracks[place])]));
  }

  has(name: string): boolean {
    return this.search(name, false) !== undefined;
  }

  /** A column of any table, at the rows of the first. `uncovered` marks rows at times that its table leaves out. */
  column(name: string, option: string, lookup: Lookup = {}): TableColumn & { uncovered(row: number): boolean } {
    const { sheet, column: written } = this.find(name, option, lookup);
    const column = this.withoutSentinels(written);
    if (sheet === this.first && !this.isLate(lookup)) return { ...column, uncovered: () => false };
    const notes: Warning[] = [];
    const rows = joinRows(this.first, sheet, this.paired(sheet), cellsOf(written, lookup), this.options, notes);
    for (const note of notes) this.warn(note);
    return { ...rearranged(column, rows), uncovered: (row) => rows[row] === UNCOVERED };
  }

  /** For a track, a column's values at their own times. */
  series(name: string, option: string) {
    const lookup = { isReference: true };
    const found = this.find(name, option, lookup);
    const isOwn = found.sheet !== this.first && found.sheet.kind === "samples";
    const shifts = found.sheet === this.first;
    // Joining also names the recordings in which the tables do not overlap.
    const joined = this.column(name, option, lookup);
    const values = (isOwn || shifts ? found.column : joined).numbers();
    const times = (isOwn ? found.sheet : this.first).time as Float64Array;
    const pairings = new Map(isOwn ? this.paired(found.sheet).map((pairing) => [pairing.own[0], pairing]) : []);
    const ownLag = shifts && this.isLate(lookup) ? (this.options.lag ?? 0) : 0;
    const of = (track: number[]): { time: Float64Array; values: Float64Array } => {
      const { other = [], shift = 0 } = isOwn ? (pairings.get(track[0]) ?? {}) : { other: track, shift: ownLag };
      return { time: pick(times, other).map((time) => time - shift), values: pick(values, other) };
    };
    return { name: found.column.name, of };
  }

  /** The names that patterns stand for. Without any: every column of numbers in the first table that `usual` accepts. */
  expand(patterns: string[], option: string, usual: (name: string) => boolean): string[] {
    const numeric = ({ columns }: Sheet): string[] =>
      columns.filter(({ numeric, isClock }) => numeric && !isClock).map(({ name }) => name);
    const all = [this.first, ...this.seconds].flatMap(numeric);
    const named = patterns.flatMap((pattern) => {
      const fitting = /[*?]/.test(pattern) ? all.filter((name) => matches(pattern, name)) : [];
      return fitting.length > 0 ? fitting : this.find(pattern, option, {}).column.name;
    });
    const names = patterns.length > 0 ? named : numeric(this.first).filter(usual);
    if (names.length === 0) throw insufficient(`${this.first.name} has no column of numbers to use. See ${option}.`);
    return [...new Set(names)];
  }

  private isLate({ isReference = false }: Lookup): boolean {
    return isReference && Boolean(this.options.lag) && !this.seconds.some(({ time }) => time);
  }

  private search(name: string, isReference: boolean): Found | undefined {
    const sheets = isReference ? [...this.seconds, this.first] : [this.first, ...this.seconds];
    const among = (list: "columns" | "keys", spelling: string): Found[] =>
      sheets.flatMap((sheet) => {
        const column = findColumn({ ...sheet, columns: sheet[list] }, spelling);
        return column ? { sheet, column } : [];
      });
    return among("columns", name)[0] ?? among("columns", `trend_${name}`)[0] ?? among("keys", name)[0];
  }

  private find(name: string, option: string, { isReference = false }: Lookup): Found {
    if (typeof name !== "string") throw invalid(`${option.slice(2)} (${option})`, "the name of a column", name);
    const found = this.search(name, isReference);
    if (found) return found;
    const holds = ({ name, columns }: Sheet): string =>
      `${name} has ${
        listed(
          columns.map((each) => each.name),
          60,
        ) || "no others than its keys"
      }.`;
    const held = [this.first, ...this.seconds].slice(0, 4).map(holds).join(" ");
    throw new EegDepthError("invalid-argument", `There is no column ${JSON.stringify(name)} (${option}). ${held}`);
  }

  /** Monitors write −1, −327.7 or 255 where they show nothing. */
  private withoutSentinels(column: TableColumn): TableColumn {
    if (!column.numeric || !isMonitorIndex(column.label)) return column;
    const values = column.numbers();
    const isOutside = (value: number): boolean => value < 0 || value > 100;
    const outside = values.filter(isOutside);
    const marks = [...new Set(outside)];
    // A noisy or rescaled index may stray a little beyond the range, and never to the same place twice.
    const isMark = (value: number): boolean => Number.isInteger(value) || Math.abs(value) > 200;
    if (marks.length === 0 || marks.length > 3 || !marks.every(isMark)) return { ...column, numbers: () => values };
    const message = `${outside.length} values of ${column.name} are ${marks.join(" or ")}, outside 0 to 100, and were taken as missing.`;
    this.warn({ code: "monitor-no-value", message });
    return { ...column, numbers: () => values.map((value) => (isOutside(value) ? NaN : value)) };
  }

  private paired(sheet: Sheet): Pairing[] {
    if (sheet === this.first && !sheet.time) throw invalid("lag", "0 for a table without times", this.options.lag);
    const notes: Warning[] = [];
    const pairings = this.pairings.get(sheet) ?? pairRows(this.first, sheet, this.options, notes);
    this.pairings.set(sheet, pairings);
    for (const note of notes) this.warn(note);
    return pairings;
  }

  private chosenTracks(): number[][] {
    const { channel, time, name } = this.first;
    const patterns = namesOf("channels", this.options.channels);
    const all = tracksOf(this.first);
    const unknown = patterns.find((pattern) => !all.some(([row]) => matches(pattern, channel[row])));
    if (unknown !== undefined) {
      const known = listed(new Set(channel), 40) || "none";
      throw new EegDepthError("unknown-channel", `${name} has no channel ${JSON.stringify(unknown)}. It has ${known}.`);
    }
    const untimed = time ? rowsWhere(time.length, (row) => Number.isNaN(time[row])).length : 0;
    if (untimed === this.first.rowCount) throw insufficient(`No row of ${name} has a time.`);
    if (untimed > 0)
      this.warn({ code: "dropped-rows", message: `${name}: ${untimed} rows have no time, and were dropped.` });
    return all
      .filter(([row]) => patterns.length === 0 || patterns.some((pattern) => matches(pattern, channel[row])))
      .map((rows) => inOrder(rows, time))
      .filter((rows) => rows.length > 0);
  }

  private exclude(text: string): void {
    const condition = parseCondition(text);
    if (!condition?.column) throw invalid("where (--where)", "a condition such as quality>=50", text);
    const column = this.column(condition.column, "--where");
    const isEquality = condition.operator === "=" || condition.operator === "!=";
    const asText = isEquality && (!column.numeric || condition.value === "" || Number.isNaN(Number(condition.value)));
    const met = asText
      ? column.texts().map((cell) => (folded(cell) === folded(condition.value)) === (condition.operator === "="))
      : Array.from(column.numbers(), numberTest("--where", condition));
    if (!met.includes(true)) throw insufficient(`No row has ${text}.`);
    met.forEach((isMet, row) => {
      if (!isMet) this.included[row] = 0;
    });
  }
}

function cellsOf(column: TableColumn, { wanted }: Lookup): Cells {
  const cells = column.numeric ? column.numbers() : column.texts();
  return {
    filled: (row) => cells[row] !== "" && !Number.isNaN(cells[row]),
    same: (a, b) => cells[a] === cells[b],
    isText: !column.numeric,
    wanted: wanted && ((row) => wanted(String(cells[row]))),
  };
}
