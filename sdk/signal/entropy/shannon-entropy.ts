import { allFinite, rowExtremes } from "../../../bindings/arrays.js";
import { entropiesOf, entropyTerms, histograms, NORMALISED } from "../../../bindings/entropy.js";
import { rowsOf, withScratch } from "../../../bindings/rows.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";

export interface ShannonEntropyOptions {
  /** Default: one for every 50 samples, and at least 2. */
  bins?: number;
  /**
   * Bins of this fixed width, side by side around 0; the outer two take all that lies beyond. The result then grows
   * with the amplitude. Default: the bins span the signal's own range, and the amplitude does not matter.
   */
  binWidth?: number;
}

/** The entropy of the amplitude histogram over the log of its number of bins, 0 to 1. NaN if a sample is not finite. */
export function shannonEntropy(x: Samples, options: ShannonEntropyOptions = {}): number {
  checkOptions(options, ["bins", "binWidth"]);
  checkSamples("x", x, 2);
  const bins = checkInteger("bins", options.bins ?? Math.max(2, Math.round(0.02 * x.length)), 2, 1e7);
  const fixed = options.binWidth === undefined ? 0 : checkPositive("binWidth", options.binWidth);
  return withScratch(() => {
    const input = rowsOf(x);
    if (!allFinite(input)) return Number.NaN;
    const [least, greatest] = rowExtremes(input).view();
    if (least === greatest) return 0;
    const counts = histograms(input, fixed ? (-fixed * bins) / 2 : least, fixed || (greatest - least) / bins, bins);
    return entropiesOf(entropyTerms(counts), NORMALISED).get(0);
  });
}
