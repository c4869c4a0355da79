import { allFinite, rowExtremes, sumRows } from "../../../bindings/arrays.js";
import { BATCH_SAMPLES, SectionFilter } from "../../../bindings/filter.js";
import { type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { butterworth } from "./butterworth.js";

export interface AnimalPreprocessingOptions {
  sampleRate: number;
  /** The low-pass filter's edge in Hz. Default 40. */
  cutoff?: number;
  /** Keep every so-manyth sample. Default: the most that leaves 125 Hz or more, which is 4 at the study's 500 Hz. */
  decimation?: number;
}

/** Filters one batch, which starts at sample `first`, less the very first. */
function filterBatch(x: Samples, first: number, filter: SectionFilter): Rows {
  const batch = rowsOf(partOf(x, first, first + BATCH_SAMPLES));
  if (!allFinite(batch)) {
    const gap = x.findIndex((value) => !Number.isFinite(value));
    throw invalid(`x[${gap}]`, "finite (pass the stretches between gaps one by one)", x[gap]);
  }
  // Measured from the first sample, an offset starts no ringing, which would be taken for the greatest value.
  const level = x[0];
  for (let i = 0, values = batch.view(); i < values.length; i++) values[i] -= level;
  return filter.filter(batch);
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

  const samples = new Float64Array(Math.ceil(x.length / decimation));
  let sum = 0;
  let least = Infinity;
  let greatest = -Infinity;
  for (let first = 0; first < x.length; first += BATCH_SAMPLES) {
    withScratch(() => {
      const batch = filterBatch(x, first, filter);
      const extremes = rowExtremes(batch);
      least = Math.min(least, extremes.get(0, 0));
      greatest = Math.max(greatest, extremes.get(0, 1));
      sum += sumRows(batch).get(0);
      for (let i = Math.ceil(first / decimation); i * decimation < first + batch.width; i++) {
        samples[i] = batch.get(0, i * decimation - first);
      }
    });
  }
  const mean = sum / x.length;
  const scale = Math.max(greatest - mean, mean - least);
  for (let i = 0; i < samples.length; i++) samples[i] = (samples[i] - mean) / (scale || 1);
  return { samples, sampleRate: sampleRate / decimation, scale };
}
