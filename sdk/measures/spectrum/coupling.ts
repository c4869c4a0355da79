// How the amplitude of alpha waves follows the phase of the slow wave. Both are taken eight times a second.

import { sumRows } from "../../../bindings/arrays.js";
import { entropiesOf, entropyTerms, NORMALISED } from "../../../bindings/entropy.js";
import { cos, sin } from "../../../bindings/math.js";
import { newRows } from "../../../bindings/rows.js";
import { filterRows, MAGNITUDE, rowPeaks } from "../../../bindings/transients.js";
import { filtered } from "../../engine/filtered.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { seconds } from "../../engine/parameters.js";
import { askedFor, mapRows } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { windowSum } from "../../engine/windows.js";
import { withinBand } from "./stages/usable-band.js";

const POINTS = 8;
const BINS = 18;
const BIN_ANGLE = (2 * Math.PI) / BINS;
/** In Hz. */
const SLOW_FROM = 0.1;
const SLOW_TO = 1;
/** It delays the envelope by about one point. */
const ALPHA = { order: 4, highpass: 8, lowpass: 14 };
/** In seconds: how far the slow wave's filter reaches to each side, and so how late its phase is known. */
const REACH = 6;
/** In µV. A smaller slow wave is the rounding error of a flat line. */
const LEAST_WAVE = 1e-6;

/** The real and the imaginary part of a band-pass that keeps only positive frequencies, shifts no phase, and has no offset. */
function slowFilters(): number[][] {
  const times = Array.from({ length: 2 * REACH * POINTS + 1 }, (_, i) => REACH - i / POINTS);
  const hann = times.map((time) => 1 + cos((Math.PI * time) / REACH));
  // ∫ exp(2πift) df over the band.
  const between = (wave: (angle: number) => number, atZero: number): number[] =>
    times.map((time, i) => {
      const turn = 2 * Math.PI * time;
      return hann[i] * (time === 0 ? atZero : (wave(SLOW_TO * turn) - wave(SLOW_FROM * turn)) / turn);
    });
  const real = between(sin, SLOW_TO - SLOW_FROM);
  const offset = real.reduce((sum, tap) => sum + tap) / (times.length - 1);
  return [real.map((tap, i) => tap - offset * hann[i]), between((angle) => -cos(angle), 0)];
}

/** For the second REACH before each row: the summed amplitudes in each bin of phase from 0, then their numbers. */
function binnedAmplitudes({ everySecond: signal }: Signal): Series {
  return signal.derive("amplitudes by phase", 2 * BINS, () => {
    // Before the conditioning high-pass, which would shift the phase.
    const slow = mapRows(signal, "slow points", { input: signal.unjudged, width: POINTS }, (samples, out) =>
      sumRows(samples.frames(RATE / POINTS), POINTS / RATE, out.frames(1)),
    ).keep(2 * REACH);
    const alpha = mapRows(signal, "alpha points", { input: filtered(signal, ALPHA), width: POINTS }, (samples, out) =>
      sumRows(rowPeaks(samples.frames(RATE / POINTS)).columns(MAGNITUDE), 1, out.frames(1)),
    ).keep(REACH);
    const filters = slowFilters();
    const edges = Array.from({ length: BINS / 2 }, (_, bin) => cos((bin + 1) * BIN_ANGLE));
    let cleanSeconds = 0;
    return (out, count) => {
      const [real, imaginary] = filters.map((taps) => filterRows(slow, taps));
      out.fill(0);
      for (let row = 0; row < count; row++) {
        cleanSeconds = signal.clean.get(row) ? cleanSeconds + 1 : 0;
        if (cleanSeconds <= 2 * REACH) out.fillRow(row, Number.NaN);
        for (let point = 0; point < POINTS && cleanSeconds > 2 * REACH; point++) {
          const x = real.get(row, point);
          const y = imaginary.get(row, point);
          const size = Math.sqrt(x * x + y * y);
          if (size < LEAST_WAVE) continue;
          let bin = 0;
          while (bin < BINS / 2 - 1 && x < size * edges[bin]) bin++;
          if (y < 0) bin = BINS - 1 - bin;
          out.set(row, bin, out.get(row, bin) + alpha.get(row - REACH, point + 1));
          out.set(row, BINS + bin, out.get(row, BINS + bin) + 1);
        }
      }
    };
  });
}

/** In degrees from 0 to 360. Each step adds the sine of what is left, and four leave nothing of a right angle. */
function angleOf(x: number, y: number): number {
  const size = Math.sqrt(x * x + y * y);
  let angle = x < 0 ? Math.PI : 0;
  for (let step = 0; step < 4; step++) angle += (y * cos(angle) - x * sin(angle)) / size;
  return ((angle * 180) / Math.PI + 360) % 360;
}

function couplingOf(signal: Signal, window: number): Series {
  const rule = { rows: window - 2 * REACH, seconds: window };
  const sums = windowSum(signal, "amplitudes by phase", binnedAmplitudes(signal), rule);
  const [across, up] = [cos, sin].map((wave) =>
    Array.from({ length: BINS }, (_, bin) => wave((bin + 0.5) * BIN_ANGLE)),
  );
  return signal.derive("pac", 2, () => (all) => {
    const bins = askedFor(signal, sums);
    const out = askedFor(signal, all);
    const means = newRows(out.count, BINS);
    for (let row = 0; row < out.count; row++) {
      let x = 0;
      let y = 0;
      for (let bin = 0; bin < BINS; bin++) {
        const mean = bins.get(row, bin) / bins.get(row, BINS + bin);
        means.set(row, bin, mean);
        x += mean * across[bin];
        y += mean * up[bin];
      }
      out.set(row, 1, angleOf(x, y));
    }
    const entropies = entropiesOf(entropyTerms(means), NORMALISED);
    for (let row = 0; row < out.count; row++) out.set(row, 0, out.get(row, 1) >= 0 ? 1 - entropies.get(row) : NaN);
  });
}

export const coupling = defineMeasure({
  name: "pac",
  description: "Phase-amplitude coupling of alpha waves to the slow wave",
  parameters: { window: seconds(120, 30) },
  columns: () => [
    column("pac_index", "", "Modulation index, from 0 (no coupling)"),
    column("pac_phase", "°", "Where alpha is largest: 0 at the slow wave's peak, 180 at its trough"),
  ],
  independentRows: true,
  create: (signal, { window }) =>
    withinBand(signal, "pac", { hertz: ALPHA.lowpass, window, width: 2 }, () => couplingOf(signal, window)),
});
