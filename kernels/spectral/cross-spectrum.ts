import { at } from "../lib/lanes";
import { partBytes } from "./lib/bins";

/**
 * For `count` rows of bins in each of `x` and `y`, adds four f64 a bin to a row of `sums`: |x|², |y|² and the two parts
 * of x·y*.
 *
 *   xr yr | xi yi   →   xr² + xi²   yr² + yi²  |  xr·yr + xi·yi   xi·yr − xr·yi
 */
export function addCrossSpectra(x: usize, y: usize, count: i32, n: i32, sums: usize, sumStride: i32): void {
  const part = partBytes<f64>(n);
  for (; count > 0; count--, x += 2 * part, y += 2 * part, sums = at(sums, sumStride)) {
    for (let k = 0, sum = sums; k <= n >> 1; k++, sum += 32) {
      const re = f64x2(load<f64>(at(x, k)), load<f64>(at(y, k)));
      const im = f64x2(load<f64>(at(x, k) + part), load<f64>(at(y, k) + part));
      const byReal = f64x2.mul(f64x2.shuffle(re, im, 0, 2), f64x2.shuffle(re, re, 1, 1));
      const byImaginary = f64x2.mul(f64x2.shuffle(im, f64x2.neg(re), 0, 2), f64x2.shuffle(im, im, 1, 1));
      v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im))));
      v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.add(byReal, byImaginary)), 16);
    }
  }
}
