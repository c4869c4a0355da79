// What the fitted state models compare: a distribution for each window, which sums to 1.

import { histograms } from "../../../bindings/entropy.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { emptyUnlessClean, windowSum } from "../../engine/windows.js";
import { burgSpectra } from "../spectrum/stages/burg.js";
import { BINS } from "../spectrum/stages/periodogram.js";
import { withinBand } from "../spectrum/stages/usable-band.js";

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

function windowHistograms(signal: Signal, window: number, binWidth: number): Series {
  const bins = FEATURE_LENGTHS.histogram;
  const key = `histogram ${binWidth}`;
  const bySecond = signal.derive(key, bins, () => (out) => {
    emptyUnlessClean(signal.clean, 1, histograms(signal.samples, (-binWidth * bins) / 2, binWidth, bins, out));
  });
  return windowSum(signal, key, bySecond, { rows: window });
}

export function featureSeries(signal: Signal, { feature, window, binWidth = 0 }: Feature): Series {
  const length = FEATURE_LENGTHS[feature];
  return signal.derive(`feature ${feature} ${window} ${binWidth}`, length, () => {
    const isSpectrum = feature === "spectrum";
    const source = isSpectrum
      ? withinBand(signal, "feature spectrum", { hertz: 40, window, width: BINS }, () =>
          burgSpectra(signal, window, BURG_ORDER),
        )
      : windowHistograms(signal, window, binWidth);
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

/** The sum of the absolute differences between a reference and the values. */
export function distance(reference: readonly number[], values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < reference.length; k++) sum += Math.abs(values[k] - reference[k]);
  return sum;
}
