// What the fitted state models compare: a distribution for each window, which sums to 1.
import { allocate, heap } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { windowSum } from "../../engine/windows.js";
import { burgSpectra } from "../spectrum/stages/burg.js";
import { reaches } from "../spectrum/stages/periodogram.js";

export const FEATURES = ["spectrum", "histogram"] as const;

export interface Feature {
  feature: (typeof FEATURES)[number];
  /** In whole seconds. */
  window: number;
  /** Of the histogram, in µV. */
  binWidth?: number;
}

/** Burg's spectrum from 0.5 to 40 Hz, and the study's 50 bins of amplitude around 0. */
export const FEATURE_LENGTHS = { spectrum: 80, histogram: 50 };
const BURG_ORDER = 16;

function histograms(signal: Signal, window: number, binWidth: number): Series {
  const bins = FEATURE_LENGTHS.histogram;
  const key = `histogram ${binWidth}`;
  const bySecond = signal.derive(key, bins, () => (out, count) => {
    const samples = signal.samples.load();
    const counts = allocate(8 * bins * count);
    for (let row = 0, at = counts / 8; row < count; row++, at += bins) {
      heap().fill(signal.clean.get(row) ? 0 : Number.NaN, at, at + bins);
      kernels().addToHistogram(samples + 8 * RATE * row, RATE, (-binWidth * bins) / 2, binWidth, bins, 1, 8 * at);
    }
    out.store(counts);
  });
  return windowSum(signal, key, bySecond, { rows: window });
}

export function featureSeries(signal: Signal, { feature, window, binWidth = 0 }: Feature): Series {
  const length = FEATURE_LENGTHS[feature];
  return signal.derive(`feature ${feature} ${window} ${binWidth}`, length, () => {
    const isSpectrum = feature === "spectrum";
    if (isSpectrum && !reaches(signal, 40)) return (out) => out.rows().fill(Number.NaN);
    const source = isSpectrum ? burgSpectra(signal, window, BURG_ORDER) : histograms(signal, window, binWidth);
    const first = isSpectrum ? 1 : 0;
    return (out, count) => {
      for (let row = 0; row < count; row++) {
        let sum = 0;
        for (let k = 0; k < length; k++) sum += source.get(row, first + k);
        for (let k = 0; k < length; k++) out.set(row, k, source.get(row, first + k) / sum);
      }
    };
  });
}

/** The sum of the absolute differences between a reference and the values from `at` on. */
export function distance(reference: readonly number[], values: ArrayLike<number>, at: number): number {
  let sum = 0;
  for (let k = 0; k < reference.length; k++) sum += Math.abs(values[at + k] - reference[k]);
  return sum;
}
