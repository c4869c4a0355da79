import { allocate, copyIn, copyOut, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { partOf } from "../precision.js";
import { loadPlan } from "./fft-plan.js";
import { slepianTapers } from "./slepian.js";
import { type TaperName, taper } from "./tapers.js";

export interface CoherenceOptions {
  sampleRate: number;
  /** Samples a segment. Segments overlap by half. */
  segmentLength: number;
  /** Default: `hann`. */
  window?: TaperName;
  /** Instead of `window`: use the 2·TW − 1 Slepian tapers of this TW. */
  timeBandwidth?: number;
}

/** Values a bin, as kernels/spectral/cross-spectrum.ts writes them. */
export const CROSS_TERMS = 4;

/** |Sxy|² / (Sxx · Syy) of the bin whose terms begin at `at`. */
export function squaredCoherence(terms: Float64Array, at: number): number {
  return Math.min(1, (terms[at + 2] * terms[at + 2] + terms[at + 3] * terms[at + 3]) / (terms[at] * terms[at + 1]));
}

/**
 * The magnitude-squared coherence of two signals, 0 to 1, as `scipy.signal.coherence` gives it. Unrelated signals
 * give about 1 over the number of spectra averaged, so at least two are needed.
 */
export function coherence(
  x: Samples,
  y: Samples,
  options: CoherenceOptions,
): { frequencies: Float64Array; coherence: Float64Array } {
  checkOptions(options, ["sampleRate", "segmentLength", "window", "timeBandwidth"]);
  const { window, timeBandwidth } = options;
  const sampleRate = checkPositive("sampleRate", options.sampleRate);
  const length = checkInteger("segmentLength", options.segmentLength, 4);
  const hop = Math.ceil(length / 2);
  checkSamples("x", x, length);
  checkSamples("y", y);
  if (y.length !== x.length) throw invalid("y.length", `x.length (${x.length})`, y.length);
  if (window && timeBandwidth !== undefined) throw invalid("window", "left out beside timeBandwidth", window);
  const tapers = timeBandwidth === undefined ? [taper(window ?? "hann", length)] : slepianTapers(length, timeBandwidth);
  if (tapers.length === 1) checkSamples("x", x, length + hop);

  const bins = Math.floor(length / 2) + 1;
  const terms = withScratch(() => {
    const { plan, work } = loadPlan(length, 0);
    const weights = tapers.map((values) => copyIn(values));
    const [first, second] = [allocate(8 * length), allocate(8 * length)];
    const sums = copyIn(new Float64Array(CROSS_TERMS * bins));
    for (let start = 0; start + length <= x.length; start += hop) {
      heap().set(partOf(x, start, start + length), first / 8);
      heap().set(partOf(y, start, start + length), second / 8);
      for (const address of weights) kernels().addCrossSpectrum(first, second, length, address, plan, work, bins, sums);
    }
    return copyOut(sums, CROSS_TERMS * bins);
  });
  const frequencies = Float64Array.from({ length: bins }, (_, k) => (k * sampleRate) / length);
  return { frequencies, coherence: frequencies.map((_, k) => squaredCoherence(terms, CROSS_TERMS * k)) };
}
