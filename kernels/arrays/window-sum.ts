// Time is cut into stretches of `window` rows, counted from the start of the signal. A window is the tail of one
// stretch and the head of the next, and the tails, like the heads, share their additions:
//
//   stretch    | 0 1 2 3 | 4 5 6 7 |
//   window 6           3 | 4 5 6        tail 3,     head (4 + 5) + 6
//   window 5         2 3 | 4 5          tail 3 + 2, head 4 + 5
//
// Nothing is subtracted, so nothing drifts, and a sum does not depend on which other rows are asked for.
import { at } from "../lib/lanes";
import { addValues, fillValues } from "../lib/values";

/** Returns 1, or 0 for a row that starts with NaN and is left out. */
function include(row: usize, width: i32, sums: usize): i32 {
  if (isNaN(load<f64>(row))) return 0;
  addValues(sums, row, width, sums);
  return 1;
}

/** Adds a pair from `row` to `sums`, and returns it for a tail, or for a head with the tail at `out` and scaled. */
function advanced(row: usize, sums: usize, out: usize, keep: v128, scale: v128, isHead: bool): v128 {
  const sum = f64x2.add(v128.load(sums), v128.and(keep, v128.load(row)));
  v128.store(sums, sum);
  return isHead ? f64x2.mul(scale, f64x2.add(v128.load(out), sum)) : sum;
}

/** The last addition of a tail or a head, if that row is `kept`, in one pass with writing the result. */
function finish(row: usize, kept: i32, width: i32, sums: usize, out: usize, scale: f64, isHead: bool): void {
  const keep = i32x4.splat(-kept);
  const factor = f64x2.splat(scale);
  const end = at(sums, width);
  for (; sums + 32 <= end; row += 32, sums += 32, out += 32) {
    v128.store(out, inline.always(advanced(row, sums, out, keep, factor, isHead)));
    v128.store(out, inline.always(advanced(row + 16, sums + 16, out + 16, keep, factor, isHead)), 16);
  }
  for (; sums < end; row += 16, sums += 16, out += 16) {
    const pair = inline.always(advanced(row, sums, out, keep, factor, isHead));
    if (sums + 8 < end) v128.store(out, pair);
    else v128.store64_lane(out, pair, 0);
  }
}

/**
 * Sums the `window` rows that end with the one at `x`, and likewise for `count` rows `step` apart. `phase` is the first
 * one's place in its stretch. With fewer than `least` rows left in, the result is NaN. `work` holds `width` + 1 + `count`.
 */
export function sumWindows(
  x: usize,
  count: i32,
  stride: i32,
  width: i32,
  step: i32,
  phase: i32,
  window: i32,
  least: i32,
  average: bool,
  work: usize,
  out: usize,
  outStride: i32,
): void {
  const tailRows = at(work, width + 1);
  let present = 0;
  for (let k = count - 1, stretch = i32.MAX_VALUE, next = 0; k >= 0; k--) {
    const row = k * step;
    if (row < stretch) {
      stretch = row - ((row + phase) % window);
      next = stretch - 1;
      present = 0;
      fillValues(0, width, work);
    }
    const oldest = row - window + 1;
    for (; next > oldest; next--) present += include(at(x, next * stride), width, work);
    const last = at(x, oldest * stride);
    const kept = i32(next === oldest && !isNaN(load<f64>(last)));
    inline.always(finish(last, kept, width, work, at(out, k * outStride), 1, false));
    next = oldest - 1;
    present += kept;
    store<i32>(at(tailRows, k), present);
  }
  for (let k = 0, end = i32.MIN_VALUE, next = 0; k < count; k++, out = at(out, outStride)) {
    const row = k * step;
    if (row >= end) {
      next = row - ((row + phase) % window);
      end = next + window;
      present = 0;
      fillValues(0, width, work);
    }
    for (; next < row; next++) present += include(at(x, next * stride), width, work);
    const last = at(x, next++ * stride);
    const kept = i32(!isNaN(load<f64>(last)));
    present += kept;
    const rows = present + load<i32>(at(tailRows, k));
    inline.always(finish(last, kept, width, work, out, rows < least ? NaN : average ? 1.0 / rows : 1.0, true));
  }
}
