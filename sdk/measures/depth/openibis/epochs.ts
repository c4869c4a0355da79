// openibis works in epochs half a second apart, so each row holds two. The row at t s ends with epoch 2t − 10.
import { log10 } from "../../../../bindings/math.js";
import { allocate, copyIn, heap } from "../../../../bindings/memory.js";
import { kernels } from "../../../../bindings/module.js";
import { filtered } from "../../../engine/filtered.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { allClean } from "../../../engine/windows.js";
import { loadPlan } from "../../../signal/spectral/fft-plan.js";
import { densityScale, taper } from "../../../signal/spectral/tapers.js";
import { BINS } from "../../spectrum/stages/periodogram.js";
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
  return signal.derive("openibis suppression", 2, () => {
    const [samples, clean] = [signal.samples.keep(2), signal.clean.keep(2)];
    return (out, count) => {
      const residues = allocate(8 * RATE * 2 * count);
      kernels().detrendRows(samples.load(2) - 8 * TEST_LEAD, 2 * count, HOP, RATE, residues);
      for (let epoch = 0; epoch < 2 * count; epoch++) {
        const row = epoch >> 1;
        const known = signal.elapsed + row + 1 >= FIRST_SECOND && allClean(clean, row - 1 + (epoch & 1), 2);
        const quiet = kernels().allWithin(residues + 8 * RATE * epoch, RATE, QUIET_MICROVOLTS);
        out.set(0, epoch, known ? quiet : Number.NaN);
      }
    };
  });
}

/** EPOCH_WIDTH values for each epoch. NaN unless it and the three before it are free of suppression. */
export function epochLevels(signal: Signal): Series {
  return signal.derive("openibis epochs", 2 * EPOCH_WIDTH, () => {
    const suppressed = suppressedEpochs(signal).keep(2);
    const highPassed = filtered(signal, { order: 2, highpass: 0.65 }).keep(3);
    const samples = signal.samples.keep(3);
    const blackman = taper("blackman", SEGMENT, true);
    const scale = densityScale(blackman, SEGMENT);
    return (out, count) => {
      const { plan, work } = loadPlan(SEGMENT, 0);
      const { detrendRows, periodograms, hasKComplex, decimalLogs } = kernels();
      const segments = allocate(8 * SEGMENT * 2 * count);
      const spectra = allocate(8 * BINS * 2 * count);
      const unfiltered = samples.load(3) - 8 * SPECTRUM_LEAD;
      detrendRows(highPassed.load(3) - 8 * SPECTRUM_LEAD, 2 * count, HOP, SEGMENT, segments);
      periodograms(segments, SEGMENT, SEGMENT, 2 * count, copyIn(blackman), scale, plan, work, spectra);
      const memory = heap();
      const logs = segments / 8;
      const meanLevel = (first: number, last: number): number => {
        let sum = 0;
        for (let k = first; k <= last; k++) sum += memory[logs + k];
        return (10 * sum) / (last - first + 1);
      };

      out.rows().fill(Number.NaN);
      for (let epoch = 0, at = spectra / 8; epoch < 2 * count; epoch++, at += BINS) {
        if (![0, 1, 2, 3].every((back) => suppressed.get(0, epoch - back) === 0)) continue;
        if (hasKComplex(unfiltered + 8 * HOP * epoch, SEGMENT - HOP)) {
          for (let k = 0; k < 12; k++) {
            const gain = ramp(k, 0, 6, 0, 0.25) + ramp(k, 6, 12, 0, 0.75);
            memory[at + k] *= gain * gain;
          }
        }
        let fast = 0;
        let slow = 0;
        for (let k = 2; k < 80; k++) slow += memory[at + k - 1] * memory[at + k];
        for (let k = 80; k <= 94; k++) fast += memory[at + k - 1] * memory[at + k];
        decimalLogs(8 * at, 95, segments);
        const first = EPOCH_WIDTH * epoch;
        out.set(0, first + SHARE, 5 * log10(fast / 15 / ((slow + fast) / 93)));
        out.set(0, first + FAST, meanLevel(60, 94));
        out.set(0, first + SLOW, meanLevel(1, 8));
        for (let k = 22; k <= 40; k++) out.set(0, first + MIDDLE + k - 22, 10 * memory[logs + k]);
      }
    };
  });
}
