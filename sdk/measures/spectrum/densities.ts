// Whole spectra, a column for each 0.5 Hz.

import { detrendRows } from "../../../bindings/filter.js";
import { column, type Measure } from "../../engine/measure.js";
import { band, integer, number, type Schema, seconds, type Values } from "../../engine/parameters.js";
import { mapRows } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { windowSum } from "../../engine/windows.js";
import { partAt, partsOf } from "../../quality/parts.js";
import { slepianTapers } from "../../signal/spectral/slepian.js";
import { taperedDensities } from "../../signal/spectral/tapered-densities.js";
import { burgSpectra } from "./stages/burg.js";
import { BIN_HZ, binsOf, meanSpectrum, segmentDensities } from "./stages/periodogram.js";

const BAND = { band: band(0.5, 47) };

function densityColumns<S extends Schema>(
  measure: Pick<Measure<S>, "name" | "description" | "source" | "parameters" | "backdrop">,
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
    independentRows: true,
    create(signal, parameters) {
      const { first, count } = binsIn(parameters);
      const density = estimate(signal, parameters as Values<S>);
      const parts = partsOf(signal.channel);
      return mapRows(signal, name, { input: density, width: count }, (spectra, out) => {
        out.copy(spectra.columns(first, count));
        for (let row = 0; row < out.count; row++) {
          const { sampleRate } = parts[partAt(signal, parts, signal.firstRow + row * signal.step)];
          const held = Math.floor(Math.min(signal.highest, sampleRate / 2) / BIN_HZ) + 1 - first;
          for (let k = Math.max(0, held); k < count; k++) out.set(row, k, Number.NaN);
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
    // A report adds it to what was asked for, and that must not change the warnings.
    backdrop: true,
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
    const densities = segmentDensities(signal, "multitaper segments", (segments, out) =>
      taperedDensities(detrendRows(segments), tapers, RATE, out),
    );
    return windowSum(signal, "multitaper segments", densities, { rows: window - 1, seconds: window, average: true });
  },
);
