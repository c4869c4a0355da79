import { column, defineMeasure } from "./measure.js";
import { band, seconds } from "./parameters.js";
import { BIN_HZ, binsOf, meanSpectrum } from "./stages/spectrum.js";

export const spectrum = defineMeasure({
  name: "spectrum",
  description: "The Welch density itself, a column for each 0.5 Hz",
  source: "Welch 1967",
  parameters: { window: seconds(20, 2), band: band(0.5, 47) },
  columns(parameters) {
    const { first, count } = binsOf(parameters.band);
    return Array.from({ length: count }, (_, k) => {
      const hertz = (first + k) * BIN_HZ;
      return column(`spectrum_${hertz}`, "µV²/Hz", `Density at ${hertz} Hz`);
    });
  },
  create(signal, parameters) {
    const { first, count } = binsOf(parameters.band);
    const density = meanSpectrum(signal, parameters.window);
    const last = signal.highest / BIN_HZ;
    return signal.derive("spectrum", count, () => (out, rows) => {
      for (let row = 0; row < rows; row++) {
        for (let k = 0; k < count; k++) out.set(row, k, first + k <= last ? density.get(row, first + k) : Number.NaN);
      }
    });
  },
});
