// Whole spectra, a column for each 0.5 Hz.
import { allocate } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { column, type Measure, type Schema, type Values } from "../../engine/measure.js";
import { band, integer, number, seconds } from "../../engine/parameters.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { windowSum } from "../../engine/windows.js";
import { slepianTapers } from "../../signal/spectral/slepian.js";
import { taperedDensities } from "../../signal/spectral/tapered-densities.js";
import { burgSpectra } from "./stages/burg.js";
import { BIN_HZ, binsOf, meanSpectrum, segmentDensities } from "./stages/periodogram.js";

const BAND = { band: band(0.5, 47) };

function densityColumns<S extends Schema>(
  measure: Pick<Measure<S>, "name" | "description" | "source" | "parameters">,
  estimate: (signal: Signal, parameters: Values<S>) => Series,
): Measure {
  const { name } = measure;
  const binsIn = (parameters: Values<Schema>) => binsOf((parameters as Values<typeof BAND>).band);
  return {
    ...measure,
    parameters: { ...measure.parameters, ...BAND },
    columns(parameters) {
      const { first, count } = binsIn(parameters);
      return Array.from({ length: count }, (_, k) => {
        const hertz = (first + k) * BIN_HZ;
        return column(`${name}_${hertz}`, "µV²/Hz", `Density at ${hertz} Hz`);
      });
    },
    create(signal, parameters) {
      const { first, count } = binsIn(parameters);
      const density = estimate(signal, parameters as Values<S>);
      const last = signal.highest / BIN_HZ;
      return signal.derive(name, count, () => (out, rows) => {
        for (let row = 0; row < rows; row++) {
          for (let k = 0; k < count; k++) out.set(row, k, first + k <= last ? density.get(row, first + k) : Number.NaN);
        }
      });
    },
  };
}

export const spectrum = densityColumns(
  {
    name: "spectrum",
    description: "The Welch density itself, a column for each 0.5 Hz",
    source: "Welch 1967",
    parameters: { window: seconds(20, 2) },
  },
  (signal, { window }) => meanSpectrum(signal, window),
);

export const burgSpectrum = densityColumns(
  {
    name: "burg_spectrum",
    description: "Burg's autoregressive density, a column for each 0.5 Hz",
    source: "Burg 1967",
    parameters: { window: seconds(20, 2), order: integer(16, "poles of the model", 1, 127) },
  },
  (signal, { window, order }) => burgSpectra(signal, window, order),
);

export const multitaperSpectrum = densityColumns(
  {
    name: "multitaper",
    description: "The multitaper density, a column for each 0.5 Hz",
    source: "Thomson 1982",
    parameters: { window: seconds(2, 2), timeBandwidth: number(3, "the resolution in Hz", 1, 16) },
  },
  (signal, { window, timeBandwidth }) => {
    const tapers = slepianTapers(2 * RATE, timeBandwidth);
    const densities = segmentDensities(signal, "multitaper segments", (first, count) => {
      const segments = allocate(8 * 2 * RATE * count);
      kernels().detrendRows(first, count, RATE, 2 * RATE, segments);
      return taperedDensities(segments, count, tapers, RATE);
    });
    return windowSum(signal, "multitaper segments", densities, { rows: window - 1, seconds: window, average: true });
  },
);
