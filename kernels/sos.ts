// Second-order sections in transposed direct form II, two at a time. The later section runs one sample behind,
// on what the earlier one has just put out:
//
//   lane 0:  x[i]     → section 2p     → u[i]
//   lane 1:  u[i − 1] → section 2p + 1 → y[i − 1]
//
// A pair is stored as the vectors b0, b1, b2, a1, a2, and its state as the vectors s1, s2.
import { at } from "./lib/lanes";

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

/** Filters at least one sample, carrying on from `state` and updating it. `out` may be `x`. */
export function filterSections(x: usize, count: i32, pairs: usize, pairCount: i32, state: usize, out: usize): void {
  for (let p = 0; p < pairCount; p++) filterPair(p === 0 ? x : out, count, at(pairs, 10 * p), at(state, 4 * p), out);
}
