import { standardDeviation } from "../../../bindings/arrays.js";
import { log } from "../../../bindings/math.js";
import { type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { checkNumber, checkOptions, checkSamples, type Samples } from "../../errors/checks.js";
import { type TemplateOptions, templateEntropy } from "./template-entropy.js";

/** Multiplying by this gives the number just below, which turns the kernel's ≤ r into < r. */
export const JUST_BELOW = 1 - Number.EPSILON / 2;

/** ln of the mean share of matches at length m, over that at m + 1, for a signal of n samples. */
export function ratioEntropyFrom(sums: Rows, n: number, m: number): number {
  const fewer = (n - m) / (n - m + 1);
  return log((sums.get(0, 2) / sums.get(0, 3)) * fewer * fewer);
}

/**
 * Approximate entropy in its ratio-of-means form, in nats: the shares of matching templates are averaged before the
 * logarithm, not after it as in Pincus's, and samples match where they are nearer than r. NaN where r is 0.
 */
export function ratioOfMeansEntropy(x: Samples, options: TemplateOptions = {}): number {
  checkOptions(options, ["m", "r", "rFactor"]);
  checkSamples("x", x, 2);
  const { m, r, rFactor } = options;
  const deviation = withScratch(() => standardDeviation(rowsOf(x)));
  const distance = r === undefined ? checkNumber("rFactor", rFactor ?? 0.2, 0) * deviation : checkNumber("r", r, 0);
  if (!(distance > 0 && distance < Infinity)) return Number.NaN;
  const strict = { m, r: distance * JUST_BELOW, rFactor: r === undefined ? undefined : rFactor };
  return templateEntropy(x, strict, ratioEntropyFrom);
}
