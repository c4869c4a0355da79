// Second-order sections in transposed direct form II, with the states s1 and s2.
import { at } from "../lib/lanes";

/** Samples by which the second lane trails the first, so that it never waits for it. */
const LAG = 16;
/** What a lane filters while it has nothing to do. */
const IDLE = memory.data(8 * LAG, 16);

function weighed(weight: usize, x: v128, sum: v128): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load(weight), x));
}

function keep(state: usize, value: v128, busy: v128): void {
  v128.store(state, v128.bitselect(value, v128.load(state), busy));
}

/**
 *   lane 0:  x     → section 0 → section 1 → early
 *   lane 1:  late  → section 2 → section 3 → late
 *
 * Each output waits for the last one through one product and one sum alone, because the state leaves that product
 * out: it is y, s1 + a1·y and s2 + a2·y.
 */
function advance(x: usize, early: usize, late: usize, count: i32, weights: usize, state: usize, busy: v128): void {
  const a1 = v128.load(weights, 48);
  const a2 = v128.load(weights, 64);
  const c1 = v128.load(weights, 128);
  const c2 = v128.load(weights, 144);
  let y = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let z = v128.load(state, 48);
  let t1 = v128.load(state, 64);
  let t2 = v128.load(state, 80);
  for (const end = at(x, count); x < end; x += 8, early += 8, late += 8) {
    const input = f64x2.shuffle(v128.load64_zero(x), v128.load64_zero(late), 0, 2);
    const middle = f64x2.sub(weighed(weights, input, s1), f64x2.mul(a1, y));
    s1 = f64x2.sub(weighed(weights + 16, input, s2), f64x2.mul(a2, y));
    s2 = f64x2.mul(v128.load(weights, 32), input);
    y = middle;
    const output = f64x2.sub(weighed(weights + 80, y, t1), f64x2.mul(c1, z));
    t1 = f64x2.sub(weighed(weights + 96, y, t2), f64x2.mul(c2, z));
    t2 = f64x2.mul(v128.load(weights, 112), y);
    z = output;
    store<f64>(early, f64x2.extract_lane(z, 0));
    store<f64>(late, f64x2.extract_lane(z, 1));
  }
  keep(state, y, busy);
  keep(state + 16, s1, busy);
  keep(state + 32, s2, busy);
  keep(state + 48, z, busy);
  keep(state + 64, t1, busy);
  keep(state + 80, t2, busy);
}

/**
 * Four sections, carrying on from `state` and updating it. `out` may be `x`. Sections 0 and 2 share the vectors b0, b1,
 * b2, a1 and a2, and three of state; those of sections 1 and 3 follow.
 */
export function filterFourSections(x: usize, count: i32, weights: usize, state: usize, out: usize): void {
  const lag = min(LAG, count);
  advance(x, out, IDLE, lag, weights, state, i64x2(-1, 0));
  advance(at(x, lag), at(out, lag), out, count - lag, weights, state, i64x2(-1, -1));
  advance(IDLE, IDLE, at(out, count - lag), lag, weights, state, i64x2(0, -1));
}

function weighTwo(weights: usize, a: v128, b: v128): v128 {
  return weighed(weights + 16, b, f64x2.mul(v128.load(weights), a));
}

/**
 * One section, four samples a step. Six vectors of `steps` say what x0, x1, x2, x3, s1 and s2 add to each of
 *
 *   y0 y1 | y2 y3 | s1 s2
 */
export function filterOneSection(x: usize, count: i32, steps: usize, state: usize, out: usize): void {
  let s = v128.load(state);
  for (const end = at(x, count); x < end; x += 32, out += 32) {
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x, 8);
    const x2 = v128.load64_splat(x, 16);
    const x3 = v128.load64_splat(x, 24);
    const s1 = f64x2.shuffle(s, s, 0, 0);
    const s2 = f64x2.shuffle(s, s, 1, 1);
    v128.store(out, f64x2.add(weighTwo(steps, x0, x1), weighTwo(steps + 64, s1, s2)));
    const late = f64x2.add(weighTwo(steps + 96, x0, x1), weighTwo(steps + 128, x2, x3));
    v128.store(out, f64x2.add(late, weighTwo(steps + 160, s1, s2)), 16);
    s = f64x2.add(
      f64x2.add(weighTwo(steps + 192, x0, x1), weighTwo(steps + 224, x2, x3)),
      weighTwo(steps + 256, s1, s2),
    );
  }
  v128.store(state, s);
}
