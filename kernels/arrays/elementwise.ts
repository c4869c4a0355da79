// Each writes up to one value past `n`.
import { at } from "../lib/lanes";
import { logPair } from "../lib/log";

export function addInto(x: usize, n: i32, sums: usize): void {
  for (let i = 0; i < n; i += 2) v128.store(at(sums, i), f64x2.add(v128.load(at(sums, i)), v128.load(at(x, i))));
}

export function multiply(x: usize, y: usize, n: i32, out: usize): void {
  for (let i = 0; i < n; i += 2) v128.store(at(out, i), f64x2.mul(v128.load(at(x, i)), v128.load(at(y, i))));
}

/** log₁₀ of each value; NaN where that is not above 0. */
export function decimalLogs(x: usize, n: i32, out: usize): void {
  for (let i = 0; i < n; i += 2) {
    const values = v128.load(at(x, i));
    const logs = f64x2.mul(logPair(values), f64x2.splat(Math.LOG10E));
    v128.store(at(out, i), v128.bitselect(logs, f64x2.splat(NaN), f64x2.gt(values, f64x2.splat(0))));
  }
}
