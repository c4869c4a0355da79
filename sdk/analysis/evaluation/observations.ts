import { type Levels, type Ordered, orderOf } from "../statistics/ranks.js";
import type { States } from "../study/states.js";
import { keepRows, type Rows, rowsByLabel } from "../tables/labels.js";

/** The rows in which an index and the state both have a value, sorted once by the index for every statistic. */
export interface Observations extends Ordered {
  levels: Levels;
  /** Each patient's rows, in the same order. */
  patients: Rows[];
  patientNames: string[];
  /** A place in those two. */
  patientOf(row: number): number;
}

export const rowsWithValues = (values: Float64Array, among: Rows): Rows =>
  keepRows(among, (row) => !Number.isNaN(values[row]));

export function observationsOf(values: Float64Array, { levels, patient }: States, among: Rows): Observations {
  const present = rowsWithValues(values, among);
  const order = orderOf(values, present === among ? among.slice() : present);
  const patients = [...rowsByLabel(patient, order)].sort(([, a], [, b]) => patient.codes[a[0]] - patient.codes[b[0]]);
  const places = new Uint32Array(patient.names.length);
  for (const [place, [, rows]] of patients.entries()) places[patient.codes[rows[0]]] = place;
  return {
    values,
    order,
    levels,
    patientOf: (row) => places[patient.codes[row]],
    patients: patients.map(([, rows]) => rows),
    patientNames: patients.map(([name]) => name),
  };
}

export const statesAt = ({ values, codes }: Levels, rows: ArrayLike<number>): Float64Array =>
  new Float64Array(rows.length).map((_, i) => values[codes[rows[i]]]);

export const hasTwoStates = ({ order, levels: { codes } }: Pick<Observations, "order" | "levels">): boolean =>
  order.some((row) => codes[row] !== codes[order[0]]);
