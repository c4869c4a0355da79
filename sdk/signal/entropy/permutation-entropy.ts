import { log } from "../../../bindings/math.js";
import { allocate, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import {
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  checkSamples,
  type Samples,
} from "../../errors/checks.js";
import { copyInFinite } from "../precision.js";

/** In the order of the kernel's codes. */
export const TIE_RULES = ["none", "any-pair", "near-first"] as const;

export interface PermutationEntropyOptions {
  /** Samples a pattern, 2 to 8. Default 3. */
  order?: number;
  /** Samples between those of a pattern. Default 1. */
  delay?: number;
  /** Divide by the log of the number of classes (the default), or else give bits. */
  normalize?: boolean;
  /** Patterns that are flat within this amplitude form a class of their own. Default: no such class. */
  tieThreshold?: number;
  /** Flat means that any two samples are within the threshold (the default), or all nearer than it to the first. */
  tieRule?: Exclude<(typeof TIE_RULES)[number], "none">;
}

export const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** The entropy in nats of weights w, from Σw and Σ w·ln w. NaN if all are 0. */
export function entropyFrom(sum: number, terms: number): number {
  return sum > 0 ? Math.max(0, log(sum) - terms / sum) : Number.NaN;
}

/**
 * Bandt and Pompe's entropy of ordinal patterns, 0 to 1. Of two equal samples the earlier ranks lower.
 * NaN if a sample is not finite.
 */
export function permutationEntropy(x: Samples, options: PermutationEntropyOptions = {}): number {
  checkOptions(options, ["order", "delay", "normalize", "tieThreshold", "tieRule"]);
  const { order = 3, delay = 1, normalize = true, tieThreshold, tieRule = "any-pair" } = options;
  const span = (checkInteger("order", order, 2, 8) - 1) * checkInteger("delay", delay, 1);
  checkSamples("x", x, span + 1);
  const rule = tieThreshold === undefined ? 0 : TIE_RULES.indexOf(checkChoice("tieRule", tieRule, TIE_RULES));
  const tie = checkNumber("tieThreshold", tieThreshold ?? 0, 0);
  const classes = factorial(order);
  const single = x instanceof Float32Array && order === 3 && !rule;
  const nats = withScratch(() => {
    const input = copyInFinite(x, single ? Float32Array : Float64Array);
    if (!input) return Number.NaN;
    const counts = allocate(8 * (classes + 1));
    kernels().countMotifs(input, 1, 0, x.length - span, +single, order, delay, rule, tie, classes, counts);
    kernels().entropyTerms(counts, 1, 0, classes + 1, 0, counts);
    return entropyFrom(heap()[counts / 8], heap()[counts / 8 + 1]);
  });
  return nats / (normalize ? log(rule ? classes + 1 : classes) : Math.LN2);
}
