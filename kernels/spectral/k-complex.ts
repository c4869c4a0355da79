import { at } from "../lib/lanes";

const LENGTH = 64;
/** The template is 59 zeros and then 1, 2, 3, 4, 5. */
const TEMPLATE_SUM: f64 = 15;
const TEMPLATE_VARIANCE: f64 = 55.0 / 64 - (15.0 / 64) * (15.0 / 64);

/** Σ j · x at the end of a stretch that lies at `edge`, with j falling from 5 in the direction of `step` bytes. */
function rampAt(edge: usize, step: isize): v128 {
  let run = f64x2.splat(0);
  let ramp = run;
  for (let j = 0; j < 5; j++, edge += step) {
    run = f64x2.add(run, v128.load(edge));
    ramp = f64x2.add(ramp, run);
  }
  return ramp;
}

/**
 * openibis' test: whether any of the first `offsets` (an even number) stretches of 64 samples has a variance above
 * 10 and a squared correlation above 0.63 with the template, forwards or reversed.
 */
export function hasKComplex(x: usize, offsets: i32): bool {
  const perSample = f64x2.splat(1.0 / LENGTH);
  for (let p = x; p < at(x, offsets); p += 16) {
    let sums = f64x2.splat(0);
    let squares = sums;
    for (let q = p; q < at(p, LENGTH); q += 16) {
      const a = v128.load(q);
      const b = v128.load(q, 8);
      sums = f64x2.add(sums, f64x2.add(a, b));
      squares = f64x2.add(squares, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
    }
    const mean = f64x2.mul(sums, perSample);
    const variance = f64x2.sub(f64x2.mul(squares, perSample), f64x2.mul(mean, mean));
    const level = f64x2.mul(mean, f64x2.splat(TEMPLATE_SUM));
    const rising = f64x2.abs(f64x2.sub(rampAt(at(p, LENGTH - 1), -8), level));
    const falling = f64x2.abs(f64x2.sub(rampAt(p, 8), level));
    const covariance = f64x2.mul(f64x2.pmax(rising, falling), perSample);
    const alike = f64x2.gt(
      f64x2.mul(covariance, covariance),
      f64x2.mul(variance, f64x2.splat(0.63 * TEMPLATE_VARIANCE)),
    );
    if (v128.any_true(v128.and(alike, f64x2.gt(variance, f64x2.splat(10))))) return true;
  }
  return false;
}
