import { at, sumLanes } from "../lib/lanes";
import { POINT } from "./lib/butterflies";
import { transformLanes } from "./lib/real-fft";

/**
 * Transforms the epochs at `x` and `hop` samples later, one a lane, and adds X[a]·X[b]·X*[a + b] of both to `sums`, as
 * (re, im), for each of `count` pairs of i32 bins (a, b). With a `hop` of 0 there is one epoch.
 *
 *   re₀ re₁ | im₀ im₁   →   re₀ im₀  +  re₁ im₁
 */
export function addTripleProducts(
  x: usize,
  n: i32,
  hop: i32,
  taper: usize,
  plan: usize,
  spectra: usize,
  pairs: usize,
  count: i32,
  sums: usize,
): void {
  transformLanes<f64>(x, usize(hop) << 3, at(x, hop), n, taper, true, plan, spectra);
  const second = i64x2.splat(hop ? -1 : 0);
  for (const end = at(pairs, count); pairs < end; pairs += 8, sums += 16) {
    const a = spectra + load<usize>(pairs) * POINT;
    const b = spectra + load<usize>(pairs, 4) * POINT;
    const c = a + b - spectra;
    const abR = f64x2.sub(f64x2.mul(v128.load(a), v128.load(b)), f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    const abI = f64x2.add(f64x2.mul(v128.load(a), v128.load(b, 16)), f64x2.mul(v128.load(a, 16), v128.load(b)));
    const re = f64x2.add(f64x2.mul(abR, v128.load(c)), f64x2.mul(abI, v128.load(c, 16)));
    const im = f64x2.sub(f64x2.mul(abI, v128.load(c)), f64x2.mul(abR, v128.load(c, 16)));
    const both = f64x2.add(f64x2.shuffle(re, im, 0, 2), v128.and(second, f64x2.shuffle(re, im, 1, 3)));
    v128.store(sums, f64x2.add(v128.load(sums), both));
  }
}

/** The sum of the moduli of `count` complex numbers:  re₀ im₀ | re₁ im₁  →  √(re₀² + im₀²) √(re₁² + im₁²) */
export function sumModuli(z: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i < count; i += 2, z += 32) {
    const first = f64x2.mul(v128.load(z), v128.load(z));
    const second = i + 1 < count ? f64x2.mul(v128.load(z, 16), v128.load(z, 16)) : f64x2.splat(0);
    sums = f64x2.add(
      sums,
      f64x2.sqrt(f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3))),
    );
  }
  return sumLanes(sums);
}
