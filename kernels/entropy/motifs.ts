// Counts of ordinal patterns. A pattern's number is its Lehmer code; of two equal samples the earlier ranks lower.
import { at, sumAcross } from "../lib/lanes";

/**
 * Whether x[i] ≤ x[i + gap] for four i in a row, as 32-bit masks. In f64 two results are narrowed into one:
 *
 *   m0 m0 m1 m1 | m2 m2 m3 m3   →   m0 m1 m2 m3
 */
function rises<T>(p: usize, gap: usize): v128 {
  const first = v128.le<T>(v128.load(p), v128.load(p + gap));
  if (sizeof<T>() === 4) return first;
  return i16x8.narrow_i32x4_s(first, v128.le<T>(v128.load(p, 16), v128.load(p + gap, 16)));
}

function countTriples<T>(x: usize, count: i32, delay: i32, counts: usize): void {
  const gap = usize(delay) * sizeof<T>();
  let ab = i32x4.splat(0);
  let bc = ab;
  let abAndBc = ab;
  let abAndAc = ab;
  let bcAndAc = ab;
  const vectored = count & ~3;
  const end = x + usize(vectored) * sizeof<T>();
  for (let p = x; p < end; p += 4 * sizeof<T>()) {
    const first = inline.always(rises<T>(p, gap));
    const second = inline.always(rises<T>(p + gap, gap));
    const overall = inline.always(rises<T>(p, 2 * gap));
    // A true mask is −1.
    ab = i32x4.sub(ab, first);
    bc = i32x4.sub(bc, second);
    abAndBc = i32x4.sub(abAndBc, v128.and(first, second));
    abAndAc = i32x4.sub(abAndAc, v128.and(first, overall));
    bcAndAc = i32x4.sub(bcAndAc, v128.and(second, overall));
  }
  const rising = sumAcross<i32>(abAndBc);
  store<f64>(at(counts, 0), rising);
  store<f64>(at(counts, 1), sumAcross<i32>(abAndAc) - rising);
  store<f64>(at(counts, 2), sumAcross<i32>(bcAndAc) - rising);
  store<f64>(at(counts, 3), sumAcross<i32>(i32x4.sub(ab, abAndAc)));
  store<f64>(at(counts, 4), sumAcross<i32>(i32x4.sub(bc, bcAndAc)));
  store<f64>(at(counts, 5), vectored - sumAcross<i32>(i32x4.add(ab, bc)) + rising);
  store<f64>(at(counts, 6), 0);
  for (let p = end; p < x + usize(count) * sizeof<T>(); p += sizeof<T>()) {
    const a = load<T>(p);
    const b = load<T>(p + gap);
    const c = load<T>(p + 2 * gap);
    tally(at(counts, 2 * (i32(a > b) + i32(a > c)) + i32(b > c)));
  }
}

const NO_TIES = 0;
const ANY_PAIR = 1;

/** Two patterns a step, of any order. */
function countPatterns(
  x: usize,
  count: i32,
  order: i32,
  delay: i32,
  tieRule: i32,
  tie: f64,
  classes: i32,
  counts: usize,
): void {
  memory.fill(counts, 0, usize(classes + 1) << 3);
  const limit = f64x2.splat(tie);
  for (let i = 0; i < count; i += 2) {
    let code = i32x4.splat(0);
    let anyNear = code;
    let allNearFirst = v128.not(code);
    for (let a = 0; a < order - 1; a++) {
      const earlier = v128.load(at(x, i + a * delay));
      code = i32x4.mul(code, i32x4.splat(order - a));
      for (let b = a + 1; b < order; b++) {
        const later = v128.load(at(x, i + b * delay));
        const distance = f64x2.abs(f64x2.sub(earlier, later));
        code = i32x4.sub(code, f64x2.gt(earlier, later));
        anyNear = v128.or(anyNear, f64x2.le(distance, limit));
        if (a === 0) allNearFirst = v128.and(allNearFirst, f64x2.lt(distance, limit));
      }
    }
    if (tieRule !== NO_TIES)
      code = v128.bitselect(i32x4.splat(classes), code, tieRule === ANY_PAIR ? anyNear : allNearFirst);
    tally(at(counts, i32x4.extract_lane(code, 0)));
    if (i + 1 < count) tally(at(counts, i32x4.extract_lane(code, 2)));
  }
}

function tally(address: usize): void {
  store<f64>(address, load<f64>(address) + 1);
}

/**
 * For each of `rows` stretches, `hop` samples apart, writes the f64 counts of the `count` patterns that start there:
 * `classes` = order! of them, then the ties. `tieRule` is 0 for none, 1 for any pair within `tie`, 2 for all samples
 * nearer than `tie` to the first. `single` (f32) serves order 3 without ties only.
 */
export function countMotifs(
  x: usize,
  rows: i32,
  hop: i32,
  count: i32,
  single: bool,
  order: i32,
  delay: i32,
  tieRule: i32,
  tie: f64,
  classes: i32,
  out: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const counts = at(out, row * (classes + 1));
    if (single) countTriples<f32>(x + usize(row * hop) * 4, count, delay, counts);
    else if (order === 3 && tieRule === NO_TIES) countTriples<f64>(at(x, row * hop), count, delay, counts);
    else countPatterns(at(x, row * hop), count, order, delay, tieRule, tie, classes, counts);
  }
}
