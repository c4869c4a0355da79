// A cubic spline with not-a-knot ends through evenly spaced samples y. With m[i] a sixth of its curvature at knot i,
//
//   m[i − 1] + 4 m[i] + m[i + 1] = y[i − 1] − 2 y[i] + y[i + 1]
//
// and the end condition makes the left side 6 m[i] at the second knot and the last but one.
import { at } from "../lib/lanes";
import { lessProduct, pairAt, plusProduct } from "./lib/pairs";

/** The elimination's pivots reach 2 − √3, to the last bit, by this row. */
const SETTLED = 20;

function secondDifference(p: usize): v128 {
  return f64x2.sub(f64x2.sub(v128.load(p, 16), v128.load(p)), f64x2.sub(v128.load(p), v128.load(p - 16)));
}

function solveCurvatures(y: usize, n: i32, m: usize, pivots: usize): void {
  store<f64>(at(pivots, 1), 0);
  for (let i = 2; i <= SETTLED; i++) store<f64>(at(pivots, i), 1 / (4 - load<f64>(at(pivots, i - 1))));

  const six = f64x2.splat(6);
  let carried = f64x2.div(secondDifference(pairAt(y, 1)), six);
  v128.store(pairAt(m, 1), carried);
  for (let i = 2; i < n - 2; i++) {
    const pivot = v128.load64_splat(at(pivots, min(i, SETTLED)));
    carried = f64x2.mul(f64x2.sub(inline.always(secondDifference(pairAt(y, i))), carried), pivot);
    v128.store(pairAt(m, i), carried);
  }
  carried = f64x2.div(secondDifference(pairAt(y, n - 2)), six);
  v128.store(pairAt(m, n - 2), carried);
  for (let i = n - 3; i > 1; i--) {
    carried = lessProduct(v128.load(pairAt(m, i)), v128.load64_splat(at(pivots, min(i, SETTLED))), carried);
    v128.store(pairAt(m, i), carried);
  }
  const minusTwo = f64x2.splat(-2);
  v128.store(m, f64x2.neg(plusProduct(v128.load(m, 32), minusTwo, v128.load(m, 16))));
  const last = pairAt(m, n - 1);
  v128.store(last, f64x2.neg(plusProduct(v128.load(last - 32), minusTwo, v128.load(last - 16))));
}

/** Writes `count` values, `step` samples apart, of a pair of n ≥ 4 samples. `work` holds n + 11 vectors. */
export function splinePair(y: usize, n: i32, step: f64, count: i32, work: usize, out: usize): void {
  solveCurvatures(y, n, work, pairAt(work, n));
  const end = pairAt(out, count);
  let index: f64 = 0;
  let position: f64 = 0;
  for (let k = 0; k < n - 1; k++) {
    const level = v128.load(pairAt(y, k));
    const m = v128.load(pairAt(work, k));
    const cubic = f64x2.sub(v128.load(pairAt(work, k), 16), m);
    const square = f64x2.mul(f64x2.splat(3), m);
    const slope = f64x2.sub(f64x2.sub(v128.load(pairAt(y, k), 16), level), f64x2.add(square, cubic));
    const knot = f64(k);
    const limit = k < n - 2 ? knot + 1 : Infinity;
    for (; position < limit && out < end; out += 16, index += 1, position = index * step) {
      const t = f64x2.splat(position - knot);
      v128.store(out, plusProduct(level, t, plusProduct(slope, t, plusProduct(square, t, cubic))));
    }
  }
}
