import { allocate, copyIn, view, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import { quantileOfSorted } from "../signal/order-statistics.js";

export interface Quartiles {
  /** How many values were finite. The others are left out. */
  count: number;
  lower: number;
  median: number;
  upper: number;
}

/** Of values in scratch memory, which it sorts. */
export function quartilesAt(address: number, length: number): Quartiles {
  const count = withScratch(() =>
    kernels().sortValues(address, length, allocate(kernels().sortValuesWorkBytes(length))),
  );
  const sorted = view(Float64Array, address, count);
  const at = (p: number): number => quantileOfSorted(sorted, p, "hazen");
  return { count, lower: at(0.25), median: at(0.5), upper: at(0.75) };
}

/** By MATLAB's rule, as the paper took them. */
export function quartiles(values: ArrayLike<number>): Quartiles {
  return withScratch(() => quartilesAt(copyIn(values), values.length));
}
