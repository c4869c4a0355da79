import type { Patients } from "../statistics/patients.js";
import { groupRows, pick } from "../statistics/samples.js";
import type { States } from "../study/states.js";

/** The rows in which an index and the state both have a value. */
export interface Observations {
  /** In the study. */
  rows: number[];
  index: Float64Array;
  state: Float64Array;
  /** Places in the arrays above. */
  patients: Patients;
  patientNames: string[];
}

export function observationsOf(values: Float64Array, states: States, among: readonly number[]): Observations {
  const rows = among.filter((row) => !Number.isNaN(values[row]));
  const patients = groupRows(rows.map((row) => states.patient[row]));
  return {
    rows,
    index: pick(values, rows),
    state: pick(states.level, rows),
    patients: [...patients.values()],
    patientNames: [...patients.keys()],
  };
}
