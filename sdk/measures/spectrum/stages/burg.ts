import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { eachWindow } from "../../../engine/windows.js";
import { burgDensity } from "../../../signal/spectral/burg.js";
import { BINS } from "./periodogram.js";

/** Burg's density of each window, on the bins of the periodogram. */
export function burgSpectra(signal: Signal, window: number, order: number): Series {
  return eachWindow(signal, `burg ${order}`, { window, width: BINS }, () => (samples, out, row) => {
    const { power } = burgDensity(samples.toArray(), RATE, order, 2 * RATE);
    out.row(row).view().set(power);
  });
}
