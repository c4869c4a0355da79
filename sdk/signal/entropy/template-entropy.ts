// Entropies that count how often short stretches of a signal, its templates, recur.
import { log } from "../../../bindings/math.js";
import { allocate, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkInteger, checkNumber, checkOptions, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { copyInFinite } from "../precision.js";

export interface TemplateOptions {
  /** Samples a template. Default 2. */
  m?: number;
  /** The greatest distance at which two samples match, in the signal's unit. */
  r?: number;
  /** Instead of `r`: that distance in population standard deviations. Default 0.2. */
  rFactor?: number;
}

/** What kernels/entropy/templates.ts writes: Σ ln c and Σ c, each for lengths m and m + 1, and c of the last template. */
export type MatchSums = ArrayLike<number>;
export const MATCH_SUMS = 5;
export const LONGEST_TEMPLATE = 16;

/** Pincus's Φ(m) − Φ(m + 1) for a signal of n samples. */
export function approximateEntropyFrom(sums: MatchSums, at: number, n: number, m: number): number {
  return sums[at] / (n - m + 1) - sums[at + 1] / (n - m) + log((n - m) / (n - m + 1));
}

/** Richman and Moorman leave out each template's match with itself, and the last template of length m. */
export function sampleEntropyFrom(sums: MatchSums, at: number, n: number, m: number): number {
  const shorter = sums[at + 2] - (n - m + 1) - 2 * (sums[at + 4] - 1);
  const longer = sums[at + 3] - (n - m);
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
    const input = copyInFinite(x);
    const r = input ? (options.r ?? factor * kernels().standardDeviation(input, x.length)) : Number.NaN;
    if (!Number.isFinite(r)) return Number.NaN;
    const sums = allocate(8 * MATCH_SUMS);
    kernels().matchTemplates(input, x.length, m, r, allocate(kernels().templateWorkBytes(x.length, m) >>> 0), sums);
    return formula(heap(), sums / 8, x.length, m);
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
