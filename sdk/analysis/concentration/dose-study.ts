// Tables of doses, matched with the tables of patients and put on each recording's clock.
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { extent, insufficient, pick } from "../statistics/samples.js";
import { START_ADVICE, settleAlone } from "../study/clock-choice.js";
import type { Times } from "../study/clock-readings.js";
import { checkStudyOptions, type StudyOptions, type Tables, tablesOf } from "../study/options.js";
import { factsOf, SecondTables, secondSheets } from "../study/second-tables.js";
import { type Sheet, sheetsOf, stack } from "../study/sheet.js";
import { Form, HOUR } from "../study/stamps.js";
import { Warnings } from "../study/warnings.js";
import { type Rows, rowsByLabel } from "../tables/labels.js";
import { isDoseTable } from "./dose-columns.js";
import { PatientTables } from "./patients.js";

export type DoseTableOptions = Pick<
  StudyOptions,
  "with" | "recording" | "timeColumn" | "endColumn" | "timeUnit" | "fromFirstRow" | "recordings" | "recordingStart"
>;

export const DOSE_TABLE_OPTIONS = [
  "with",
  "recording",
  "timeColumn",
  "endColumn",
  "timeUnit",
  "fromFirstRow",
  "recordings",
  "recordingStart",
];

export interface DoseStudy {
  sheet: Sheet;
  rows: Map<string, Rows>;
  times: Times;
  seconds: SecondTables;
  patients: PatientTables;
  warnings: Warnings;
}

/** No anaesthetic's first dose comes this long after its recording starts. */
const LATEST_FIRST_DOSE = 2 * HOUR;

function timesOf(
  { sheet, rows, seconds, warnings }: Omit<DoseStudy, "times" | "patients">,
  options: DoseTableOptions,
): Times {
  if ([...seconds.cohort.spans.values()].some(Boolean)) return seconds.timesOf(sheet);
  const parts = Array.from(rows, ([recording, own]) => ({ recording, rows: own }));
  const settled = settleAlone(sheet, parts, options.fromFirstRow);
  if (settled.doubt) throw settled.doubt;
  const isLate = parts.some((part) => extent(pick(settled.time, part.rows))[0] >= LATEST_FIRST_DOSE);
  if (settled.isClock && (isLate || sheet.start?.forms?.includes(Form.timeOfDay))) {
    throw new EegDepthError(
      "ambiguous",
      `${sheet.name} seems to have times of day, and time 0 is not known. ${START_ADVICE}`,
    );
  }
  warnings.add(...settled.warnings);
  return settled;
}

/** Of several tables, such as a workbook's sheets, those without doses are taken to be about the patients. */
export function openDoses(doses: Tables, options: DoseTableOptions): DoseStudy {
  const given = tablesOf(doses, "table of doses");
  if (given.length === 0) throw invalid("doses", "at least one table", doses);
  const further = tablesOf(options.with, "second table");
  checkStudyOptions(options, [...given, ...further]);
  const all = sheetsOf(given, options, true);
  const own = [all.filter((sheet) => sheet.start && isDoseTable(sheet)), all.filter(({ start }) => start)].find(
    ({ length }) => length > 0,
  );
  if (!own)
    throw new EegDepthError("invalid-argument", `${all[0].name} has no column of times. Name one with --time-column.`);
  const sheet = stack(own);
  if (sheet.rowCount === 0) throw insufficient(`${sheet.name} has no rows.`);
  const rows = rowsByLabel(sheet.recording);
  const cohort = {
    name: sheet.name,
    namedByFile: sheet.namedByFile,
    spans: new Map([...rows.keys()].map((name) => [name, undefined])),
  };
  const warnings = new Warnings();
  warnings.add(...sheet.warnings);
  const others = [...secondSheets(further, options), ...all.filter((each) => !own.includes(each))];
  const seconds = new SecondTables(others, cohort, factsOf(further), options, warnings, [sheet]);
  const study = { sheet, rows, seconds, warnings };
  return { ...study, times: timesOf(study, options), patients: new PatientTables(seconds, [sheet, ...seconds.sheets]) };
}
