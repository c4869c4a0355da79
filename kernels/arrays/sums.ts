// Reductions of `n` values. Those that take `rows` repeat it for stretches `stride` values apart.
import { at, sub, sumLanes } from "../lib/lanes";
import { logPair } from "../lib/log";
import { deviationOf, extremesOf, sumOf } from "../lib/moments";

export function sumRows(x: usize, rows: i32, stride: i32, n: i32, out: usize): void {
  for (let row = 0; row < rows; row++) store<f64>(at(out, row), sumOf(at(x, row * stride), n));
}

/** Writes the least and the greatest value of each row. */
export function rowExtremes(x: usize, rows: i32, stride: i32, n: i32, out: usize): void {
  for (let row = 0; row < rows; row++) v128.store(at(out, 2 * row), extremesOf(at(x, row * stride), n));
}

export function standardDeviation(x: usize, n: i32): f64 {
  return deviationOf(x, n);
}

/** Writes Σw, Σ w·ln w and n for each row, where w is each value, or its square. An entropy follows from sums of these. */
export function entropyTerms(x: usize, rows: i32, stride: i32, n: i32, squared: bool, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const values = at(x, row * stride);
    let weights = f64x2.splat(0);
    let terms = weights;
    for (let i = 0; i < n; i += 2) {
      let w = i + 1 < n ? v128.load(at(values, i)) : v128.load64_zero(at(values, i));
      if (squared) w = f64x2.mul(w, w);
      weights = f64x2.add(weights, w);
      terms = f64x2.add(terms, f64x2.mul(w, inline.always(logPair(w))));
    }
    store<f64>(at(out, 3 * row), sumLanes(weights));
    store<f64>(at(out, 3 * row + 1), sumLanes(terms));
    store<f64>(at(out, 3 * row + 2), n);
  }
}

/** x − x is 0 for a finite x and NaN for any other. */
function isAllFinite<T>(x: usize, n: i32): bool {
  const end = x + usize(n) * sizeof<T>();
  let marks = i32x4.splat(0);
  for (; x + 64 <= end; x += 64) {
    const a = v128.load(x);
    const b = v128.load(x, 16);
    const c = v128.load(x, 32);
    const d = v128.load(x, 48);
    marks = v128.or(marks, v128.or(v128.or(sub<T>(a, a), sub<T>(b, b)), v128.or(sub<T>(c, c), sub<T>(d, d))));
  }
  for (; x < end; x += sizeof<T>()) if (!isFinite<T>(load<T>(x))) return false;
  return !v128.any_true(marks);
}

export function allFinite(x: usize, n: i32, single: bool): bool {
  return single ? isAllFinite<f32>(x, n) : isAllFinite<f64>(x, n);
}

/** Whether no value is NaN or beyond ±`limit`. */
export function allWithin(x: usize, n: i32, limit: f64): bool {
  const bound = f64x2.splat(limit);
  let inside = i32x4.splat(-1);
  for (let i = 0; i + 2 <= n; i += 2) inside = v128.and(inside, f64x2.le(f64x2.abs(v128.load(at(x, i))), bound));
  return i32x4.all_true(inside) && (n === 0 || abs(load<f64>(at(x, n - 1))) <= limit);
}
