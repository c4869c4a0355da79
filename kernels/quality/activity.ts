// What the artefact rules know of the signal: three short filters, whose power is summed over parts of a second.
import { at, sumLanes } from "../lib/lanes";
import { extremesOf } from "../lib/moments";

const PART = 16;

function lagged(p: usize, lag: usize): v128 {
  return v128.load(p - lag * 8);
}

/** A tap of a symmetric filter: `weight` times the samples `a` and `b` steps back. */
function tap(p: usize, a: usize, b: usize, weight: f64): v128 {
  return f64x2.mul(f64x2.add(lagged(p, a), lagged(p, b)), f64x2.splat(weight));
}

/** The sixth difference: about 37-47 Hz of a signal that ends at 47 Hz. */
function fast(p: usize): v128 {
  const outer = f64x2.add(f64x2.add(lagged(p, 0), lagged(p, 6)), tap(p, 1, 5, -6));
  return f64x2.add(outer, f64x2.sub(tap(p, 2, 4, 15), f64x2.mul(lagged(p, 3), f64x2.splat(20))));
}

/** 1 2 1 −2 −4 −2 1 2 1: about 13-26 Hz. */
function middle(p: usize): v128 {
  const ones = f64x2.add(f64x2.add(lagged(p, 0), lagged(p, 8)), f64x2.add(lagged(p, 2), lagged(p, 6)));
  const twos = f64x2.add(tap(p, 1, 7, 2), tap(p, 3, 5, -2));
  return f64x2.add(ones, f64x2.sub(twos, f64x2.mul(lagged(p, 4), f64x2.splat(4))));
}

/**
 * The seven samples up to p + 1 under a triangle:
 *
 *   [ 0 1 ][ 2 3 ][ 4 3 ][ 2 1 ]
 */
function smoothed(p: usize): f64 {
  const rising = f64x2.add(f64x2.mul(lagged(p, 6), f64x2(0, 1)), f64x2.mul(lagged(p, 4), f64x2(2, 3)));
  const falling = f64x2.add(f64x2.mul(lagged(p, 2), f64x2(4, 3)), f64x2.mul(lagged(p, 0), f64x2(2, 1)));
  return sumLanes(f64x2.add(rising, falling));
}

/**
 * Writes six values for each of `parts` stretches of 16 samples: fast, middle and slow power, the mean, the least and
 * the greatest sample. Slow (about 5-10 Hz) is the second difference of `smoothed`, 8 samples apart. Each power is
 * scaled to the variance of white noise that would give it. Reads 20 samples before `x`.
 */
export function partActivity(x: usize, parts: i32, out: usize): void {
  let back4 = smoothed(at(x, -14));
  let back3 = smoothed(at(x, -10));
  let back2 = smoothed(at(x, -6));
  let back1 = smoothed(at(x, -2));
  for (let part = 0; part < parts; part++, x += PART * 8, out += 48) {
    let fastPower = f64x2.splat(0);
    let middlePower = fastPower;
    let sum = fastPower;
    for (let p = x; p < at(x, PART); p += 16) {
      const f = inline.always(fast(p));
      const m = inline.always(middle(p));
      fastPower = f64x2.add(fastPower, f64x2.mul(f, f));
      middlePower = f64x2.add(middlePower, f64x2.mul(m, m));
      sum = f64x2.add(sum, v128.load(p));
    }
    let slowPower: f64 = 0;
    for (let p = at(x, 2); p < at(x, PART); p += 32) {
      const now = inline.always(smoothed(p));
      const slow = now + back4 - 2 * back2;
      slowPower += slow * slow;
      back4 = back3;
      back3 = back2;
      back2 = back1;
      back1 = now;
    }
    store<f64>(out, sumLanes(fastPower) * (1.0 / (PART * 123.8)));
    store<f64>(out, sumLanes(middlePower) * (1.0 / (PART * 36.0)), 8);
    store<f64>(out, slowPower * (4.0 / (PART * 264.0)), 16);
    store<f64>(out, sumLanes(sum) / PART, 24);
    v128.store(out, inline.always(extremesOf(x, PART)), 32);
  }
}

/**
 * Writes three values: the least and the greatest of `n` samples, none of them NaN, and how many samples equal one
 * or the other.
 */
export function countAtExtremes(x: usize, n: i32, out: usize): void {
  const extremes = extremesOf(x, n);
  const least = f64x2.splat(f64x2.extract_lane(extremes, 0));
  const greatest = f64x2.splat(f64x2.extract_lane(extremes, 1));
  let hits = i64x2.splat(0);
  let p = x;
  for (; p < at(x, n - 1); p += 16) {
    hits = i64x2.sub(hits, i64x2.add(f64x2.eq(v128.load(p), least), f64x2.eq(v128.load(p), greatest)));
  }
  if (p < at(x, n)) hits = i64x2.sub(hits, f64x2.eq(v128.load64_splat(p), extremes));
  v128.store(out, extremes);
  store<f64>(out, f64(i64x2.extract_lane(hits, 0) + i64x2.extract_lane(hits, 1)), 16);
}
