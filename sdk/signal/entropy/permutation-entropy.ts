import { entropiesOf, entropyTerms, factorial, motifsOf, TIE_RULES } from "../../../bindings/entropy.js";
import { log } from "../../../bindings/math.js";
import { withScratch } from "../../../bindings/rows.js";
import {
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  checkSamples,
  type Samples,
} from "../../errors/checks.js";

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

/**
 * Bandt and Pompe's entropy of ordinal patterns, 0 to 1. Of two equal samples the earlier ranks lower.
 * NaN if a sample is not finite.
 */
export function permutationEntropy(x: Samples, options: PermutationEntropyOptions = {}): number {
  checkOptions(options, ["order", "delay", "normalize", "tieThreshold", "tieRule"]);
  const { order = 3, delay = 1, normalize = true, tieThreshold, tieRule = "any-pair" } = options;
  const span = (checkInteger("order", order, 2, 8) - 1) * checkInteger("delay", delay, 1);
  checkSamples("x", x, span + 1);
  const rule = {
    order,
    delay,
    tieRule: tieThreshold === undefined ? "none" : checkChoice("tieRule", tieRule, TIE_RULES),
    tieThreshold: checkNumber("tieThreshold", tieThreshold ?? 0, 0),
  };
  const greatest = normalize ? log(factorial(order) + +(rule.tieRule !== "none")) : Math.LN2;
  return withScratch(() => {
    const counts = motifsOf(x, rule);
    return counts ? entropiesOf(entropyTerms(counts), greatest).get(0) : Number.NaN;
  });
}
