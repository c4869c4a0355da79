import { POINT } from "./lib/butterflies";
import { transformLanes } from "./lib/real-fft";

/**
 * Transforms the segments at `x` and at `y`, a later address, one a lane. Adds four f64 to `sums` for each of the first
 * `bins`: |x|², |y|² and the two parts of x·y*.
 *
 *   xr yr | xi yi   →   xr² + xi²   yr² + yi²  |  xr·yr + xi·yi   xi·yr − xr·yi
 */
export function addCrossSpectrum(
  x: usize,
  y: usize,
  n: i32,
  taper: usize,
  plan: usize,
  spectra: usize,
  bins: i32,
  sums: usize,
): void {
  transformLanes<f64>(x, y - x, y, n, taper, true, plan, spectra);
  for (const end = spectra + usize(bins) * POINT; spectra < end; spectra += POINT, sums += 32) {
    const re = v128.load(spectra);
    const im = v128.load(spectra, 16);
    const byReal = f64x2.mul(f64x2.shuffle(re, im, 0, 2), f64x2.shuffle(re, re, 1, 1));
    const byImaginary = f64x2.mul(f64x2.shuffle(im, f64x2.neg(re), 0, 2), f64x2.shuffle(im, im, 1, 1));
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im))));
    v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.add(byReal, byImaginary)), 16);
  }
}
