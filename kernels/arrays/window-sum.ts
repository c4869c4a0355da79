// Time is cut into stretches of `window` rows, counted from the start of the signal. A window is the tail of one
// stretch and the head of the next, and the tails, like the heads, share their additions:
//
//   stretch    | 0 1 2 3 | 4 5 6 7 |
//   window 6           3 | 4 5 6        tail 3,     head (4 + 5) + 6
//   window 5         2 3 | 4 5          tail 3 + 2, head 4 + 5
//
// Nothing is subtracted, so nothing drifts, and a sum does not depend on which other rows are asked for.
import { at } from "../lib/lanes";
import { addValues, fillValues, scaleValues } from "../lib/values";

/** Returns 1, or 0 for a row that starts with NaN and is left out. */
function include(row: usize, width: i32, sums: usize): i32 {
  if (isNaN(load<f64>(row))) return 0;
  inline.always(addValues(sums, row, width, sums));
  return 1;
}

/**
 * Sums the `window` rows that end with the one at `x`, and likewise for `count` rows `step` apart. `phase` is the first
 * one's place in its stretch. With fewer than `least` rows left in, the result is NaN. `work` holds `width` + `count`.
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
  const tailRows = at(work, width);
  let present = 0;
  for (let k = count - 1, stretch = i32.MAX_VALUE, next = 0; k >= 0; k--) {
    const row = k * step;
    if (row < stretch) {
      stretch = row - ((row + phase) % window);
      next = stretch - 1;
      present = 0;
      fillValues(0, width, work);
    }
    for (; next > row - window; next--) present += inline.always(include(at(x, next * stride), width, work));
    inline.always(scaleValues(work, 1, width, at(out, k * outStride)));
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
    for (; next <= row; next++) present += inline.always(include(at(x, next * stride), width, work));
    const rows = present + load<i32>(at(tailRows, k));
    const scale = f64x2.splat(rows < least ? NaN : average ? 1.0 / rows : 1.0);
    for (let i = 0; i < width; i += 2) {
      const sums = f64x2.mul(scale, f64x2.add(v128.load(at(out, i)), v128.load(at(work, i))));
      if (i + 1 < width) v128.store(at(out, i), sums);
      else v128.store64_lane(at(out, i), sums, 0);
    }
  }
}
