// openibis works in epochs half a second apart, so each row holds two. The row at t s ends with epoch 2t − 10.

import { decimalLogs, rowExtremes, scaleRows, sumRows } from "../../../../bindings/arrays.js";
import { detrendRows } from "../../../../bindings/filter.js";
import { log10 } from "../../../../bindings/math.js";
import type { Rows } from "../../../../bindings/rows.js";
import { hasKComplex, periodograms } from "../../../../bindings/spectral.js";
import { filtered } from "../../../engine/filtered.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { allClean } from "../../../engine/windows.js";
import { densityScale, taper } from "../../../signal/spectral/tapers.js";
import { ramp } from "./mixing.js";

const HOP = RATE / 2;
const SEGMENT = 2 * RATE;
/** Where a row's first epoch has its suppression test and its spectrum, in samples before the row's second. */
const TEST_LEAD = 160;
const SPECTRUM_LEAD = 320;
const FIRST_SECOND = 6;
const QUIET_MICROVOLTS = 5;

/** The values of an epoch, in dB: the share of 40-47 Hz, the mean levels of 30-47 and 0.5-4 Hz, each bin of 11-20 Hz. */
export const SHARE = 0;
export const FAST = 1;
export const SLOW = 2;
export const MIDDLE = 3;
export const EPOCH_WIDTH = 22;

/** 1 where a second of samples stays near its own straight line, else 0. NaN where that is not clean. */
export function suppressedEpochs(signal: Signal): Series {
  return signal.everySecond.derive("openibis suppression", 2, () => {
    const samples = signal.samples.keep(2);
    const clean = signal.clean.keep(2);
    return (out, count) => {
      const residues = rowExtremes(detrendRows(samples.frames(RATE, HOP, TEST_LEAD)));
      for (let epoch = 0; epoch < 2 * count; epoch++) {
        const row = epoch >> 1;
        const known = signal.elapsed + row + 1 >= FIRST_SECOND && allClean(clean, row - 1 + (epoch & 1), 2);
        const quiet = +(Math.max(-residues.get(epoch, 0), residues.get(epoch, 1)) <= QUIET_MICROVOLTS);
        out.set(0, epoch, known ? quiet : Number.NaN);
      }
    };
  });
}

/** What lies under 6 Hz counts for less in an epoch with a K-complex. */
function dampSlowBins(spectra: Rows, epoch: number): void {
  for (let k = 0; k < 12; k++) {
    const gain = ramp(k, 0, 6, 0, 0.25) + ramp(k, 6, 12, 0, 0.75);
    spectra.set(epoch, k, spectra.get(epoch, k) * (gain * gain));
  }
}

/** In dB: the products of neighbouring bins in 40-47 Hz, over those in 0.5-47 Hz. */
function fastShareOf(spectra: Rows, epoch: number): number {
  let slow = 0;
  let fast = 0;
  for (let k = 2; k < 80; k++) slow += spectra.get(epoch, k - 1) * spectra.get(epoch, k);
  for (let k = 80; k <= 94; k++) fast += spectra.get(epoch, k - 1) * spectra.get(epoch, k);
  return 5 * log10(fast / 15 / ((slow + fast) / 93));
}

/** EPOCH_WIDTH values for each epoch. NaN unless it and the three before it are free of suppression. */
export function epochLevels(signal: Signal): Series {
  return signal.everySecond.derive("openibis epochs", 2 * EPOCH_WIDTH, () => {
    const suppressed = suppressedEpochs(signal).keep(2);
    const highPassed = filtered(signal.everySecond, { order: 2, highpass: 0.65 }).keep(3);
    const samples = signal.samples.keep(3);
    const blackman = taper("blackman", SEGMENT, true);
    const scale = densityScale(blackman, SEGMENT);
    const isUsable = (epoch: number): boolean => [0, 1, 2, 3].every((back) => suppressed.get(0, epoch - back) === 0);
    return (out) => {
      const spectra = periodograms(detrendRows(highPassed.frames(SEGMENT, HOP, SPECTRUM_LEAD)), blackman, scale);
      const unfiltered = samples.frames(SEGMENT, HOP, SPECTRUM_LEAD);
      const epochs = out.frames(EPOCH_WIDTH);
      for (let epoch = 0; epoch < epochs.count; epoch++) {
        if (!isUsable(epoch)) spectra.fillRow(epoch, Number.NaN);
        else if (hasKComplex(unfiltered.row(epoch))) dampSlowBins(spectra, epoch);
        epochs.set(epoch, SHARE, fastShareOf(spectra, epoch));
      }
      const meanLevel = (first: number, last: number, column: number): Rows =>
        sumRows(decimalLogs(spectra.columns(first, last - first + 1)), 10 / (last - first + 1), epochs.columns(column));
      meanLevel(60, 94, FAST);
      meanLevel(1, 8, SLOW);
      scaleRows(
        decimalLogs(spectra.columns(22, EPOCH_WIDTH - MIDDLE)),
        10,
        epochs.columns(MIDDLE, EPOCH_WIDTH - MIDDLE),
      );
    };
  });
}
