import { at } from "../lib/lanes";

/** Writes one bit a value, lowest bit first, set where |x| ≤ `threshold`. `n` is a multiple of 32. */
export function markQuiet(x: usize, n: i32, threshold: f64, bits: usize): void {
  const limit = f64x2.splat(threshold);
  for (let i = 0; i < n; i += 32, bits += 4) {
    let word = 0;
    for (let j = 0; j < 32; j += 4) {
      const low = f64x2.le(f64x2.abs(v128.load(at(x, i + j))), limit);
      const high = f64x2.le(f64x2.abs(v128.load(at(x, i + j), 16)), limit);
      // m0 m0 m1 m1 | m2 m2 m3 m3  →  m0 m1 m2 m3
      word |= i32x4.bitmask(f32x4.shuffle(low, high, 0, 2, 4, 6)) << j;
    }
    store<i32>(bits, word);
  }
}
