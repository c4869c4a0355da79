import { checkInteger, checkOptions, type Samples } from "../errors/checks.js";
import { createRandom, MAX_SEED } from "../signal/random.js";
import { rfft } from "../signal/spectral/rfft.js";
import { checkFinite } from "./check.js";

/** Returns a function that gives another surrogate of `x` at each call. */
export function createSurrogates(x: Float64Array, seed: number): () => Float64Array {
  const random = createRandom(seed);
  const { real, imag } = rfft(x);
  const n = x.length;
  // The Hartley transform, real minus imaginary part, is its own inverse, so the forward FFT serves both ways.
  const hartley = new Float64Array(n);
  hartley[0] = real[0];
  if (n % 2 === 0) hartley[n / 2] = real[n / 2];
  return () => {
    for (let k = 1; 2 * k < n; ) {
      // A point drawn evenly from a disc has an even angle, and needs no sine.
      const u = random() - 0.5;
      const v = random() - 0.5;
      const square = u * u + v * v;
      if (square > 0.25 || square === 0) continue;
      const scale = Math.sqrt((real[k] * real[k] + imag[k] * imag[k]) / square);
      hartley[k] = scale * (u - v);
      hartley[n - k++] = scale * (u + v);
    }
    const back = rfft(hartley);
    const out = new Float64Array(n);
    for (let i = 0; 2 * i <= n; i++) {
      out[(n - i) % n] = (back.real[i] + back.imag[i]) / n;
      out[i] = (back.real[i] - back.imag[i]) / n;
    }
    return out;
  };
}

/** A signal with the amplitude spectrum of `x` and random phases, and so with no wave shape of its own. */
export function phaseRandomise(x: Samples, options: { seed?: number } = {}): Float64Array {
  checkOptions(options, ["seed"]);
  checkFinite("x", x, 1);
  return createSurrogates(Float64Array.from(x), checkInteger("seed", options.seed ?? 1, 0, MAX_SEED))();
}
