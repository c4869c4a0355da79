// Here and in the other groups, a kernel on rows takes their address, number, stride and width, in that order.
import { at } from "../lib/lanes";
import { logPair } from "../lib/log";
import { addValues, scaleValues } from "../lib/values";

export function addRows(x: usize, rows: i32, stride: i32, n: i32, sums: usize, sumStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), sums = at(sums, sumStride)) addValues(sums, x, n, sums);
}

export function scaleRows(x: usize, rows: i32, stride: i32, n: i32, scale: f64, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) scaleValues(x, scale, n, out);
}

/** Packs one column, with the one NaN for whatever is not finite. Returns whether anything was. */
export function packFinite(x: usize, rows: i32, stride: i32, out: usize): bool {
  let found = false;
  for (; rows > 0; rows--, x = at(x, stride), out += 8) {
    const value = load<f64>(x);
    if (abs(value) < Infinity) {
      store<f64>(out, value);
      found = true;
    } else store<f64>(out, NaN);
  }
  return found;
}

/** log₁₀ of each value; NaN where that is not above 0. */
export function decimalLogs(x: usize, rows: i32, stride: i32, n: i32, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) {
    for (let i = 0; i < n; i += 2) {
      const values = v128.load(at(x, i));
      const logs = f64x2.mul(inline.always(logPair(values)), f64x2.splat(Math.LOG10E));
      const pair = v128.bitselect(logs, f64x2.splat(NaN), f64x2.gt(values, f64x2.splat(0)));
      if (i + 1 < n) v128.store(at(out, i), pair);
      else v128.store64_lane(at(out, i), pair, 0);
    }
  }
}
