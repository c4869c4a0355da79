// From the eight parts of each second to the few figures that the artefact rules and depth read.
import { at } from "../lib/lanes";

const PARTS = 8;
const PART_BYTES = 48;
const SECOND_BYTES = 160;

/** The mean of the two least of four, in each lane. */
function lowerHalf(a: v128, b: v128, c: v128, d: v128): v128 {
  const lowOfFirst = f64x2.pmin(a, b);
  const lowOfLast = f64x2.pmin(c, d);
  const lowOfHighs = f64x2.pmin(f64x2.pmax(a, b), f64x2.pmax(c, d));
  const runnerUp = f64x2.pmin(f64x2.pmax(lowOfFirst, lowOfLast), lowOfHighs);
  return f64x2.mul(f64x2.add(f64x2.pmin(lowOfFirst, lowOfLast), runnerUp), f64x2.splat(0.5));
}

function quarter(p: usize, index: usize): v128 {
  const first = p + 2 * index * PART_BYTES;
  return f64x2.mul(f64x2.add(v128.load(first), v128.load(first, PART_BYTES)), f64x2.splat(0.5));
}

/**
 * Of a pair of powers in each part at `p`, writes three pairs: their means, their calm levels (in the two quieter
 * quarters), and how unevenly they are spread, as 1 − (mean amplitude)² / mean power.
 */
function summarise(p: usize, out: usize): void {
  let powers = f64x2.splat(1e-30);
  let amplitudes = f64x2.splat(0);
  for (let part = p; part < p + PARTS * PART_BYTES; part += PART_BYTES) {
    powers = f64x2.add(powers, v128.load(part));
    amplitudes = f64x2.add(amplitudes, f64x2.sqrt(v128.load(part)));
  }
  const eighth = f64x2.splat(1.0 / PARTS);
  v128.store(out, f64x2.mul(powers, eighth));
  v128.store(out, lowerHalf(quarter(p, 0), quarter(p, 1), quarter(p, 2), quarter(p, 3)), 16);
  const evenness = f64x2.div(f64x2.mul(f64x2.mul(amplitudes, amplitudes), eighth), powers);
  v128.store(out, f64x2.sub(f64x2.splat(1), evenness), 32);
}

/**
 * Reduces what `partActivity` wrote for `seconds` seconds, and for one part before them, to 20 values a second:
 *
 *   [ fast middle ] × [ mean, calm, uneven ]   [ slow step ] × [ mean, calm, uneven ]
 *   least greatest | lowest and highest mean | mean | silent parts | faint parts | texture
 *
 * A step is the squared change of the mean from one part to the next; it overwrites the mean. A part is silent or
 * faint under those powers. The texture has bit 0 set if no quarter has `spread` times another's fast power, and bit 1
 * if most parts are within `spread` times the loudest.
 */
export function secondActivity(
  parts: usize,
  seconds: i32,
  silentMiddle: f64,
  silentSlow: f64,
  faint: f64,
  spread: f64,
  out: usize,
): void {
  let lastMean = load<f64>(at(parts, -3));
  for (let second = 0; second < seconds; second++, parts += PARTS * PART_BYTES, out += SECOND_BYTES) {
    const end = parts + PARTS * PART_BYTES;
    // The second lane is negated, so that one minimum finds both extremes.
    const flip = f64x2(1, -1);
    let extremes = f64x2.splat(Infinity);
    let meanExtremes = f64x2.mul(f64x2.splat(lastMean), flip);
    let loudest = f64x2.splat(0);
    let sum: f64 = 0;
    let silentParts = 0;
    let faintParts = 0;
    for (let p = parts; p < end; p += PART_BYTES) {
      const middle = load<f64>(p, 8);
      const slow = load<f64>(p, 16);
      const mean = load<f64>(p, 24);
      extremes = f64x2.pmin(extremes, f64x2.mul(v128.load(p, 32), flip));
      meanExtremes = f64x2.pmin(meanExtremes, f64x2.mul(f64x2.splat(mean), flip));
      loudest = f64x2.pmax(loudest, v128.load(p));
      sum += mean;
      silentParts += i32(middle < silentMiddle) & i32(slow < silentSlow);
      faintParts += i32(middle < faint) & i32(slow < faint);
      store<f64>(p, (mean - lastMean) * (mean - lastMean), 24);
      lastMean = mean;
    }
    let loudParts = 0;
    let quarters = f64x2.splat(Infinity);
    for (let p = parts; p < end; p += 2 * PART_BYTES) {
      const first = load<f64>(p);
      const last = load<f64>(p, PART_BYTES);
      const bar = f64x2.extract_lane(loudest, 0) / spread;
      loudParts += i32(first > bar) + i32(last > bar);
      quarters = f64x2.pmin(quarters, f64x2.mul(f64x2.splat(first + last), flip));
    }
    const isEven = -f64x2.extract_lane(quarters, 1) < spread * f64x2.extract_lane(quarters, 0);
    summarise(parts, out);
    summarise(parts + 16, out + 48);
    v128.store(out, f64x2.mul(extremes, flip), 96);
    v128.store(out, f64x2.mul(meanExtremes, flip), 112);
    v128.store(out, f64x2(sum / PARTS, silentParts), 128);
    v128.store(out, f64x2(faintParts, i32(isEven) + 2 * i32(loudParts > PARTS / 2)), 144);
  }
}
