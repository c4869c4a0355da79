import { allFinite } from "../../../bindings/arrays.js";
import { countPhrases } from "../../../bindings/entropy.js";
import { log } from "../../../bindings/math.js";
import { rowsOf, withScratch } from "../../../bindings/rows.js";
import { checkNumber, checkOptions, checkSamples, type Samples } from "../../errors/checks.js";

export interface LempelZivOptions {
  /** Samples above this are 1 and the others 0. Default: the median. */
  threshold?: number;
  /** Multiply the number of phrases by log₂ N / N (the default), or else give that number. */
  normalize?: boolean;
}

/** What brings the phrases of `n` random bits to about 1. */
export const phraseScale = (n: number): number => log(n) / Math.LN2 / n;

/**
 * Lempel and Ziv's complexity (1976) of the signal as a sequence of bits: near 0 if it repeats itself, about 1 if it
 * is random. NaN if a sample is not finite.
 */
export function lempelZiv(x: Samples, options: LempelZivOptions = {}): number {
  checkOptions(options, ["threshold", "normalize"]);
  checkSamples("x", x, 2);
  const { threshold, normalize = true } = options;
  if (threshold !== undefined) checkNumber("threshold", threshold);
  const phrases = withScratch(() => {
    const input = rowsOf(x);
    return allFinite(input) ? countPhrases(input, threshold) : Number.NaN;
  });
  return normalize ? phrases * phraseScale(x.length) : phrases;
}
