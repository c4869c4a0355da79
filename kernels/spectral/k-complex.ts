import { at } from "../lib/lanes";

const LENGTH = 64;
/** The template is 59 zeros and then 1, 2, 3, 4, 5. */
const TEMPLATE_SUM: f64 = 15;
const TEMPLATE_VARIANCE: f64 = 55.0 / 64 - (15.0 / 64) * (15.0 / 64);

/** Σ j · x at the end of a stretch that lies at `edge`, with j falling from 5 in the direction of `step` bytes. */
function rampAt(edge: usize, step: isize): v128 {
  const two = f64x2.add(v128.load(edge), v128.load(edge + step));
  const three = f64x2.add(two, v128.load(edge + 2 * step));
  const four = f64x2.add(three, v128.load(edge + 3 * step));
  const five = f64x2.add(four, v128.load(edge + 4 * step));
  return f64x2.add(f64x2.add(f64x2.add(v128.load(edge), two), f64x2.add(three, four)), five);
}

/** Two samples of each lane's stretch, less `origin`, or their squares:  x0 x1  +  x1 x2 */
function sumOfTwo(p: usize, origin: v128, squared: bool): v128 {
  const a = f64x2.sub(v128.load(p), origin);
  const b = f64x2.sub(v128.load(p, 8), origin);
  return squared ? f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)) : f64x2.add(a, b);
}

/**
 * openibis' test: whether any of the first `offsets` (an even number) stretches of 64 samples has a variance above
 * 10 and a squared correlation above 0.63 with the template, forwards or reversed.
 */
export function hasKComplex(x: usize, offsets: i32): bool {
  const perSample = f64x2.splat(1.0 / LENGTH);
  // The lanes are two neighbouring stretches. Measured from the first sample, an offset costs their sums no digits.
  const first = v128.load64_splat(x);
  let sums = f64x2.splat(0);
  let squares = sums;
  for (let q = x; q < at(x, LENGTH - 2); q += 16) {
    sums = f64x2.add(sums, sumOfTwo(q, first, false));
    squares = f64x2.add(squares, sumOfTwo(q, first, true));
  }
  for (let p = x; p < at(x, offsets); p += 16) {
    const lastTwo = at(p, LENGTH - 2);
    sums = f64x2.add(sums, inline.always(sumOfTwo(lastTwo, first, false)));
    squares = f64x2.add(squares, inline.always(sumOfTwo(lastTwo, first, true)));
    const mean = f64x2.mul(sums, perSample);
    const variance = f64x2.sub(f64x2.mul(squares, perSample), f64x2.mul(mean, mean));
    const level = f64x2.mul(f64x2.add(mean, first), f64x2.splat(TEMPLATE_SUM));
    const rising = f64x2.abs(f64x2.sub(inline.always(rampAt(at(p, LENGTH - 1), -8)), level));
    const falling = f64x2.abs(f64x2.sub(inline.always(rampAt(p, 8)), level));
    const covariance = f64x2.mul(f64x2.pmax(rising, falling), perSample);
    const alike = f64x2.gt(
      f64x2.mul(covariance, covariance),
      f64x2.mul(variance, f64x2.splat(0.63 * TEMPLATE_VARIANCE)),
    );
    if (v128.any_true(v128.and(alike, f64x2.gt(variance, f64x2.splat(10))))) return true;
    sums = f64x2.sub(sums, inline.always(sumOfTwo(p, first, false)));
    squares = f64x2.sub(squares, inline.always(sumOfTwo(p, first, true)));
  }
  return false;
}
