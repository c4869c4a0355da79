import { log10 } from "../../../bindings/math.js";
import { newRows, type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { addTripleProducts, sumModuli } from "../../../bindings/spectral.js";
import { checkChoice, checkNumber, checkOptions, checkSamples, type Samples } from "../../errors/checks.js";
import { binsOf } from "./spectrum.js";
import { taper } from "./tapers.js";

/** What must lie in a band for a pair f₁ ≥ f₂ to count: f₁ + f₂, or f₁ alone. The sources leave it open. */
export const BISPECTRAL_REGIONS = ["sum", "larger"] as const;
export type BispectralRegion = (typeof BISPECTRAL_REGIONS)[number];

export const EPOCH_SECONDS = 2;

/** The bins (a, b) of the 1-47 Hz region, those of 40-47 Hz first. */
export interface BinPairs {
  bins: Int32Array;
  count: number;
  fast: number;
}

export function binPairs(length: number, sampleRate: number, region: BispectralRegion): BinPairs {
  const all = binsOf([1, 47], sampleRate / length, true);
  const fastFrom = binsOf([40, 47], sampleRate / length, true).first;
  const fast: number[] = [];
  const slow: number[] = [];
  for (let a = 1; a < all.end; a++) {
    for (let b = 1; b <= a && 2 * (a + b) <= length; b++) {
      const bin = region === "sum" ? a + b : a;
      if (bin >= all.first && bin < all.end) (bin >= fastFrom ? fast : slow).push(a, b);
    }
  }
  return { bins: Int32Array.from([...fast, ...slow]), count: (fast.length + slow.length) / 2, fast: fast.length / 2 };
}

/** From a row of summed triple products. NaN if the fast region holds nothing. */
export function fastShare(sums: Rows, { count, fast }: BinPairs): number {
  const part = sumModuli(sums.columns(0, 2 * fast));
  return part > 0 ? log10(part / (part + sumModuli(sums.columns(2 * fast, 2 * (count - fast))))) : Number.NaN;
}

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
  const pairs = binPairs(length, sampleRate, checkChoice("region", options.region ?? "sum", BISPECTRAL_REGIONS));
  return withScratch(() => {
    const sums = newRows(1, 2 * pairs.count).fill(0);
    for (let start = 0; start + length <= x.length; start += 2 * hop) {
      const epochs = partOf(x, start, start + length + (start + hop + length <= x.length ? hop : 0));
      withScratch(() => addTripleProducts(rowsOf(epochs), taper("blackman", length, true), pairs.bins, sums));
    }
    return fastShare(sums, pairs);
  });
}
