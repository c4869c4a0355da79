// Rise-decay and peak-trough symmetry, after Cole and Voytek's cycle-by-cycle analysis. Times are found between
// samples, since a median of whole-sample ratios is nearly always exactly 0.5.
import type { HalfWaves } from "./half-waves.js";

/** One value for each cycle from trough to trough, NaN where its peak has no triangularity. 0.5 is symmetric. */
export interface Symmetries {
  /** The share of the cycle spent rising. */
  riseDecay: Float64Array;
  /** The peak's share of the time in the peak and the trough before it, parted halfway up the flanks. */
  peakTrough: Float64Array;
}

/** The vertex of the parabola through an extreme sample and its neighbours. */
function extremeTime(x: Float64Array, i: number): number {
  const bend = x[i - 1] - 2 * x[i] + x[i + 1];
  return bend === 0 ? i : i + (x[i - 1] - x[i + 1]) / (2 * bend);
}

/** Where the flank between two extremes passes halfway between them, nearest to its zero crossing. */
function halfwayTime(x: Float64Array, from: number, crossing: number, to: number): number {
  const level = (x[from] + x[to]) / 2;
  const direction = x[to] > x[from] ? 1 : -1;
  let i = crossing;
  while (i < to && direction * (x[i] - level) < 0) i++;
  while (i > from + 1 && direction * (x[i - 1] - level) >= 0) i--;
  return i - (x[i] - level) / (x[i] - x[i - 1]);
}

export function symmetriesOf(x: Float64Array, { crossings, extremes, triangularity }: HalfWaves): Symmetries {
  const firstPeak = x[extremes[2]] < 0 ? 3 : 2;
  const cycles = Math.max(0, Math.floor((extremes.length - firstPeak) / 2));
  const [riseDecay, peakTrough] = [new Float64Array(cycles), new Float64Array(cycles)];
  if (cycles === 0) return { riseDecay, peakTrough };
  const flankInto = (wave: number): number => halfwayTime(x, extremes[wave - 1], crossings[wave], extremes[wave]);
  let start = extremeTime(x, extremes[firstPeak - 1]);
  let fell = flankInto(firstPeak - 1);
  for (let cycle = 0, peak = firstPeak; cycle < cycles; cycle++, peak += 2) {
    const end = extremeTime(x, extremes[peak + 1]);
    const rose = flankInto(peak);
    const falls = flankInto(peak + 1);
    const counts = !Number.isNaN(triangularity[peak]);
    riseDecay[cycle] = !counts ? NaN : (extremeTime(x, extremes[peak]) - start) / (end - start);
    peakTrough[cycle] = !counts ? NaN : (falls - rose) / (falls - fell);
    start = end;
    fell = falls;
  }
  return { riseDecay, peakTrough };
}
