// Recursive filters as stages.

import { SectionFilter } from "../../bindings/filter.js";
import { type ButterworthOptions, butterworth } from "../signal/filter/butterworth.js";
import { varies } from "./rows.js";
import type { Series } from "./series.js";
import { type PreparedSignal, RATE, type Step } from "./signal.js";

export const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;

export interface FilterRule {
  passes(row: number): boolean;
  /** The level in a run's first second from which the filter starts. */
  levelOf(second: Float64Array): number;
  /** What stands in the seconds that do not pass. Default: their input. */
  otherwise?: number;
}

/** Filters each run of seconds that pass. */
export function filterRuns(filter: SectionFilter, input: Series, { passes, levelOf, otherwise }: FilterRule): Step {
  let running = false;
  return (out, count) => {
    for (let row = 0; row < count; row++) {
      const first = row;
      while (row < count && passes(row)) row++;
      if (row > first) {
        if (!running) filter.settle(levelOf(input.row(first).view()));
        filter.filter(input.slice(first, row), out.slice(first, row));
      }
      running = row === count;
      if (running) return;
      if (otherwise === undefined) out.row(row).copy(input.row(row));
      else out.fillRow(row, otherwise);
    }
  };
}

/** The samples through Butterworth filters in turn, one of which takes out the offset. Zeros in unclean and flat seconds. */
export function filtered(signal: PreparedSignal, ...designs: Omit<ButterworthOptions, "sampleRate">[]): Series {
  const { samples } = signal;
  const setUp = (): Step => {
    const sections = designs.flatMap((design) => butterworth({ ...design, sampleRate: RATE }));
    // Filtering a flat second would leave rounding noise, which measures would take for a signal.
    const passes = (row: number): boolean => varies(samples, row);
    return filterRuns(new SectionFilter(sections), samples, { passes, levelOf: meanOf, otherwise: 0 });
  };
  return signal.derive(JSON.stringify(designs), RATE, setUp, 0);
}
