import { at } from "../lib/lanes";

/**
 * Adds `weight` to the bin of each of `n` values (n even), for `bins` bins of `width` from `start`. Values outside go
 * to the end bins. A value is compared with its nearest edge, start + i · width, so one that lies on an edge falls
 * where NumPy puts it.
 */
export function addToHistogram(x: usize, n: i32, start: f64, width: f64, bins: i32, weight: f64, counts: usize): void {
  const origin = f64x2.splat(start);
  const step = f64x2.splat(width);
  const perUnit = f64x2.splat(1 / width);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const lastBin = f64x2.splat(bins - 1);
  // Adding 2^52 leaves a small whole number in the low bits.
  const twoTo52 = f64x2.splat(4503599627370496.0);
  for (let p = x; p < at(x, n); p += 16) {
    const values = v128.load(p);
    const edge = f64x2.nearest(f64x2.mul(f64x2.sub(values, origin), perUnit));
    const below = f64x2.lt(values, f64x2.add(f64x2.mul(edge, step), origin));
    const bin = f64x2.add(f64x2.pmin(lastBin, f64x2.pmax(zero, f64x2.sub(edge, v128.and(below, one)))), twoTo52);
    const first = at(counts, i32x4.extract_lane(bin, 0));
    store<f64>(first, load<f64>(first) + weight);
    const second = at(counts, i32x4.extract_lane(bin, 2));
    store<f64>(second, load<f64>(second) + weight);
  }
}
