// Pullon 2019, section 2.5: the EEG with its dominant alpha rhythm redrawn as a sawtooth or a square wave.

import { type Rows, rowsOf } from "../../bindings/rows.js";
import { redrawWaves, replaceRhythm } from "../../bindings/shape.js";
import { butterworth } from "../signal/filter/butterworth.js";
import { sosFiltfilt } from "../signal/filter/sos.js";
import { SHAPE_RATE } from "./extended-alpha.js";
import { powerNear } from "./spectrum.js";
import type { Reconstruction } from "./types.js";

export interface Redrawn {
  /** The narrow band around the dominant frequency, or what takes its place. */
  alpha: Rows;
  /** The whole EEG with that alpha in it. */
  eeg: Rows;
}

/** `eeg` is one row at 500 Hz. Each redrawn alpha keeps the power that the original has at `frequency`. */
export function redrawAlpha(eeg: Rows, frequency: number): Record<keyof Reconstruction, Redrawn> {
  const band = butterworth({ order: 3, sampleRate: SHAPE_RATE, highpass: frequency - 1, lowpass: frequency + 1 });
  const out = eeg.toArray();
  const alpha = rowsOf(sosFiltfilt(out, band, { out }));
  const wanted = powerNear(alpha, frequency);
  const putBack = (wave: Rows): Redrawn => ({
    alpha: wave,
    eeg: replaceRhythm(eeg, alpha, wave, Math.sqrt(wanted / powerNear(wave, frequency))),
  });
  const { square, sawtooth } = redrawWaves(alpha);
  return { original: { alpha, eeg }, sawtooth: putBack(sawtooth), square: putBack(square) };
}
