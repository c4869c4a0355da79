// Second-order sections in transposed direct form II, two at a time. The later section runs one sample behind,
// on what the earlier one has just put out:
//
//   lane 0:  x[i]     → section 2p     → u[i]
//   lane 1:  u[i − 1] → section 2p + 1 → y[i − 1]
//
// A pair is stored as the vectors b0, b1, b2, a1, a2, and its state as the vectors s1, s2.
import { at } from "../lib/lanes";

/** One step of the section in one lane, for the first and the last sample, when the other lane has nothing to do. */
function stepAlone(x: f64, section: usize, state: usize): f64 {
  const y = load<f64>(section) * x + load<f64>(state);
  store<f64>(state, load<f64>(section, 16) * x + load<f64>(state, 16) - load<f64>(section, 48) * y);
  store<f64>(state, load<f64>(section, 32) * x - load<f64>(section, 64) * y, 16);
  return y;
}

function filterPair(x: usize, count: i32, pair: usize, state: usize, out: usize): void {
  const b0 = v128.load(pair);
  const b1 = v128.load(pair, 16);
  const b2 = v128.load(pair, 32);
  const a1 = v128.load(pair, 48);
  const a2 = v128.load(pair, 64);
  let y = f64x2.splat(stepAlone(load<f64>(x), pair, state));
  let s1 = v128.load(state);
  let s2 = v128.load(state, 16);
  for (let i = 1; i < count; i++) {
    const input = f64x2.shuffle(v128.load64_splat(at(x, i)), y, 0, 2);
    y = f64x2.add(f64x2.mul(b0, input), s1);
    s1 = f64x2.sub(f64x2.add(f64x2.mul(b1, input), s2), f64x2.mul(a1, y));
    s2 = f64x2.sub(f64x2.mul(b2, input), f64x2.mul(a2, y));
    v128.store64_lane(at(out, i - 1), y, 1);
  }
  v128.store(state, s1);
  v128.store(state, s2, 16);
  store<f64>(at(out, count - 1), stepAlone(f64x2.extract_lane(y, 0), pair + 8, state + 8));
}

/** Sections `first` up to `end` of the pairs from `pair` on, on one sample. */
function stepThrough(x: f64, first: i32, end: i32, pair: usize, state: usize): f64 {
  for (let s = first; s < end; s++)
    x = stepAlone(x, at(pair, 10 * (s >> 1) + (s & 1)), at(state, 4 * (s >> 1) + (s & 1)));
  return x;
}

/**
 * A pair spends most of each step waiting for the one before, so a second pair runs in that time. Each of the four
 * sections is one sample behind the one before it. Needs three samples.
 */
function filterTwoPairs(x: usize, count: i32, pair: usize, state: usize, out: usize): void {
  const third = stepThrough(load<f64>(x), 0, 3, pair, state);
  const second = stepThrough(load<f64>(x, 8), 0, 2, pair, state);
  let y = f64x2(stepThrough(load<f64>(x, 16), 0, 1, pair, state), second);
  let z = f64x2.splat(third);
  let s1 = v128.load(state);
  let s2 = v128.load(state, 16);
  let t1 = v128.load(state, 32);
  let t2 = v128.load(state, 48);
  for (let i = 3; i < count; i++) {
    const input = f64x2.shuffle(v128.load64_splat(at(x, i)), y, 0, 2);
    const passed = f64x2.shuffle(y, z, 1, 2);
    y = f64x2.add(f64x2.mul(v128.load(pair), input), s1);
    s1 = f64x2.sub(f64x2.add(f64x2.mul(v128.load(pair, 16), input), s2), f64x2.mul(v128.load(pair, 48), y));
    s2 = f64x2.sub(f64x2.mul(v128.load(pair, 32), input), f64x2.mul(v128.load(pair, 64), y));
    z = f64x2.add(f64x2.mul(v128.load(pair, 80), passed), t1);
    t1 = f64x2.sub(f64x2.add(f64x2.mul(v128.load(pair, 96), passed), t2), f64x2.mul(v128.load(pair, 128), z));
    t2 = f64x2.sub(f64x2.mul(v128.load(pair, 112), passed), f64x2.mul(v128.load(pair, 144), z));
    v128.store64_lane(at(out, i - 3), z, 1);
  }
  v128.store(state, s1);
  v128.store(state, s2, 16);
  v128.store(state, t1, 32);
  v128.store(state, t2, 48);
  store<f64>(at(out, count - 3), stepThrough(f64x2.extract_lane(z, 0), 3, 4, pair, state));
  store<f64>(at(out, count - 2), stepThrough(f64x2.extract_lane(y, 1), 2, 4, pair, state));
  store<f64>(at(out, count - 1), stepThrough(f64x2.extract_lane(y, 0), 1, 4, pair, state));
}

/** Filters at least one sample, carrying on from `state` and updating it. `out` may be `x`. */
export function filterSections(x: usize, count: i32, pairs: usize, pairCount: i32, state: usize, out: usize): void {
  let p = 0;
  for (; p + 2 <= pairCount && count >= 3; p += 2, x = out)
    filterTwoPairs(x, count, at(pairs, 10 * p), at(state, 4 * p), out);
  for (; p < pairCount; p++, x = out) filterPair(x, count, at(pairs, 10 * p), at(state, 4 * p), out);
}
