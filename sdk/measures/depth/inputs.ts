// All that depth reads of a second. Calibration keeps these rows, alters them, and replays them.

import { bandLevels } from "../../../bindings/depth.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { BIN_HZ, BINS, periodogramWithBlinks } from "../spectrum/stages/periodogram.js";
import { withinBand } from "../spectrum/stages/usable-band.js";
import { bsr } from "../suppression/bsr.js";
import { quietEnvelope } from "../suppression/stages/quiet-envelope.js";
import { suppressionRatio } from "../suppression/stages/ratio.js";

/** In Hz. */
export const BAND_EDGES = [0.5, 1.5, 2.5, 4, 6, 8, 10, 12, 14, 17, 20, 24, 30, 37, 45];
export const BANDS = 14;
/** A row is the natural log of each band's density in the latest 2 s, the percentage of those suppressed, and `bsr`. */
export const [SUPPRESSED, BSR, INPUTS] = [BANDS, BANDS + 1, BANDS + 2];

/** In µV²/Hz, far below any amplifier's noise. It keeps the logarithm finite. */
const LEAST_POWER = 1e-6;

export function depthInputs(signal: Signal): Series {
  return signal.derive("depth inputs", INPUTS, () => {
    const need = { hertz: BAND_EDGES[BANDS], window: 2, width: BINS };
    const spectra = withinBand(signal, "periodogram", need, () => periodogramWithBlinks(signal));
    const ratio = signal.measure(bsr);
    const { threshold, duration } = signal.parameters(bsr);
    const latest = suppressionRatio(signal, "samples", quietEnvelope(signal, threshold), {
      threshold,
      duration,
      window: 2,
    });
    const bins = BAND_EDGES.map((hertz) => hertz / BIN_HZ);
    let lastRatio = 0;
    return (out, count) => {
      bandLevels(spectra, bins, LEAST_POWER, out);
      for (let row = 0; row < count; row++) {
        out.set(row, SUPPRESSED, latest.get(row));
        // Through a bout of diathermy, bsr runs out of clean seconds sooner than the features do.
        if (signal.raw || !Number.isNaN(ratio.get(row))) lastRatio = ratio.get(row);
        out.set(row, BSR, lastRatio);
      }
    };
  });
}
