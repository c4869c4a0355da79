// The rows that an analysis works on: a first table, and what other tables say about it.
import { invalid } from "../../errors/checks.js";
import { groupRows, insufficient, pick, sum } from "../statistics/samples.js";
import { readOnce, rearranged } from "../tables/arrays.js";
import { checkRowsHeld } from "../tables/limits.js";
import { noTables } from "../tables/read.js";
import { findColumn, headingsOf, type Table, type TableColumn } from "../tables/table.js";
import { demandColumn, expandColumns, searchColumn } from "./columns.js";
import { numberTest, parseCondition } from "./conditions.js";
import { cellsOf, joinCourse, UNCOVERED } from "./join.js";
import { folded } from "./names.js";
import { checkStudyOptions, namesOf, type StudyOptions, type Tables, tablesOf } from "./options.js";
import { factsOf, SecondTables, secondSheets } from "./second-tables.js";
import { withoutSentinels } from "./sentinels.js";
import { checkDistinct, nameOfMany, type Sheet, sheetsOf, stack } from "./sheet.js";
import { checkChannels, type Scored, scoredOf, type Track } from "./tracks.js";
import { Warnings } from "./warnings.js";

export interface Lookup {
  /** It is the state or the concentration: looked for in the second tables first, and the one that may be late. */
  isReference?: boolean;
  /** Among overlapping intervals, those with such a text stand over the others. */
  wanted?: (text: string) => boolean;
}

export class Study {
  readonly first: Scored;
  readonly seconds: SecondTables;
  readonly warnings: Warnings;
  private readonly options: StudyOptions;
  private readonly isWhole: boolean;

  /** Unless it `isWhole`, `first` is one of many pieces, and whoever goes through them judges the joins at the end. */
  constructor(first: Scored, seconds: SecondTables, options: StudyOptions, warnings: Warnings, isWhole: boolean) {
    this.first = first;
    this.seconds = seconds;
    this.options = options;
    this.warnings = warnings;
    this.isWhole = isWhole;
  }

  /** Each channel's tracks. Where no recording has two channels they are pooled, whatever their names. */
  byChannel(): Map<string | undefined, Track[]> {
    const { tracks } = this.first;
    if (new Set(tracks.map(({ recording }) => recording)).size === tracks.length) return new Map([[undefined, tracks]]);
    const groups = groupRows(tracks.map(({ channel }) => channel));
    return new Map([...groups].map(([name, places]) => [name, places.map((place) => tracks[place])]));
  }

  has(name: string): boolean {
    return searchColumn(this.sheets(), name) !== undefined;
  }

  expand(patterns: string[], option: string, usual: (name: string) => boolean): string[] {
    return expandColumns(this.sheets(), patterns, option, usual);
  }

  /** A column of any table, at the rows of the first. `uncovered` marks rows at times that its table leaves out. */
  column(name: string, option: string, lookup: Lookup = {}): TableColumn & { uncovered(row: number): boolean } {
    const { sheet, column: found } = demandColumn(this.sheets(lookup), name, option);
    const isOwn = sheet === this.first.sheet;
    const written = isOwn ? readOnce(found) : found;
    const column = isOwn ? withoutSentinels(written, this.warnings) : this.seconds.hold(written).clean;
    if (isOwn && !this.isLate(lookup)) return { ...column, uncovered: () => false };
    const rows = isOwn ? this.lateRows(written) : this.seconds.join(this.first, sheet, written, lookup.wanted);
    if (this.isWhole) this.seconds.checkOverlaps();
    return { ...rearranged(column, rows), uncovered: (row) => rows[row] === UNCOVERED };
  }

  /** For a track, a column's values at their own times. */
  series(name: string, option: string) {
    const lookup = { isReference: true };
    const { sheet, column } = demandColumn(this.sheets(lookup), name, option);
    const isOwn = sheet === this.first.sheet;
    const hasOwnTimes = !isOwn && sheet.kind === "samples";
    // Joining also names the recordings in which the tables do not overlap.
    const joined = this.column(name, option, lookup);
    const values = (isOwn || hasOwnTimes ? column : joined).numbers();
    const lag = isOwn && this.isLate(lookup) ? (this.options.lag ?? 0) : 0;
    const of = (track: Track): { time: Float64Array; values: Float64Array } => {
      const { rows, time } = hasOwnTimes
        ? (this.seconds.courseOf(sheet, track) ?? { rows: [], time: new Float64Array() })
        : { rows: track.rows, time: pick(this.first.settledTime(), track.rows).map((moment) => moment - lag) };
      return { time, values: pick(values, rows) };
    };
    return { column, of };
  }

