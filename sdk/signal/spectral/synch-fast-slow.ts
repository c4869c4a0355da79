import { log10 } from "../../../bindings/math.js";
import { newRows, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { type BinRuns, rowOfBins } from "../../../bindings/spectral.js";
import { anyFft, loadBispectrum } from "../../../bindings/transforms.js";
import { checkChoice, checkNumber, checkOptions, checkSamples, type Samples } from "../../errors/checks.js";
import { binsOf } from "./spectrum.js";
import { taper } from "./tapers.js";

/** What must lie in a band for a pair f₁ ≥ f₂ to count: f₁ + f₂, or f₁ alone. The sources leave it open. */
export const BISPECTRAL_REGIONS = ["sum", "larger"] as const;
export type BispectralRegion = (typeof BISPECTRAL_REGIONS)[number];

export const EPOCH_SECONDS = 2;

/** The pairs of bins of 40-47 Hz, and those of the rest of 1-47 Hz. */
export function bispectralRegions(length: number, sampleRate: number, region: BispectralRegion): BinRuns[] {
  const all = binsOf([1, 47], sampleRate / length, true);
  const fastFrom = binsOf([40, 47], sampleRate / length, true).first;
  const runsWithin = (first: number, end: number): BinRuns => {
    const runs: number[] = [];
    for (let a = region === "sum" ? 1 : first; a < end; a++) {
      const least = region === "sum" ? Math.max(1, first - a) : 1;
      const greatest = Math.min(a, Math.floor(length / 2) - a, region === "sum" ? end - 1 - a : a);
      if (least <= greatest) runs.push(a, least, greatest - least + 1);
    }
    return Int32Array.from(runs);
  };
  return [runsWithin(fastFrom, all.end), runsWithin(all.first, fastFrom)];
}

/** From the two regions' summed moduli. NaN if the fast one holds nothing, or the sums overflow. */
export const fastShare = (fast: number, slow: number): number =>
  fast > 0 && slow < Infinity ? log10(fast / (fast + slow)) : Number.NaN;

/**
 * log₁₀ of the bispectrum's sum over 40-47 Hz, over its sum over 1-47 Hz (Miller's sign: at most 0), from 2 s Blackman
 * epochs that overlap by three quarters. `region` is `sum` by default. NaN if a sample is not finite.
 */
export function synchFastSlow(x: Samples, options: { sampleRate: number; region?: BispectralRegion }): number {
  checkOptions(options, ["sampleRate", "region"]);
  const sampleRate = checkNumber("sampleRate", options.sampleRate, 96, 1e5);
  const length = Math.round(EPOCH_SECONDS * sampleRate);
  const hop = Math.round(length / 4);
  checkSamples("x", x, length);
  const region = checkChoice("region", options.region ?? "sum", BISPECTRAL_REGIONS);
  return withScratch(() => {
    const transform = anyFft(taper("blackman", length, true));
    const [fast, slow] = bispectralRegions(length, sampleRate, region).map((runs) => loadBispectrum(length, runs));
    const epoch = newRows(1, length);
    const bins = newRows(1, rowOfBins(length));
    for (let start = 0; start + length <= x.length; start += hop) {
      epoch.view().set(partOf(x, start, start + length));
      fast.add(transform(epoch, bins));
      slow.add(bins);
    }
    return fastShare(fast.sumOfModuli(), slow.sumOfModuli());
  });
}
