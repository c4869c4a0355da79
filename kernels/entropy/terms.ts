// The entropy of weights w is ln Σw − Σ w·ln w / Σw. Both sums can be added up over the seconds of a window.
import { at, sumLanes } from "../lib/lanes";
import { logPair } from "../lib/log";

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

/** Turns each row of terms into its entropy over `greatest`, or with 0 for that, over ln n. NaN where Σw is 0. */
export function entropiesOfTerms(x: usize, rows: i32, stride: i32, greatest: f64, out: usize, outStride: i32): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, outStride)) {
    const sum = load<f64>(x);
    const logs = inline.always(logPair(f64x2(sum, load<f64>(x, 16))));
    const nats = f64x2.extract_lane(logs, 0) - load<f64>(x, 8) / sum;
    store<f64>(out, sum > 0 ? max(0, nats) / (greatest > 0 ? greatest : f64x2.extract_lane(logs, 1)) : NaN);
  }
}
