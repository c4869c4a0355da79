import { SectionFilter } from "../../../bindings/filter.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { butterworth } from "./butterworth.js";

export interface AnimalPreprocessingOptions {
  sampleRate: number;
  /** The low-pass filter's edge in Hz. Default 40. */
  cutoff?: number;
  /** Keep every so-manyth sample. Default: the most that leaves 125 Hz or more, which is 4 at the study's 500 Hz. */
  decimation?: number;
}

/** The mean, and the greatest distance from it. */
function spanOf(x: Float64Array): { mean: number; scale: number } {
  let sum = 0;
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < x.length; i++) {
    sum += x[i];
    if (x[i] < least) least = x[i];
    if (x[i] > greatest) greatest = x[i];
  }
  const mean = sum / x.length;
  return { mean, scale: Math.max(greatest - mean, mean - least) };
}

/**
 * The animal study's preprocessing of a whole channel: an eighth-order Butterworth low-pass, the mean removed,
 * division by the greatest magnitude, and decimation. The result lies within ±1; times `scale` it has its unit back.
 */
export function animalPreprocessing(
  x: Samples,
  options: AnimalPreprocessingOptions,
): { samples: Float64Array; sampleRate: number; scale: number } {
  checkOptions(options, ["sampleRate", "cutoff", "decimation"]);
  checkSamples("x", x, 1);
  const sampleRate = checkPositive("sampleRate", options.sampleRate);
  const cutoff = checkPositive("cutoff", options.cutoff ?? 40);
  const filter = new SectionFilter(butterworth({ order: 8, sampleRate, lowpass: cutoff }));
  const most = Math.floor(sampleRate / (2 * cutoff));
  const usual = Math.max(1, Math.min(most, Math.floor(sampleRate / 125)));
  const decimation = checkInteger("decimation", options.decimation ?? usual, 1, most);
  // Measured from the first sample, an offset starts no ringing, which would be taken for the greatest value.
  const filtered = new Float64Array(x);
  const [first] = filtered;
  for (let i = 0; i < filtered.length; i++) {
    if (!Number.isFinite(x[i])) throw invalid(`x[${i}]`, "finite (pass the stretches between gaps one by one)", x[i]);
    filtered[i] -= first;
  }
  const { mean, scale } = spanOf(filter.run(filtered, filtered));
  const samples = new Float64Array(Math.ceil(x.length / decimation));
  for (let i = 0; i < samples.length; i++) samples[i] = (filtered[i * decimation] - mean) / (scale || 1);
  return { samples, sampleRate: sampleRate / decimation, scale };
}
