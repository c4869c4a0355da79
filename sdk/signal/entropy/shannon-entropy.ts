import { log } from "../../../bindings/math.js";
import { allocate, copyIn, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
import { copyInFinite } from "../precision.js";
import { entropyFrom } from "./permutation-entropy.js";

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
    const input = copyInFinite(x);
    if (!input) return Number.NaN;
    const counts = copyIn(new Float64Array(bins));
    const out = allocate(24);
    kernels().rowExtremes(input, 1, 0, x.length, out);
    const [least, greatest] = heap().subarray(out / 8);
    if (least === greatest) return 0;
    const [start, width] = fixed ? [(-fixed * bins) / 2, fixed] : [least, (greatest - least) / bins];
    const even = x.length - (x.length % 2);
    kernels().addToHistogram(input, even, start, width, bins, 1, counts);
    if (even < x.length) kernels().addToHistogram(copyIn([x[even], x[even]]), 2, start, width, bins, 0.5, counts);
    kernels().entropyTerms(counts, 1, 0, bins, 0, out);
    return entropyFrom(heap()[out / 8], heap()[out / 8 + 1]) / log(bins);
  });
}
