import type { Patients } from "../statistics/patients.js";
import { pick } from "../statistics/samples.js";
import type { States } from "../study/states.js";
import { keepRows, labelsAt, type Rows, rowsByLabel } from "../tables/labels.js";

/** The rows in which an index and the state both have a value. */
export interface Observations {
  /** In the study. */
  rows: Rows;
  index: Float64Array;
  state: Float64Array;
  /** Places in the arrays above. */
  patients: Patients;
  patientNames: string[];
}

export function observationsOf(values: Float64Array, states: States, among: Rows): Observations {
  const rows = keepRows(among, (row) => !Number.isNaN(values[row]));
  const patients = rowsByLabel(labelsAt(states.patient, rows));
  return {
    rows,
    index: pick(values, rows),
    state: pick(states.level, rows),
    patients: [...patients.values()],
    patientNames: [...patients.keys()],
  };
}
