import { decimalLogs } from "../../../bindings/arrays.js";
import { rowsOf } from "../../../bindings/rows.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { type Band, band, number, seconds } from "../../engine/parameters.js";
import { mapRows } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import {
  ALPHA_SEARCH_BAND,
  type AperiodicFit,
  FIT_BAND,
  fitLine,
  LEAST_PROMINENCE_DB,
  type LogSpectrum,
  peakAbove,
} from "../../signal/spectral/aperiodic.js";
import { binsOf } from "../../signal/spectral/spectrum.js";
import { BIN_HZ, BINS, meanSpectrum } from "./stages/periodogram.js";
import { withinBand } from "./stages/usable-band.js";

/** A stage of what `read` finds in each mean spectrum and the line fitted within `fitBand`. */
function overFits(
  signal: Signal,
  key: string,
  { window, fitBand, top, width }: { window: number; fitBand: Band; top: number; width: number },
  read: (line: AperiodicFit, spectrum: LogSpectrum) => number[],
): Series {
  const frequencies = Float64Array.from({ length: BINS }, (_, k) => k * BIN_HZ);
  const bins = binsOf(fitBand, BIN_HZ, true);
  const fits = (): Series =>
    mapRows(signal, key, { input: meanSpectrum(signal, window), width }, (spectra, out) => {
      const logFrequencies = decimalLogs(rowsOf(frequencies));
      const logPowers = decimalLogs(spectra);
      for (let row = 0; row < out.count; row++) {
        const spectrum = { logFrequencies, logPower: logPowers.row(row), power: spectra.row(row) };
        const values = read(fitLine(spectrum, bins), spectrum);
        for (let i = 0; i < width; i++) out.set(row, i, values[i]);
      }
    });
  return withinBand(signal, key, { hertz: Math.max(top, fitBand[1]), window, width }, fits);
}

export const aperiodic = defineMeasure({
  name: "aperiodic",
  description: "The straight line that the spectrum follows on log-log axes, without its peaks",
  source: "After specparam",
  parameters: { window: seconds(20, 2), band: band(...FIT_BAND) },
  columns: () => [
    column("aperiodic_slope", "", "Decades of power a decade of frequency"),
    column("aperiodic_offset", "", "log10 of the line's density at 1 Hz"),
  ],
  independentRows: true,
  create: (signal, { window, band: fitBand }) =>
    overFits(signal, "aperiodic", { window, fitBand, top: 0, width: 2 }, ({ slope, offset }) => [slope, offset]),
});

export const alphaPeak = defineMeasure({
  name: "alpha_peak",
  description: "The alpha peak that stands highest above the aperiodic line",
  source: "After specparam",
  parameters: {
    window: seconds(20, 2),
    band: band(...ALPHA_SEARCH_BAND),
    fitBand: band(...FIT_BAND),
    leastProminence: number(LEAST_PROMINENCE_DB, "dB above the line"),
  },
  columns: () => [
    column("alpha_peak_frequency", "Hz", "Frequency of the peak"),
    column("alpha_peak_power", "µV²/Hz", "Density at the peak"),
    column("alpha_peak_prominence", "dB", "Height above the aperiodic line"),
  ],
  independentRows: true,
  create(signal, { window, band: searched, fitBand, leastProminence }) {
    const { first, end } = binsOf(searched, BIN_HZ, true);
    const inner = { first: Math.max(1, first), end: Math.min(BINS - 1, end) };
    return overFits(signal, "alpha_peak", { window, fitBand, top: searched[1], width: 3 }, (line, spectrum) => {
      const { frequency, power, prominence } = peakAbove(spectrum, line, inner, BIN_HZ, leastProminence);
      return [frequency, power, prominence];
    });
  },
});