  /** 1 for a row that meets the conditions. */
  included(): Uint8Array {
    const included = new Uint8Array(this.first.sheet.rowCount).fill(1);
    for (const text of namesOf("where", this.options.where)) {
      const isMet = this.testOf(text);
      const met = included.map((_, row) => Number(isMet(row)));
      if (this.isWhole && !met.includes(1)) throw insufficient(`No row has ${text}.`);
      for (let row = 0; row < met.length; row++) included[row] &= met[row];
    }
    return included;
  }

  private testOf(text: string): (row: number) => boolean {
    const condition = parseCondition(text);
    if (!condition?.column) throw invalid("where (--where)", "a condition such as quality>=50", text);
    if (!this.isWhole && !this.has(condition.column)) {
      const message = `Tables without ${condition.column} cannot meet ${text}, and are left out. Join the column with --with.`;
      this.warnings.add({ code: "no-such-column", message });
      return () => false;
    }
    const column = this.column(condition.column, "--where");
    const isEquality = condition.operator === "=" || condition.operator === "!=";
    if (isEquality && (!column.numeric || condition.value === "" || Number.isNaN(Number(condition.value)))) {
      const { names, codes } = column.labels();
      const met = names.map((cell) => (folded(cell) === folded(condition.value)) === (condition.operator === "="));
      return (row) => met[codes[row]];
    }
    const test = numberTest("--where", condition);
    const values = column.numbers();
    return (row) => test(values[row]);
  }

  private sheets({ isReference }: Lookup = {}): Sheet[] {
    return isReference ? [...this.seconds.sheets, this.first.sheet] : [this.first.sheet, ...this.seconds.sheets];
  }

  private isLate({ isReference = false }: Lookup): boolean {
    return isReference && Boolean(this.options.lag) && !this.seconds.sheets.some(({ start }) => start);
  }

  /** Joins the first table to itself, later by the lag. */
  private lateRows(column: TableColumn): Int32Array {
    const { lag = 0 } = this.options;
    if (!this.first.time) throw invalid("lag", "0 for a table without times", lag);
    const joined = new Int32Array(this.first.sheet.rowCount).fill(-1);
    const cells = cellsOf(column);
    for (const track of this.first.tracks) {
      const { rows } = track;
      const time = pick(this.first.settledTime(), rows);
      const late = { rows, time: time.map((moment) => moment - lag) };
      this.seconds.noteOutcome(this.first.sheet, track, joinCourse(joined, rows, time, late, cells, this.options));
    }
    return joined;
  }
}

/** The column `patient` tells the recordings of a single table that has no other column for them. */
function recordingOption(tables: readonly Table[], options: StudyOptions, patient?: string): string | undefined {
  const [table] = tables;
  const patients = patient && tables.length === 1 && !findColumn(table, "recording") && findColumn(table, patient);
  return options.recording ?? (patients && patients.labels().names.length > 1 ? patient : undefined);
}

/** A study of tables that are all in memory. */
export function openStudy(tables: Tables, given: StudyOptions, patient?: string): Study {
  const firsts = tablesOf(tables, "table");
  const further = tablesOf(given.with, "second table");
  if (firsts.length === 0) throw invalid("tables", "at least one table", tables);
  checkStudyOptions(given, [...firsts, ...further]);
  checkRowsHeld(nameOfMany(firsts), sum(firsts.map(({ rowCount }) => rowCount)));
  if (firsts.every((table) => table.recording && headingsOf(table).length === 0)) throw noTables(firsts[0].name);
  const options = { ...given, recording: recordingOption(firsts, given, patient) };
  const sheets = sheetsOf(firsts, options, false).filter(({ rowCount }) => rowCount > 0);
  if (sheets.length === 0) throw insufficient(`${firsts[0].name} has no rows.`);
  // A recording gives a table of its trends and one of its annotations.
  const kind = ["samples", "intervals"].find((each) => sheets.some((sheet) => sheet.kind === each)) ?? "recordings";
  const parts = sheets.filter((sheet) => sheet.kind === kind);
  checkDistinct(parts);
  const sheet = stack(parts);
  checkChannels(sheet.name, sheet.channel.names, options);
  const warnings = new Warnings();
  const first = scoredOf(sheet, options, warnings);
  const others = [...secondSheets(further, options), ...sheets.filter((each) => each.kind !== kind)];
  const cohort = { name: sheet.name, namedByFile: sheet.namedByFile, spans: first.spans };
  const seconds = new SecondTables(others, cohort, [...factsOf(firsts), ...factsOf(further)], options, warnings);
  return new Study(first, seconds, options, warnings, true);
}
