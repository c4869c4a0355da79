import { at } from "../lib/lanes";

/**
 * Output k is Σ tap[j] · x[2k + j], for an even `length`. Writes up to three values past `count`. Even and odd taps
 * take a lane each:
 *
 *   a0 a1 | b0 b1   →   a0 b0  +  a1 b1
 */
export function waveletHalf(x: usize, count: i32, taps: usize, length: i32, out: usize): void {
  for (const end = at(out, count); out < end; x += 64, out += 32) {
    const first = v128.load(taps);
    let a = f64x2.mul(first, v128.load(x));
    let b = f64x2.mul(first, v128.load(x, 16));
    let c = f64x2.mul(first, v128.load(x, 32));
    let d = f64x2.mul(first, v128.load(x, 48));
    for (let tap = taps + 16, p = x + 16; tap < at(taps, length); tap += 16, p += 16) {
      const weights = v128.load(tap);
      a = f64x2.add(a, f64x2.mul(weights, v128.load(p)));
      b = f64x2.add(b, f64x2.mul(weights, v128.load(p, 16)));
      c = f64x2.add(c, f64x2.mul(weights, v128.load(p, 32)));
      d = f64x2.add(d, f64x2.mul(weights, v128.load(p, 48)));
    }
    v128.store(out, f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3)));
    v128.store(out, f64x2.add(f64x2.shuffle(c, d, 0, 2), f64x2.shuffle(c, d, 1, 3)), 16);
  }
}
