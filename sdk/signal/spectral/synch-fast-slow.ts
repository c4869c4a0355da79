import { log10 } from "../../../bindings/math.js";
import { allocate, copyIn, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkChoice, checkNumber, checkOptions, checkSamples, type Samples } from "../../errors/checks.js";
import { partOf } from "../precision.js";
import { loadPlan } from "./fft-plan.js";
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
  const [fast, slow]: number[][] = [[], []];
  for (let a = 1; a < all.end; a++) {
    for (let b = 1; b <= a && 2 * (a + b) <= length; b++) {
      const bin = region === "sum" ? a + b : a;
      if (bin >= all.first && bin < all.end) (bin >= fastFrom ? fast : slow).push(a, b);
    }
  }
  return { bins: Int32Array.from([...fast, ...slow]), count: (fast.length + slow.length) / 2, fast: fast.length / 2 };
}

/** From the address of the summed triple products. NaN if the fast region holds nothing. */
export function fastShare(sums: number, { count, fast }: BinPairs): number {
  const part = kernels().sumModuli(sums, fast);
  return part > 0 ? log10(part / (part + kernels().sumModuli(sums + 16 * fast, count - fast))) : Number.NaN;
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
    const { plan, work } = loadPlan(length, 0);
    const weights = copyIn(taper("blackman", length, true));
    const bins = copyIn(pairs.bins, Int32Array);
    const sums = copyIn(new Float64Array(2 * pairs.count));
    const epochs = allocate(8 * (length + hop));
    for (let start = 0; start + length <= x.length; start += 2 * hop) {
      const second = start + hop + length <= x.length ? hop : 0;
      heap().set(partOf(x, start, start + second + length), epochs / 8);
      kernels().addTripleProducts(epochs, length, second, weights, plan, work, bins, pairs.count, sums);
    }
    return fastShare(sums, pairs);
  });
}
