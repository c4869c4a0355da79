import { at, sumLanes } from "../lib/lanes";
import { sumOf } from "../lib/moments";

/** Copies `rows` stretches of `n` values, `hop` apart, each less its least-squares line. Writes one value too many. */
export function detrendRows(x: usize, rows: i32, hop: i32, n: i32, out: usize): void {
  const middle = f64(n - 1) / 2;
  const start = f64x2(-middle, 1 - middle);
  const two = f64x2.splat(2);
  for (let row = 0; row < rows; row++, x = at(x, hop), out = at(out, n)) {
    // Measured from the first value, a constant stretch leaves exactly 0.
    const first = v128.load64_splat(x);
    for (let i = 0; i < n; i += 2) v128.store(at(out, i), f64x2.sub(v128.load(at(x, i)), first));
    store<f64>(at(out, n), 0);
    let moments = f64x2.splat(0);
    for (let i = 0, time = start; i < n; i += 2, time = f64x2.add(time, two)) {
      moments = f64x2.add(moments, f64x2.mul(time, v128.load(at(out, i))));
    }
    const mean = f64x2.splat(sumOf(out, n) / n);
    const slope = f64x2.splat((12 * sumLanes(moments)) / (f64(n) * (f64(n) * f64(n) - 1)));
    for (let i = 0, time = start; i < n; i += 2, time = f64x2.add(time, two)) {
      v128.store(at(out, i), f64x2.sub(v128.load(at(out, i)), f64x2.add(mean, f64x2.mul(slope, time))));
    }
  }
}
