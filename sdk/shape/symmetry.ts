// Rise-decay and peak-trough symmetry, after Cole and Voytek's cycle-by-cycle analysis. Times are found between
// samples, since a median of whole-sample ratios is nearly always exactly 0.5.

import { newRows, type Rows, withScratch } from "../../bindings/rows.js";
import { timeHalfWaves } from "../../bindings/shape.js";
import type { HalfWaves } from "./half-waves.js";
import { quartilesOf } from "./quartiles.js";

/** Medians over the cycles, from trough to trough, whose peak has a triangularity. 0.5 is symmetric. */
export interface Symmetries {
  /** The share of the cycle spent rising. */
  riseDecay: number;
  /** The peak's share of the time in the peak and the trough before it, parted halfway up the flanks. */
  peakTrough: number;
}

const PEAK = 0;
const FLANK = 1;

export function symmetriesOf(signal: Rows, { crossings, extremes, triangularity }: HalfWaves): Symmetries {
  return withScratch(() => {
    const times = timeHalfWaves(signal, crossings, extremes);
    const shares = newRows(2, times.count >> 1);
    let cycles = 0;
    for (let peak = signal.get(0, extremes[2]) < 0 ? 3 : 2; peak < times.count - 1; peak += 2) {
      if (Number.isNaN(triangularity[peak])) continue;
      const trough = times.get(peak - 1, PEAK);
      const fall = times.get(peak + 1, FLANK);
      shares.set(0, cycles, (times.get(peak, PEAK) - trough) / (times.get(peak + 1, PEAK) - trough));
      shares.set(1, cycles++, (fall - times.get(peak, FLANK)) / (fall - times.get(peak - 1, FLANK)));
    }
    const medianOf = (row: number): number => quartilesOf(shares.row(row).columns(0, cycles)).median;
    return { riseDecay: medianOf(0), peakTrough: medianOf(1) };
  });
}
