// Entropies that count how often short stretches of a signal, its templates, recur.
import { allFinite, standardDeviation } from "../../../bindings/arrays.js";
import { TemplateMatcher } from "../../../bindings/entropy.js";
import { log } from "../../../bindings/math.js";
import { type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { checkInteger, checkNumber, checkOptions, checkSamples, invalid, type Samples } from "../../errors/checks.js";

export interface TemplateOptions {
  /** Samples a template. Default 2. */
  m?: number;
  /** The greatest distance at which two samples match, in the signal's unit. */
  r?: number;
  /** Instead of `r`: that distance in population standard deviations. Default 0.2. */
  rFactor?: number;
}

export const LONGEST_TEMPLATE = 16;

/** Pincus's Φ(m) − Φ(m + 1) for a signal of n samples. */
export function approximateEntropyFrom(sums: Rows, n: number, m: number): number {
  return sums.get(0, 0) / (n - m + 1) - sums.get(0, 1) / (n - m) + log((n - m) / (n - m + 1));
}

/** Richman and Moorman leave out each template's match with itself, and the last template of length m. */
export function sampleEntropyFrom(sums: Rows, n: number, m: number): number {
  const shorter = sums.get(0, 2) - (n - m + 1) - 2 * (sums.get(0, 4) - 1);
  const longer = sums.get(0, 3) - (n - m);
  return longer > 0 ? log(shorter / longer) : Number.NaN;
}

/** Counts the matches in `x` and hands their sums to `formula`. NaN if a sample is not finite. */
export function templateEntropy(x: Samples, options: TemplateOptions, formula: typeof sampleEntropyFrom): number {
  checkOptions(options, ["m", "r", "rFactor"]);
  const m = checkInteger("m", options.m ?? 2, 1, LONGEST_TEMPLATE);
  checkSamples("x", x, m + 1);
  if (options.r !== undefined && options.rFactor !== undefined)
    throw invalid("r", "left out beside rFactor", options.r);
  const factor = checkNumber("rFactor", options.rFactor ?? 0.2, 0);
  if (options.r !== undefined) checkNumber("r", options.r, 0);
  return withScratch(() => {
    const input = rowsOf(x);
    const r = allFinite(input) ? (options.r ?? factor * standardDeviation(input)) : Number.NaN;
    return Number.isFinite(r) ? formula(new TemplateMatcher(m).match(input, r), x.length, m) : Number.NaN;
  });
}

/** Pincus's approximate entropy in nats. Templates match where no samples differ by more than r. */
export function approximateEntropy(x: Samples, options: TemplateOptions = {}): number {
  return templateEntropy(x, options, approximateEntropyFrom);
}

/** Richman and Moorman's sample entropy in nats, matching as `approximateEntropy` does. NaN if nothing recurs. */
export function sampleEntropy(x: Samples, options: TemplateOptions = {}): number {
  return templateEntropy(x, options, sampleEntropyFrom);
}
