import { BATCH_SAMPLES } from "../../../bindings/filter.js";
import { newRows, type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { addCrossSpectra, CROSS_TERMS } from "../../../bindings/spectral.js";
import { anyFft } from "../../../bindings/transforms.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../../errors/checks.js";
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

/** |Sxy|² / (Sxx · Syy) of one bin in a row of cross spectra. */
export function squaredCoherence(spectra: Rows, row: number, bin: number): number {
  const term = (index: number): number => spectra.get(row, CROSS_TERMS * bin + index);
  return Math.min(1, (term(2) * term(2) + term(3) * term(3)) / (term(0) * term(1)));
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
  const frequencies = Float64Array.from({ length: bins }, (_, k) => (k * sampleRate) / length);
  return withScratch(() => {
    const sums = newRows(1, CROSS_TERMS * bins).fill(0);
    const segments = Math.floor((x.length - length) / hop) + 1;
    const batch = Math.ceil(Math.max(BATCH_SAMPLES, 4 * length) / hop);
    for (let done = 0; done < segments; done += batch) {
      const count = Math.min(batch, segments - done);
      const segmentsOf = (signal: Samples): Rows =>
        rowsOf(partOf(signal, done * hop, (done + count - 1) * hop + length))
          .frames(length, hop)
          .slice(0, count);
      withScratch(() => {
        const first = segmentsOf(x);
        const second = segmentsOf(y);
        for (const weights of tapers) addCrossSpectra(first, second, weights, sums, anyFft);
      });
    }
    return { frequencies, coherence: frequencies.map((_, k) => squaredCoherence(sums, 0, k)) };
  });
}
