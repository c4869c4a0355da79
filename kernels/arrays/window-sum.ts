import { at } from "../lib/lanes";

/**
 * For each of `count` rows, sums that row and the `window` − 1 before it, oldest first, so that the result cannot
 * depend on where a block began. Rows that start with NaN are left out; with fewer than `least` left, the result is
 * NaN. `list` is room for `window` addresses. Writes up to seven values past the last row.
 */
export function sumWindows(
  rows: usize,
  count: i32,
  width: i32,
  window: i32,
  least: i32,
  average: bool,
  list: usize,
  out: usize,
): void {
  for (let row = 0; row < count; row++) {
    let listEnd = list;
    for (let earlier = row - window + 1; earlier <= row; earlier++) {
      const address = at(rows, earlier * width);
      store<usize>(listEnd, address);
      if (!isNaN(load<f64>(address))) listEnd += 4;
    }
    const present = i32(listEnd - list) >> 2;
    const scale = f64x2.splat(present < least ? NaN : average ? 1.0 / present : 1.0);
    for (let column: usize = 0; column < usize(width) << 3; column += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = list; entry < listEnd; entry += 4) {
        const p = load<usize>(entry) + column;
        a = f64x2.add(a, v128.load(p));
        b = f64x2.add(b, v128.load(p, 16));
        c = f64x2.add(c, v128.load(p, 32));
        d = f64x2.add(d, v128.load(p, 48));
      }
      const target = at(out, row * width) + column;
      v128.store(target, f64x2.mul(a, scale));
      v128.store(target, f64x2.mul(b, scale), 16);
      v128.store(target, f64x2.mul(c, scale), 32);
      v128.store(target, f64x2.mul(d, scale), 48);
    }
  }
}
