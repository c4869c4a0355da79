// What a circular convolution of real signals needs beside the FFT, for a length that is a multiple of eight.
import { add, mul, sub } from "../../lib/lanes";
import { partBytes } from "../../spectral/lib/bins";
import { reversed } from "../../spectral/lib/passes";
import { runPasses } from "./mixed-radix";

/** The Hartley transform: real less imaginary part of every bin, the mirrored ones too. Writes one value past `n`. */
function unfold<T>(bins: usize, n: usize, out: usize): void {
  const part = partBytes<T>(n);
  const middle = (n >> 1) * sizeof<T>();
  let mirror = out + (n + 1) * sizeof<T>() - 16;
  for (let i: usize = 0; i < middle; i += 16, mirror -= 16) {
    const re = v128.load(bins + i);
    const im = v128.load(bins + i + part);
    v128.store(out + i, sub<T>(re, im));
    v128.store(mirror, reversed<T>(add<T>(re, im)));
  }
  store<T>(out + middle, load<T>(bins + middle));
}

/** `out` may be `a`. */
export function multiplyBins<T>(a: usize, b: usize, n: usize, out: usize): void {
  const part = partBytes<T>(n);
  for (let i: usize = 0; i < part; i += 16) {
    const ar = v128.load(a + i);
    const ai = v128.load(a + i + part);
    const br = v128.load(b + i);
    const bi = v128.load(b + i + part);
    v128.store(out + i, sub<T>(mul<T>(ar, br), mul<T>(ai, bi)));
    v128.store(out + i + part, add<T>(mul<T>(ar, bi), mul<T>(ai, br)));
  }
}

/**
 * Writes `n` times the signal that has these bins, and one value more, and spoils the bins. The Hartley transform is
 * its own inverse, so the forward FFT serves both ways.
 */
export function invertBins<T>(bins: usize, n: usize, plan: usize, work: usize, out: usize): void {
  unfold<T>(bins, n, out);
  runPasses<T>(out, n, 0 as T, 0, plan, work, bins);
  unfold<T>(bins, n, out);
}
