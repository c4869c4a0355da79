import { heap } from "../../bindings/memory.js";
import { type ButterworthOptions, butterworth } from "../signal/filter/butterworth.js";
import { SectionFilter } from "../signal/filter/sos.js";
import type { Series } from "./series.js";
import { RATE, type Signal, type Step } from "./signal.js";

export const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;

/**
 * Filters each run of seconds for which `passes` holds, starting each from the level that `levelOf` finds in its
 * first second. Other seconds stay as they are.
 */
export function filterRuns(
  filter: SectionFilter,
  input: Series,
  passes: (row: number) => boolean,
  levelOf: (second: Float64Array) => number,
): Step {
  let running = false;
  return (out, count) => {
    const samples = input.load();
    for (let row = 0; row < count; ) {
      let end = row;
      while (end < count && passes(end)) end++;
      if (end > row) {
        const start = samples + 8 * RATE * row;
        if (!running) filter.settle(levelOf(heap().subarray(start / 8, start / 8 + RATE)));
        filter.runAt(start, RATE * (end - row), start);
      }
      running = end === count;
      row = end + 1;
    }
    out.store(samples);
  };
}

/** The samples through Butterworth filters in turn, one of which takes out the offset. Zeros in unclean and flat seconds. */
export function filtered(signal: Signal, ...designs: Omit<ButterworthOptions, "sampleRate">[]): Series {
  const { samples } = signal;
  const setUp = (): Step => {
    const sections = designs.flatMap((design) => butterworth({ ...design, sampleRate: RATE }));
    // Filtering a flat second would leave rounding noise, which measures would take for a signal.
    const varies = (row: number): boolean => {
      for (let i = 1; i < RATE; i++) if (samples.get(row, i) !== samples.get(row)) return true;
      return false;
    };
    const step = filterRuns(new SectionFilter(sections), samples, varies, meanOf);
    return (out, count) => {
      step(out, count);
      for (let row = 0; row < count; row++) if (!varies(row)) out.fillRow(row, 0);
    };
  };
  return signal.derive(JSON.stringify(designs), RATE, setUp, 0);
}
