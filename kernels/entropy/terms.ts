// The entropy of weights w is ln Σw − Σ w·ln w / Σw. Both sums can be added up over the seconds of a window.
import { at, sumAcross, sumLanes } from "../lib/lanes";
import { logFour, logPair } from "../lib/log";

/** Writes Σw, Σ w·ln w and n for each row, where w is each value, or its square. */
export function entropyTerms(
  x: usize,
  rows: i32,
  stride: i32,
  n: i32,
  squared: bool,
  out: usize,
  outStride: i32,
): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) {
    let weights = f64x2.splat(0);
    let terms = weights;
    for (let i = 0; i < n; i += 2) {
      let w = i + 1 < n ? v128.load(at(x, i)) : v128.load64_zero(at(x, i));
      if (squared) w = f64x2.mul(w, w);
      weights = f64x2.add(weights, w);
      terms = f64x2.add(terms, f64x2.mul(w, inline.always(logPair(w))));
    }
    store<f64>(out, sumLanes(weights));
    store<f64>(out, sumLanes(terms), 8);
    store<f64>(out, n, 16);
  }
}

/** Four f64 as f32:  a0 a1 | a2 a3  →  a0 a1 a2 a3 */
function narrowed(x: usize): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(v128.load(x)), f32x4.demote_f64x2_zero(v128.load(x, 16)), 0, 2);
}

/** As `entropyTerms`, in single precision, which leaves an entropy within about 1e-6. */
export function roughEntropyTerms(
  x: usize,
  rows: i32,
  stride: i32,
  n: i32,
  squared: bool,
  out: usize,
  outStride: i32,
): void {
  const inLastFour = i32x4.le_s(i32x4(0, 1, 2, 3), i32x4.splat((n - 1) & 3));
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) {
    let weights = f32x4.splat(0);
    let terms = weights;
    let p = at(x, (n - 1) & ~3);
    let w = v128.and(inline.always(narrowed(p)), inLastFour);
    do {
      if (squared) w = f32x4.mul(w, w);
      weights = f32x4.add(weights, w);
      terms = f32x4.add(terms, f32x4.mul(w, inline.always(logFour(w))));
      p -= 32;
      w = inline.always(narrowed(p));
    } while (p >= x);
    store<f64>(out, inline.always(sumAcross<f32>(weights)));
    store<f64>(out, inline.always(sumAcross<f32>(terms)), 8);
    store<f64>(out, n, 16);
  }
}

/** Turns each row of terms into its entropy over `greatest`, or with 0 for that, over ln n. NaN where Σw is 0. */
export function entropiesOfTerms(x: usize, rows: i32, stride: i32, greatest: f64, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) {
    const sum = load<f64>(x);
    const logs = inline.always(logPair(f64x2(sum, load<f64>(x, 16))));
    const nats = f64x2.extract_lane(logs, 0) - load<f64>(x, 8) / sum;
    store<f64>(out, sum > 0 ? max(0, nats) / (greatest > 0 ? greatest : f64x2.extract_lane(logs, 1)) : NaN);
  }
}
