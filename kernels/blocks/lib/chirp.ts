// Bluestein's method: with the chirp c[j] = exp(−iπj²/n), bin k is c[k] · Σ x[j]·c[j] · c*[k − j], a convolution that
// may be padded to a smooth length. Its real and imaginary parts go through the real FFT one by one. The plan is
//
//   | passes of the padded length | bins of the real part of c* | of its imaginary part | c |
import { add, mul, roundUp, sub } from "../../lib/lanes";
import { partBytes } from "../../spectral/lib/bins";
import { prepared } from "../../spectral/lib/passes";
import { invertBins, multiplyBins } from "./inverse";
import { passWorkBytes, planPasses, runPasses } from "./mixed-radix";
import { storeBin } from "./prime-lanes";

/** Only half the bins are wanted, so 1.5 times the length keeps them clear of what wraps around. */
function paddedOf(n: usize): usize {
  const least = n + (n >> 1) + 1;
  const eighth = usize(1) << (29 - clz<usize>(least));
  return eighth * (least <= 5 * eighth ? 5 : least <= 6 * eighth ? 6 : 8);
}

/** Room for the bins of the padded length, or for its samples. */
function rowBytes<T>(n: usize): usize {
  return roundUp(2 * partBytes<T>(paddedOf(n)));
}

export function chirpPlanBytes<T>(n: usize): usize {
  return planPasses<T>(paddedOf(n), 0) + 2 * rowBytes<T>(n) + roundUp(2 * n * sizeof<T>());
}

export function chirpWorkBytes<T>(n: usize): usize {
  return 4 * rowBytes<T>(n) + passWorkBytes<T>(paddedOf(n));
}

export function planChirp<T>(n: usize, plan: usize): void {
  const padded = paddedOf(n);
  const real = planPasses<T>(padded, plan);
  const imaginary = real + rowBytes<T>(n);
  const chirp = imaginary + rowBytes<T>(n);
  const work = plan + chirpPlanBytes<T>(n);
  memory.fill(real, 0, chirp - real);
  for (let j: usize = 0; j < n; j++) {
    const angle = (Math.PI * f64((u64(j) * u64(j)) % u64(2 * n))) / f64(n);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    store<T>(chirp + j * sizeof<T>(), cos as T);
    store<T>(chirp + (n + j) * sizeof<T>(), -sin as T);
    for (let side = 0; side < (j <= n >> 1 ? 2 : 1); side++) {
      const place = (side ? j : (padded - j) % padded) * sizeof<T>();
      store<T>(real + place, (cos / f64(padded)) as T);
      store<T>(imaginary + place, (sin / f64(padded)) as T);
    }
  }
  for (let row = real; row < chirp; row += rowBytes<T>(n)) runPasses<T>(row, padded, 0 as T, 0, plan, work, row);
}

/** As `runPasses`. */
export function runChirp<T>(
  x: usize,
  n: usize,
  mean: T,
  taper: usize,
  plan: usize,
  work: usize,
  out: usize,
  powers: bool,
): void {
  const padded = paddedOf(n);
  const row = rowBytes<T>(n);
  const bytes = n * sizeof<T>();
  const kernel = planPasses<T>(padded, 0) + plan;
  const chirp = kernel + 2 * row;
  const re = work;
  const im = re + row;
  const first = im + row;
  const second = first + row;
  const passes = second + row;
  for (let i: usize = 0; i < bytes; i += 16) {
    const value = inline.always(prepared<T>(x + i, v128.splat<T>(mean), taper + i, taper !== 0));
    v128.store(re + i, mul<T>(value, v128.load(chirp + i)));
    v128.store(im + i, mul<T>(value, v128.load(chirp + bytes + i)));
  }
  for (let part = re; part <= im; part += row) {
    memory.fill(part + bytes, 0, row - bytes);
    runPasses<T>(part, padded, 0 as T, 0, plan, passes, part);
  }
  multiplyBins<T>(re, kernel + row, padded, first);
  multiplyBins<T>(im, kernel + row, padded, second);
  for (let part = re; part <= im; part += row) multiplyBins<T>(part, kernel, padded, part);
  for (let i: usize = 0; i < row; i += 16) {
    v128.store(re + i, sub<T>(v128.load(re + i), v128.load(second + i)));
    v128.store(im + i, add<T>(v128.load(im + i), v128.load(first + i)));
  }
  invertBins<T>(re, padded, plan, passes, first);
  invertBins<T>(im, padded, plan, passes, second);
  for (let k: usize = 0, i: usize = 0; k <= n >> 1; k++, i += sizeof<T>()) {
    const cos = load<T>(chirp + i);
    const sin = load<T>(chirp + bytes + i);
    const real = load<T>(first + i) * cos - load<T>(second + i) * sin;
    storeBin<T>(out, n, k, real as T, (load<T>(first + i) * sin + load<T>(second + i) * cos) as T, powers);
  }
}
