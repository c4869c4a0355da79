// Solves L·D·Lᵀ z = y, where L has ones on its diagonal and two bands below it. Row i of the factors is stored as
// 1/D[i], L[i][i − 1], L[i][i − 2]. The rows soon stop changing, so only rows 0 to `settled` and the last two are kept.
//
// Either pass replaces a sample by gain × itself − near × the last result − far × the one before.
import { at } from "../lib/lanes";
import { lessProduct, pairAt } from "./lib/pairs";

function factor(rows: usize, i: i32, column: i32, n: i32, settled: i32): v128 {
  return v128.load64_splat(at(rows, 3 * (min(i, settled) + min(2, max(0, i - (n - 3)))) + column));
}

function resultAt(p: usize, gain: v128, near: v128, far: v128, last: v128, before: v128): v128 {
  return lessProduct(lessProduct(f64x2.mul(gain, v128.load(p)), far, before), near, last);
}

function stepAt(p: usize, step: isize, gain: v128, near: v128, far: v128): void {
  v128.store(p, resultAt(p, gain, near, far, v128.load(p - step), v128.load(p - 2 * step)));
}

/**
 * Each result waits for the last, so the two halves of a stretch of settled rows run side by side. The second starts
 * from rest `lead` samples early, by when that start is forgotten to the last bit.
 */
function runHalves(p: usize, step: isize, half: isize, lead: isize, gain: v128, near: v128, far: v128): void {
  const middle = p + half * step;
  let lateLast = f64x2.splat(0);
  let lateBefore = lateLast;
  for (let q = middle - lead * step; q !== middle; q += step) {
    const late = resultAt(q, gain, near, far, lateLast, lateBefore);
    lateBefore = lateLast;
    lateLast = late;
  }
  let last = v128.load(p - step);
  let before = v128.load(p - 2 * step);
  for (let q = middle; p !== middle; p += step, q += step) {
    const early = inline.always(resultAt(p, gain, near, far, last, before));
    const late = inline.always(resultAt(q, gain, near, far, lateLast, lateBefore));
    v128.store(p, early);
    v128.store(q, late);
    before = last;
    last = early;
    lateBefore = lateLast;
    lateLast = late;
  }
}

/** Smooths a pair in place. It needs room for two vectors on either side. */
export function whittakerPair(pair: usize, n: i32, rows: usize, settled: i32): void {
  memory.fill(pairAt(pair, -2), 0, 32);
  memory.fill(pairAt(pair, n), 0, 32);
  // The rows settle twice as fast as a result is forgotten.
  const lead = 3 * settled;
  const room = (n - 4 - settled) >> 1;
  const half = room >= lead ? room : 0;
  const one = f64x2.splat(1);
  const near = factor(rows, settled, 1, n, settled);
  const far = factor(rows, settled, 2, n, settled);
  for (let i = 0; i < n; i++) {
    if (half > 0 && i === settled) {
      runHalves(pairAt(pair, i), 16, half, lead, one, near, far);
      i += 2 * half;
    }
    stepAt(pairAt(pair, i), 16, one, factor(rows, i, 1, n, settled), factor(rows, i, 2, n, settled));
  }
  for (let i = n - 1; i >= 0; i--) {
    if (half > 0 && i === n - 5) {
      runHalves(pairAt(pair, i), -16, half, lead, factor(rows, i, 0, n, settled), near, far);
      i -= 2 * half;
    }
    const gain = factor(rows, i, 0, n, settled);
    stepAt(pairAt(pair, i), -16, gain, factor(rows, i + 1, 1, n, settled), factor(rows, i + 2, 2, n, settled));
  }
}
