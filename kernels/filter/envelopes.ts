// What the suppression detectors compare with their thresholds.
import { at } from "../lib/lanes";

/** ψ[i] = |x[i − 1]·x[i − 2] − x[i]·x[i − 3]|. Reads three values before `x`; `n` is even. */
export function energyOperator(x: usize, n: i32, out: usize): void {
  for (let i = 0; i < n; i += 2) {
    const p = at(x, i - 3);
    const inner = f64x2.mul(v128.load(p, 8), v128.load(p, 16));
    v128.store(at(out, i), f64x2.abs(f64x2.sub(inner, f64x2.mul(v128.load(p), v128.load(p, 24)))));
  }
}

/** The variance with forgetting factor `keep`. `state` holds the mean and the variance, and is updated. */
export function recursiveVariance(x: usize, n: i32, keep: f64, state: usize, out: usize): void {
  let mean = load<f64>(state);
  let variance = load<f64>(state, 8);
  for (let i = 0; i < n; i++) {
    const value = load<f64>(at(x, i));
    mean = keep * mean + (1 - keep) * value;
    variance = keep * variance + (1 - keep) * (value - mean) * (value - mean);
    store<f64>(at(out, i), variance);
  }
  v128.store(state, f64x2(mean, variance));
}
