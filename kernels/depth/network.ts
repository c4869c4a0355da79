import { at, intAt, sumAcross } from "../lib/lanes";

/** Adds an input times the four weights at `weights`. */
function weighted(sum: v128, input: v128, weights: usize): v128 {
  return f32x4.add(sum, f32x4.mul(input, v128.load(weights)));
}

/** u / √(1 + u²), times the four weights at `weights`. */
function squashed(u: v128, weights: usize): v128 {
  return f32x4.mul(f32x4.div(u, f32x4.sqrt(f32x4.add(f32x4.splat(1), f32x4.mul(u, u)))), v128.load(weights));
}

/**
 * Runs a network with one hidden layer on each row of `inputs` values, an even number, in single precision. `weights`
 * holds rows of `units` f32, a multiple of 8: one row an input, then the biases, then the output's weights; and last,
 * alone, the output's bias. Even and odd inputs have sums of their own, so that no addition waits for the last:
 *
 *   [ x0 x1 ] → [ x0 x0 x0 x0 ] × units 0-3, 4-7
 *               [ x1 x1 x1 x1 ] × units 0-3, 4-7
 */
export function runNetwork(
  x: usize,
  rows: i32,
  stride: i32,
  inputs: i32,
  units: i32,
  weights: usize,
  out: usize,
  outStride: i32,
): void {
  for (let row = 0; row < rows; row++, x = at(x, stride), out = at(out, outStride)) {
    let total = f32x4.splat(0);
    for (let unit = 0; unit < units; unit += 8) {
      const biases = intAt(weights, inputs * units + unit);
      let a = v128.load(biases);
      let b = v128.load(biases, 16);
      let c = f32x4.splat(0);
      let d = c;
      for (let p = x, w = intAt(weights, unit); w < biases; p += 16, w = at(w, units)) {
        const pair = f32x4.demote_f64x2_zero(v128.load(p));
        const even = f32x4.shuffle(pair, pair, 0, 0, 0, 0);
        const odd = f32x4.shuffle(pair, pair, 1, 1, 1, 1);
        a = weighted(a, even, w);
        b = weighted(b, even, w + 16);
        c = weighted(c, odd, intAt(w, units));
        d = weighted(d, odd, intAt(w, units) + 16);
      }
      const last = intAt(biases, units);
      total = f32x4.add(total, f32x4.add(squashed(f32x4.add(a, c), last), squashed(f32x4.add(b, d), last + 16)));
    }
    store<f64>(out, f64(sumAcross<f32>(total)) + f64(load<f32>(intAt(weights, (inputs + 2) * units))));
  }
}
