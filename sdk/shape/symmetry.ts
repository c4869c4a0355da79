// Rise-decay and peak-trough symmetry, after Cole and Voytek's cycle-by-cycle analysis. Times are found between
// samples, since a median of whole-sample ratios is nearly always exactly 0.5.
import { allocate, copyIn, heap, view, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import type { HalfWaves } from "./half-waves.js";
import type { Span } from "./pair.js";
import { quartilesAt } from "./quartiles.js";

/** Medians over the cycles, from trough to trough, whose peak has a triangularity. 0.5 is symmetric. */
export interface Symmetries {
  /** The share of the cycle spent rising. */
  riseDecay: number;
  /** The peak's share of the time in the peak and the trough before it, parted halfway up the flanks. */
  peakTrough: number;
}

export function symmetriesOf(signal: Span, { crossings, extremes, triangularity }: HalfWaves): Symmetries {
  const count = extremes.length;
  return withScratch(() => {
    const addresses = [allocate(16 * count), allocate(4 * count), allocate(4 * count)];
    kernels().timeHalfWaves(
      signal.address,
      copyIn(crossings, Int32Array),
      copyIn(extremes, Int32Array),
      count,
      addresses[0],
    );
    const times = view(Float64Array, addresses[0], 2 * count);
    const riseDecay = view(Float64Array, addresses[1], count >> 1);
    const peakTrough = view(Float64Array, addresses[2], count >> 1);
    let cycles = 0;
    for (let peak = heap()[signal.address / 8 + extremes[2]] < 0 ? 3 : 2; peak < count - 1; peak += 2) {
      if (Number.isNaN(triangularity[peak])) continue;
      const top = 2 * peak;
      riseDecay[cycles] = (times[top] - times[top - 2]) / (times[top + 2] - times[top - 2]);
      peakTrough[cycles++] = (times[top + 3] - times[top + 1]) / (times[top + 3] - times[top - 1]);
    }
    return {
      riseDecay: quartilesAt(addresses[1], cycles).median,
      peakTrough: quartilesAt(addresses[2], cycles).median,
    };
  });
}
