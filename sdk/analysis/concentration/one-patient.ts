// The doses of one recording, for showing beside it.
import type { Warning } from "../../errors/error.js";
import { matchRecordings } from "../study/cohort.js";
import type { Rows } from "../tables/labels.js";
import type { RecordingFacts, Table } from "../tables/table.js";
import {
  type ConcentrationOptions,
  checkConcentrationOptions,
  coursesOf,
  type PatientCourse,
} from "./concentrations.js";
import { openDoses } from "./dose-study.js";
import { doseReader, isRate } from "./doses.js";
import { CONCENTRATION_UNITS, MODELS } from "./models.js";

export interface DosesAbout {
  /** As charted, of every drug. `drug` is "" where the table does not say. */
  doses: { time: number; end?: number; amount: number; unit: string; kind: "bolus" | "rate"; drug: string }[];
  /** With `pk`. */
  series?: Omit<PatientCourse, "recording"> & { unit: string };
  warnings: Warning[];
}

/** That the table has other patients too is no news here. */
const news = (warnings: Warning[]): Warning[] =>
  warnings.filter(({ code }) => code !== "unmatched-recording" && code !== "unknown-start");

/** Throws if the table has no rows about the recording. */
export function dosesAbout(
  table: Table,
  recording: RecordingFacts,
  options: Partial<ConcentrationOptions> = {},
): DosesAbout {
  const all = openDoses(table, { ...options, recordings: [recording] });
  const cohort = { name: recording.name, namedByFile: true, spans: new Map([[recording.name, undefined]]) };
  const name = matchRecordings(cohort, all.sheet, [...all.rows.keys()], []).get(recording.name) as string;
  const rows = all.rows.get(name) as Rows;
  const doses = doseReader(all.sheet, all.times, options)
    .dosesIn(rows)
    .map((dose) => {
      const { time, end, amount, unit, drug } = dose;
      return { time, end, amount, unit: unit.name, kind: isRate(dose) ? ("rate" as const) : ("bolus" as const), drug };
    });
  const { pk } = options;
  if (pk === undefined) return { doses, warnings: news(all.warnings.gathered()) };
  checkConcentrationOptions({ ...options, pk });
  const [course] = coursesOf({ ...all, rows: new Map([[name, rows]]) }, { ...options, pk }, () => {});
  return {
    doses,
    series: { ...course, unit: CONCENTRATION_UNITS[MODELS[pk].drug].unit },
    warnings: news(all.warnings.gathered()),
  };
}
