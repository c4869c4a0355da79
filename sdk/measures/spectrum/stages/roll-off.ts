// Finds a low-pass that no header states, by a fall of the spectrum that is steeper and longer than any brain's.

import { bandLevels } from "../../../../bindings/depth.js";
import type { Rows } from "../../../../bindings/rows.js";
import { BIN_HZ } from "./periodogram.js";

/** Eight bands of 4 Hz, from 12 to 44 Hz. */
const FIRST_HZ = 12;
const BAND_HZ = 4;
const BANDS = 8;
/** Filters are seldom changed, so a look every so many seconds will do. */
export const LOOK_INTERVAL = 4;
/** Looks before the first verdict, and in the moving average. */
const LEAST_LOOKS = 4;
const MEMORY_LOOKS = 12;
/** In dB. Unfiltered EEG falls by up to 11 over two bands, and by less than 5 a band from there to the last. */
const STEEP_FALL = 13.5;
const LASTING_FALL_A_BAND = 6;
/** From the bands below this one, the fall of anaesthesia adds so much to that of a filter whose corner is higher. */
const FIRST_BAND_ABOVE_BETA = 3;
const BETA_FALL = 5;
/** In dB. A band that has lost no more is still whole, and a verdict stands until the fall is so much less. */
const SLIGHT_FALL = 3;

const DB = 10 / Math.LN10;

export const levelsOf = (spectra: Rows): Rows =>
  bandLevels(
    spectra,
    Array.from({ length: BANDS + 1 }, (_, band) => (FIRST_HZ + band * BAND_HZ) / BIN_HZ),
  );

export class RollOff {
  /** In Hz. */
  top = Infinity;
  private readonly levels = new Float64Array(BANDS);
  private looks = 0;

  /** Takes a row of `levelsOf`. */
  look(latest: Rows, row: number): void {
    if (Number.isNaN(latest.get(row))) return;
    const { levels } = this;
    const weight = 1 / Math.min(++this.looks, MEMORY_LOOKS);
    for (let band = 0; band < BANDS; band++) levels[band] += weight * (DB * latest.get(row, band) - levels[band]);
    if (this.looks >= LEAST_LOOKS) this.top = this.findTop(this.top < Infinity ? SLIGHT_FALL : 0);
  }

  /** After a change of recorder or filter. */
  forget(): void {
    this.looks = 0;
    this.top = Infinity;
  }

  private findTop(allowance: number): number {
    const { levels } = this;
    // The least level so far, since the fall from a peak or a line is no filter's.
    let level = levels[0];
    for (let band = 1; band < BANDS - 2; band++) {
      level = Math.min(level, levels[band]);
      const isSteep =
        level + allowance - levels[band + 2] > STEEP_FALL + (band < FIRST_BAND_ABOVE_BETA ? BETA_FALL : 0);
      if (isSteep && level + allowance - levels[BANDS - 1] > LASTING_FALL_A_BAND * (BANDS - 1 - band)) {
        return FIRST_HZ + BAND_HZ * (band + (level - levels[band + 1] > SLIGHT_FALL ? 1 : 2));
      }
    }
    return Infinity;
  }
}
