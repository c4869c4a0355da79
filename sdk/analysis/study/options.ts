// What every analysis of tables is told.
import { checkNumber, checkPositive, invalid } from "../../errors/checks.js";
import { nameKey, secondsPer } from "../../formats/text/names.js";
import { asTable, type TableInput } from "../tables/arrays.js";
import type { Heading, Listing, Table } from "../tables/table.js";
import { isStartColumn, type StartOptions } from "./cohort.js";
import { demandColumn } from "./columns.js";
import { parseCondition } from "./conditions.js";
import type { JoinOptions } from "./join.js";
import { matches } from "./names.js";
import { mayNameRecordings, type SheetOptions } from "./sheet.js";
import { CLOCK_UNITS } from "./stamps.js";
import { mayBeTiming } from "./time-columns.js";

/** Several tables are taken end to end. */
export type Tables = TableInput | readonly TableInput[];
export type Names = string | readonly string[];

export interface StudyOptions extends SheetOptions, JoinOptions, StartOptions {
  /** Tables of labels, readings or concentrations, joined by recording and time; or of one row a recording. */
  with?: Tables;
  /** The channels to use, by name or pattern. By default all, each apart. */
  channels?: Names;
  /** Conditions that a row must meet, such as `quality>=50`. */
  where?: Names;
}

export const STUDY_OPTIONS = [
  ...["with", "recording", "timeColumn", "endColumn", "timeUnit", "channels", "where"],
  ...["lag", "maxGap", "untilNext", "fromFirstRow", "recordings", "recordingStart"],
];

export function namesOf(option: string, names: Names | undefined): string[] {
  const all = [names ?? []].flat();
  if (all.some((name) => typeof name !== "string")) throw invalid(option, "a name or a list of names", names);
  return all;
}

export const tablesOf = (tables: Tables | undefined, name: string): Table[] =>
  [tables ?? []].flat().map((table, i, all) => asTable(table, all.length > 1 ? `${name} ${i + 1}` : name));

/** `tables` are all that were given, the first one first. */
export function checkStudyOptions(options: StudyOptions, tables: readonly Listing[]): void {
  checkNumber("lag", options.lag ?? 0);
  if (options.maxGap !== undefined) checkPositive("maxGap (--max-gap)", options.maxGap);
  const unit = String(options.timeUnit ?? "s");
  if (!secondsPer(unit) && !CLOCK_UNITS.some((each) => each === unit)) {
    throw invalid("timeUnit (--time-unit)", `one of ms, s, min, h, ${CLOCK_UNITS.join(", ")}`, options.timeUnit);
  }
  const flags = { recording: "--recording", timeColumn: "--time-column", endColumn: "--end-column" };
  for (const [option, flag] of Object.entries(flags)) {
    const [name] = namesOf(option, options[option as keyof typeof flags]);
    if (name !== undefined) demandColumn(tables, name, flag);
  }
}

/** Tells the columns that a study may need: those that place a row, and those that the names or patterns may mean. */
export function columnsFor(
  names: readonly (string | undefined)[],
  options: StudyOptions,
): (column: Heading) => boolean {
  const conditions = namesOf("where", options.where).map((text) => parseCondition(text)?.column);
  const { recording, timeColumn, endColumn } = options;
  const all = [...names, ...conditions, recording, timeColumn, endColumn, "channel"].filter(
    (name) => name !== undefined,
  );
  const keys = new Set(all.flatMap((name) => [nameKey(name), nameKey(`trend_${name}`)]));
  const answers = new Map<string, boolean>();
  const isWanted = (column: Heading): boolean =>
    [column.name, column.label].some((name) => keys.has(nameKey(name))) ||
    [mayNameRecordings, mayBeTiming, isStartColumn].some((test) => test(column)) ||
    all.some((pattern) => matches(pattern, column.name));
  return (column) => {
    // Thousands of tables have the same columns.
    if (!answers.has(column.name)) answers.set(column.name, isWanted(column));
    return column.isClock || (answers.get(column.name) as boolean);
  };
}
