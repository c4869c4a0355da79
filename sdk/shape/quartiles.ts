import { sortFinite } from "../../bindings/arrays.js";
import { type Rows, rowsOf, withScratch } from "../../bindings/rows.js";
import { quantileOfSorted } from "../signal/order-statistics.js";

export interface Quartiles {
  /** How many values were finite. The others are left out. */
  count: number;
  lower: number;
  median: number;
  upper: number;
}

/** Of one row, which it sorts. */
export function quartilesOf(values: Rows): Quartiles {
  const sorted = sortFinite(values).view();
  const at = (p: number): number => quantileOfSorted(sorted, p, "hazen");
  return { count: sorted.length, lower: at(0.25), median: at(0.5), upper: at(0.75) };
}

/** By MATLAB's rule, as the paper took them. */
export function quartiles(values: ArrayLike<number>): Quartiles {
  return withScratch(() => quartilesOf(rowsOf(values)));
}
