import { at } from "../lib/lanes";

/** Output i is Σ tap[j] · x[i + j], eight at a time. Writes up to seven values past `count`. */
export function correlate(x: usize, count: i32, taps: usize, length: i32, out: usize): void {
  for (let i = 0; i < count; i += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = taps, p = at(x, i); tap < at(taps, length); tap += 8, p += 8) {
      const weight = v128.load64_splat(tap);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(p)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(p, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(p, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(p, 48)));
    }
    v128.store(at(out, i), a);
    v128.store(at(out, i), b, 16);
    v128.store(at(out, i), c, 32);
    v128.store(at(out, i), d, 48);
  }
}
