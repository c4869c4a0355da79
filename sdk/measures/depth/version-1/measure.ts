// Models of version 1 keep their own bands, features, network and blend.
import { bandLevels, runNetwork } from "../../../../bindings/depth.js";
import { newRows } from "../../../../bindings/rows.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { BIN_HZ, BINS, periodogramWithBlinks } from "../../spectrum/stages/periodogram.js";
import { withinBand } from "../../spectrum/stages/usable-band.js";
import { heldBsr, latestSuppression, withSuppression } from "../suppression.js";
import { BAND_EDGES, BANDS, FEATURES, FeatureTracker } from "./features.js";

const UNITS = 16;
export const WEIGHT_COUNT = (FEATURES + 2) * UNITS + 1;

export function depthOfVersion1(signal: Signal, weights: Float64Array): Series {
  return signal.derive("depth", 1, () => {
    const need = { hertz: BAND_EDGES[BANDS], window: 2, width: BINS };
    const spectra = withinBand(signal, "periodogram", need, () => periodogramWithBlinks(signal));
    const suppressed = latestSuppression(signal);
    const ratio = heldBsr(signal);
    const bins = BAND_EDGES.map((hertz) => hertz / BIN_HZ);
    const tracker = new FeatureTracker();
    return (out, count) => {
      const features = newRows(count, FEATURES);
      const levels = bandLevels(spectra, bins).view();
      const tracked = features.view();
      for (let row = 0; row < count; row++) {
        out.set(row, 0, tracker.next(levels, row * BANDS, suppressed.get(row)) ? 0 : Number.NaN);
        tracked.set(tracker.row, row * FEATURES);
      }
      const outputs = runNetwork(features, UNITS, weights);
      for (let row = 0; row < count; row++) {
        if (out.get(row) === 0) out.set(row, 0, withSuppression(outputs.get(row), ratio.get(row)));
      }
    };
  });
}
