import { burgDensity } from "../../signal/burg.js";
import type { Series } from "../series.js";
import { RATE, type Signal } from "../signal.js";
import { BINS } from "./spectrum.js";
import { eachWindow } from "./windows.js";

/** Burg's density of each window, on the bins of the periodogram. */
export function burgSpectra(signal: Signal, window: number, order: number): Series {
  return eachWindow(signal, `burg ${order}`, { window, width: BINS }, (samples, out, row) => {
    out.data.set(burgDensity(samples, RATE, order, 2 * RATE).power, out.start + row * BINS);
  });
}
