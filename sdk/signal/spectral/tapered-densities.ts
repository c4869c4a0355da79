import { allocate, copyIn, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { loadPlan } from "./fft-plan.js";
import { densityScale } from "./tapers.js";

/**
 * The densities of `rows` segments that lie end to end at `segments`, each the mean over the tapers. Returns
 * the address of rows of ⌊n/2⌋ + 1 bins, in the caller's scratch memory. The end bins are doubled like the others.
 */
export function taperedDensities(segments: number, rows: number, tapers: Float64Array[], sampleRate: number): number {
  const { length } = tapers[0];
  const values = rows * (Math.floor(length / 2) + 1);
  const sums = allocate(8 * values);
  heap().fill(0, sums / 8, sums / 8 + values);
  withScratch(() => {
    const { plan, work } = loadPlan(length, 0);
    const weights = copyIn(tapers[0]);
    const densities = allocate(8 * values);
    for (const taper of tapers) {
      heap().set(taper, weights / 8);
      const scale = densityScale(taper, sampleRate) / tapers.length;
      kernels().periodograms(segments, length, length, rows, weights, scale, plan, work, densities);
      kernels().addInto(densities, values, sums);
    }
  });
  return sums;
}
