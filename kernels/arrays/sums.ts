// Reductions of `n` values. Those that take `rows` repeat it for stretches `stride` values apart.
import { at, sub } from "../lib/lanes";
import { deviationOf, extremesOf, squaresAbout, sumOf } from "../lib/moments";

export function sumRows(x: usize, rows: i32, stride: i32, n: i32, scale: f64, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride))
    store<f64>(out, scale * inline.always(sumOf(x, n)));
}

export function sumSquares(x: usize, rows: i32, stride: i32, n: i32, scale: f64, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) store<f64>(out, scale * squaresAbout(0, x, n));
}

/** Writes the least and the greatest value of each row. */
export function rowExtremes(x: usize, rows: i32, stride: i32, n: i32, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) v128.store(out, extremesOf(x, n));
}

export function standardDeviation(x: usize, n: i32): f64 {
  return deviationOf(x, n);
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
