import { at } from "../lib/lanes";
import { POINT } from "./lib/butterflies";
import { powerAt, transformLanes } from "./lib/real-fft";

function halveEnds(bins: usize, n: i32): void {
  store<f64>(bins, load<f64>(bins) / 2);
  if (n % 2 === 0) store<f64>(at(bins, n / 2), load<f64>(at(bins, n / 2)) / 2);
}

/**
 * Writes scale · |X[k]|² of each tapered, centred f64 segment as a row of n/2 + 1 values. The end bins get half, since
 * they have no mirror image to take in.
 */
export function periodograms(
  x: usize,
  n: i32,
  hop: i32,
  count: i32,
  taper: usize,
  scale: f64,
  plan: usize,
  work: usize,
  rows: usize,
): void {
  const bins = n / 2 + 1;
  const last = at(x, (count - 1) * hop);
  for (let segment = 0; segment < count; segment += 2) {
    transformLanes<f64>(at(x, segment * hop), usize(hop) << 3, last, n, taper, true, plan, work);
    const first = at(rows, segment * bins);
    const second = segment + 1 < count ? at(first, bins) : first;
    for (let k = 0; k < bins; k++) {
      const power = f64x2.mul(inline.always(powerAt<f64>(work + usize(k) * POINT)), f64x2.splat(scale));
      v128.store64_lane(at(first, k), power, 0);
      v128.store64_lane(at(second, k), power, 1);
    }
    halveEnds(first, n);
    if (second !== first) halveEnds(second, n);
  }
}
