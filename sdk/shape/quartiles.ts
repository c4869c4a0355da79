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

/** By MATLAB's rule, as the paper took them. */
export function quartiles(values: ArrayLike<number>): Quartiles {
  return withScratch(() => {
    const address = copyIn(values);
    const count = kernels().sortValues(address, values.length, allocate(kernels().sortValuesWorkBytes(values.length)));
    const sorted = view(Float64Array, address, count);
    const at = (p: number): number => quantileOfSorted(sorted, p, "hazen");
    return { count, lower: at(0.25), median: at(0.5), upper: at(0.75) };
  });
}
