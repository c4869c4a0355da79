// When each half-wave peaks, and when the flank that leads into it is halfway, both between samples.
import { at, intAt } from "../lib/lanes";

/** The vertex of the parabola through an extreme sample and its neighbours. */
function extremeTime(x: usize, i: i32): f64 {
  const before = load<f64>(at(x, i - 1));
  const after = load<f64>(at(x, i + 1));
  const bend = before - 2 * load<f64>(at(x, i)) + after;
  return bend === 0 ? i : i + (before - after) / (2 * bend);
}

/** Bit k says whether sample k from `p` has yet to reach `level`. `direction` is 1 on a rise and −1 on a fall. */
function shortOfLevel(p: usize, level: v128, direction: v128): i32 {
  const zero = f64x2.splat(0);
  let bits = 0;
  for (let k = 0; k < 8; k += 2) {
    bits |= i64x2.bitmask(f64x2.lt(f64x2.mul(direction, f64x2.sub(v128.load(at(p, k)), level)), zero)) << k;
  }
  return bits;
}

/** Where the flank between two extremes passes halfway between them, nearest to its zero crossing. */
function halfwayTime(x: usize, from: i32, crossing: i32, to: i32): f64 {
  const level = (load<f64>(at(x, from)) + load<f64>(at(x, to))) / 2;
  const levels = f64x2.splat(level);
  const direction = f64x2.splat(copysign<f64>(1, load<f64>(at(x, to)) - level));
  // Eight samples at a time, on past those that are short of the level, then back over those that are not.
  let i = crossing;
  for (let run = 8; run === 8 && i < to; i += run) run = ctz(~inline.always(shortOfLevel(at(x, i), levels, direction)));
  for (let run = 8; run === 8 && i > from; i -= run) {
    run = clz(inline.always(shortOfLevel(at(x, i - 8), levels, direction))) - 24;
  }
  const reached = load<f64>(at(x, i));
  return i - (reached - level) / (reached - load<f64>(at(x, i - 1)));
}

/** Writes two f64 a half-wave: its extreme's time, and its flank's (NaN for the first). Reads 8 samples beyond `x`. */
export function timeHalfWaves(x: usize, crossings: usize, extremes: usize, count: i32, times: usize): void {
  for (let wave = 0; wave < count; wave++, times += 16) {
    const extreme = intAt(extremes, wave);
    const place = load<i32>(extreme);
    store<f64>(times, extremeTime(x, place));
    store<f64>(
      times,
      wave > 0 ? halfwayTime(x, load<i32>(extreme - 4), load<i32>(intAt(crossings, wave)), place) : NaN,
      8,
    );
  }
}
