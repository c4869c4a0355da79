import { at } from "../lib/lanes";

/** Moves the pair of averages at `p` towards `x`. */
function follow(p: usize, x: v128, weight: f64): v128 {
  const average = v128.load(p);
  const moved = f64x2.add(average, f64x2.mul(f64x2.splat(weight), f64x2.sub(x, average)));
  v128.store(p, moved);
  return moved;
}

function meanOf(x: usize, first: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let i = first; i < end; i++) sum += load<f64>(at(x, i));
  return sum / (end - first);
}

/**
 * Follows rows of `bands` levels and `extras` other values with moving averages, and writes a row of `outWidth` for each:
 *
 *   [ recent − settled ][ settled − reference ][ lasting − settled ][ restlessness of each group ][ extras ]
 *
 * An input row ends with the least weight that it may have: 1 starts afresh, and 0 passes it over. `weights` holds the
 * usual three. `edges` holds the `groups` + 1 bands at which groups begin, and the two between which the reference is
 * the mean. Restlessness is `restlessScale` times the distance of a group's mean level from its settled one. It and the extras are averaged
 * with the settled weight. `state` is laid out as the output, with plain averages. The bands are even in number.
 * The input is overwritten.
 */
export function followShapes(
  x: usize,
  rows: i32,
  bands: i32,
  extras: i32,
  groups: i32,
  edges: usize,
  weights: usize,
  restlessScale: f64,
  state: usize,
  out: usize,
  outWidth: i32,
): void {
  const size = usize(bands) * 8;
  for (let row = 0; row < rows; row++, x = at(x, bands + extras + 1), out = at(out, outWidth)) {
    const least = load<f64>(at(x, bands + extras));
    const recentWeight = least > 0 ? max(least, load<f64>(weights)) : 0;
    const settledWeight = least > 0 ? max(least, load<f64>(weights, 8)) : 0;
    const lastingWeight = least > 0 ? max(least, load<f64>(weights, 16)) : 0;
    // What is passed over may be NaN.
    if (least === 0) memory.fill(x, 0, usize(bands + extras) * 8);
    for (let i: usize = 0; i < size; i += 16) {
      const level = v128.load(x + i);
      const settled = follow(state + size + i, level, settledWeight);
      v128.store(out + i, f64x2.sub(follow(state + i, level, recentWeight), settled));
      v128.store(out + 2 * size + i, f64x2.sub(follow(state + 2 * size + i, level, lastingWeight), settled));
      v128.store(x + i, f64x2.sub(level, settled));
    }
    const span = edges + usize(groups + 1) * 4;
    const reference = f64x2.splat(meanOf(state + size, load<i32>(span), load<i32>(span, 4)));
    for (let i = size; i < 2 * size; i += 16) v128.store(out + i, f64x2.sub(v128.load(state + i), reference));
    for (let i = 0, edge = edges; i < groups + extras; i++, edge += 4) {
      const value =
        i < groups
          ? restlessScale * abs(meanOf(x, load<i32>(edge), load<i32>(edge, 4)))
          : load<f64>(at(x, bands + i - groups));
      const average = at(state, 3 * bands + i);
      store<f64>(average, load<f64>(average) + settledWeight * (value - load<f64>(average)));
      store<f64>(at(out, 3 * bands + i), load<f64>(average));
    }
  }
}
