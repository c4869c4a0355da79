import { scoringFft } from "../../../../bindings/spectral.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { eachWindow } from "../../../engine/windows.js";
import { fitModel, modelDensity } from "../../../signal/spectral/burg.js";
import { BINS } from "./periodogram.js";

/** Burg's density of each window, on the bins of the periodogram. */
export function burgSpectra(signal: Signal, window: number, order: number): Series {
  return eachWindow(signal, `burg ${order}`, { window, width: BINS }, () => (samples, out, row) => {
    modelDensity(fitModel(samples, order), RATE, 2 * RATE, out.row(row), scoringFft);
  });
}
