// Pullon 2019, section 2.5: the EEG with its dominant alpha rhythm redrawn as a sawtooth or a square wave.

import { rowsOf, withScratch } from "../../bindings/rows.js";
import { findCrossings } from "../../bindings/shape.js";
import { butterworth } from "../signal/filter/butterworth.js";
import { sosFiltfilt } from "../signal/filter/sos.js";
import { SHAPE_RATE } from "./extended-alpha.js";
import { nearestBin, paperSpectrum } from "./spectrum.js";
import type { Reconstruction } from "./types.js";

export interface Redrawn {
  /** The narrow band around the dominant frequency, or what takes its place. */
  alpha: Float64Array;
  /** The whole EEG with that alpha in it. */
  eeg: Float64Array;
}

/** Holds each half-wave's extreme value throughout it. The cut half-waves at either end count too. */
function squareWave(alpha: Float64Array, bounds: Int32Array): Float64Array {
  const square = new Float64Array(alpha.length);
  for (let wave = 0; wave < bounds.length - 1; wave++) {
    const end = bounds[wave + 1];
    let height = 0;
    for (let i = bounds[wave]; i < end; i++) if (Math.abs(alpha[i]) > height) height = Math.abs(alpha[i]);
    const level = alpha[bounds[wave]] < 0 ? -height : height;
    for (let i = bounds[wave]; i < end; i++) square[i] = level;
  }
  return square;
}

/** Joins the middles of the square wave's steps by straight lines. */
function sawtoothWave(square: Float64Array, bounds: Int32Array): Float64Array {
  const sawtooth = square.slice();
  for (let wave = 1; wave < bounds.length - 1; wave++) {
    const from = (bounds[wave - 1] + bounds[wave] - 1) / 2;
    const to = (bounds[wave] + bounds[wave + 1] - 1) / 2;
    const level = square[bounds[wave] - 1];
    const slope = (square[bounds[wave]] - level) / (to - from);
    for (let i = Math.ceil(from); i < to; i++) sawtooth[i] = level + slope * (i - from);
  }
  return sawtooth;
}

/** `eeg` is at 500 Hz. Each redrawn alpha keeps the power that the original has at `frequency`. */
export function redrawAlpha(eeg: Float64Array, frequency: number): Record<keyof Reconstruction, Redrawn> {
  const band = butterworth({ order: 3, sampleRate: SHAPE_RATE, highpass: frequency - 1, lowpass: frequency + 1 });
  const alpha = sosFiltfilt(eeg, band);
  const crossings = withScratch(() => findCrossings(rowsOf(alpha)));
  const bounds = new Int32Array(crossings.length + 2).fill(alpha.length, 1);
  bounds.set(crossings, 1);
  const bin = nearestBin(frequency);
  const wanted = paperSpectrum(alpha)[bin];

  function putBack(wave: Float64Array): Redrawn {
    const scale = Math.sqrt(wanted / paperSpectrum(wave)[bin]);
    const whole = new Float64Array(eeg.length);
    for (let i = 0; i < eeg.length; i++) {
      wave[i] *= scale;
      whole[i] = eeg[i] - alpha[i] + wave[i];
    }
    return { alpha: wave, eeg: whole };
  }

  const square = squareWave(alpha, bounds);
  const sawtooth = sawtoothWave(square, bounds);
  return { original: { alpha, eeg }, sawtooth: putBack(sawtooth), square: putBack(square) };
}
