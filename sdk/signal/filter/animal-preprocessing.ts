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
  const gap = x.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) throw invalid(`x[${gap}]`, "finite (pass the stretches between gaps one by one)", x[gap]);

  // Measured from the first sample, an offset starts no ringing, which would be taken for the greatest value.
  const filtered = filter.run(Float64Array.from(x, (value) => value - x[0]));
  const mean = filtered.reduce((sum, value) => sum + value, 0) / x.length;
  const scale = filtered.reduce((greatest, value) => Math.max(greatest, Math.abs(value - mean)), 0);
  const length = Math.ceil(x.length / decimation);
  const samples = Float64Array.from({ length }, (_, i) => (filtered[i * decimation] - mean) / (scale || 1));
  return { samples, sampleRate: sampleRate / decimation, scale };
}
