// A rhythm redrawn as a square wave and as a sawtooth. These write one value past `n`.
import { at, intAt, sumLanes } from "../lib/lanes";
import { heightOf } from "./lib/height";
import { plusProduct } from "./lib/pairs";

/** Values `start` up to `end` of the line that has `level` at `from`. */
function drawLine(out: usize, start: i32, end: i32, from: f64, level: f64, slope: f64): void {
  const two = f64x2.splat(2);
  let time = f64x2(start - from, start + 1 - from);
  for (let p = at(out, start); p < at(out, end); p += 16, time = f64x2.add(time, two)) {
    v128.store(p, plusProduct(f64x2.splat(level), f64x2.splat(slope), time));
  }
}

/**
 * The square holds each half-wave's extreme value throughout it, and the sawtooth joins the middles of those steps.
 * The cut half-waves before and after the `count` crossings count too.
 */
export function redrawWaves(x: usize, n: i32, crossings: usize, count: i32, square: usize, sawtooth: usize): void {
  let from = 0.0;
  let before = 0.0;
  for (let wave = 0, start = 0; wave <= count; wave++) {
    const end = wave < count ? load<i32>(intAt(crossings, wave)) : n;
    const height = inline.always(heightOf(at(x, start), at(x, end)));
    const level = load<f64>(at(x, start)) < 0 ? -height : height;
    for (let p = at(square, start); p < at(square, end); p += 16) v128.store(p, f64x2.splat(level));
    const middle = f64(start + end - 1) / 2;
    if (wave === 0) drawLine(sawtooth, 0, i32(ceil(middle)), 0, level, 0);
    else drawLine(sawtooth, i32(ceil(from)), i32(ceil(middle)), from, before, (level - before) / (middle - from));
    from = middle;
    before = level;
    start = end;
  }
  drawLine(sawtooth, i32(ceil(from)), n, 0, before, 0);
}

/** Scales `wave`, and writes `eeg` with it in place of `alpha`. */
export function replaceRhythm(eeg: usize, alpha: usize, wave: usize, n: i32, scale: f64, out: usize): void {
  for (let i: usize = 0; i < usize(n) << 3; i += 16) {
    const scaled = f64x2.mul(v128.load(wave + i), f64x2.splat(scale));
    v128.store(wave + i, scaled);
    v128.store(out + i, f64x2.add(f64x2.sub(v128.load(eeg + i), v128.load(alpha + i)), scaled));
  }
}

/** Σ |Σ x·w|² over `count` segments, `hop` apart. `weights` holds the `n` real parts of w, then the imaginary. 4 divides `n`. */
export function sumBinPowers(x: usize, hop: i32, count: i32, weights: usize, n: i32): f64 {
  let sum = 0.0;
  for (; count > 0; count--, x = at(x, hop)) {
    let re = f64x2.splat(0);
    let im = re;
    for (let p = x, w = weights; p < at(x, n); p += 32, w += 32) {
      const early = v128.load(p);
      const late = v128.load(p, 16);
      re = f64x2.add(re, plusProduct(f64x2.mul(early, v128.load(w)), late, v128.load(w, 16)));
      im = f64x2.add(im, plusProduct(f64x2.mul(early, v128.load(at(w, n))), late, v128.load(at(w, n), 16)));
    }
    sum += sumLanes(re) * sumLanes(re) + sumLanes(im) * sumLanes(im);
  }
  return sum;
}
