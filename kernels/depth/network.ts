import { at, sumLanes } from "../lib/lanes";

/** Adds `input` times the pair of weights at `weights`. */
function weighted(sum: v128, input: v128, weights: usize): v128 {
  return f64x2.add(sum, f64x2.mul(input, v128.load(weights)));
}

/** u / √(1 + u²), times the pair of weights at `weights`. */
function squashed(u: v128, weights: usize): v128 {
  return f64x2.mul(f64x2.div(u, f64x2.sqrt(f64x2.add(f64x2.splat(1), f64x2.mul(u, u)))), v128.load(weights));
}

/**
 * Runs a network with one hidden layer on each row of `inputs` values. `weights` holds rows of `units` values, a
 * multiple of 8: one row an input, then the biases, then the output's weights; and last, alone, the output's bias.
 */
export function runNetwork(x: usize, rows: i32, inputs: i32, units: i32, weights: usize, out: usize): void {
  for (let row = 0; row < rows; row++, x = at(x, inputs)) {
    let total = f64x2.splat(0);
    for (let unit = 0; unit < units; unit += 8) {
      const biases = at(weights, inputs * units + unit);
      let a = v128.load(biases);
      let b = v128.load(biases, 16);
      let c = v128.load(biases, 32);
      let d = v128.load(biases, 48);
      for (let p = x, w = at(weights, unit); w < biases; p += 8, w = at(w, units)) {
        const input = v128.load64_splat(p);
        a = weighted(a, input, w);
        b = weighted(b, input, w + 16);
        c = weighted(c, input, w + 32);
        d = weighted(d, input, w + 48);
      }
      const last = at(biases, units);
      total = f64x2.add(total, f64x2.add(squashed(a, last), squashed(b, last + 16)));
      total = f64x2.add(total, f64x2.add(squashed(c, last + 32), squashed(d, last + 48)));
    }
    store<f64>(at(out, row), sumLanes(total) + load<f64>(at(weights, (inputs + 2) * units)));
  }
}
