import { newRows } from "../../../bindings/rows.js";
import { narrowRows, rowOfBins, scoringFft, sumBispectra } from "../../../bindings/spectral.js";
import { singleColumn } from "../../engine/measure.js";
import { choice, integer } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal, type Step } from "../../engine/signal.js";
import { allClean, windowRange, windowSum } from "../../engine/windows.js";
import {
  BISPECTRAL_REGIONS,
  bispectralRegions,
  EPOCH_SECONDS,
  fastShare,
} from "../../signal/spectral/synch-fast-slow.js";
import { taper } from "../../signal/spectral/tapers.js";
import { withinBand } from "./stages/usable-band.js";

const EPOCH = EPOCH_SECONDS * RATE;
/** A window that spans fewer µV has triple products too small for single precision. */
const LEAST_SPAN = 1e-8;

/** A second brings two epochs, half a second apart, which reach into the two seconds before it. */
function cleanEpochs(signal: Signal): Series {
  const clean = signal.clean.keep(2);
  return eachRow(signal.everySecond, "bispectrum clean", (row) => (allClean(clean, row, 3) ? 1 : NaN));
}

/** Zeros for those that are not clean. */
function epochBins(signal: Signal): Series {
  const clean = cleanEpochs(signal);
  const samples = signal.samples.keep(2);
  const step: Step = (out, count) => {
    const transform = scoringFft(taper("blackman", EPOCH, true));
    const epochs = samples.frames(EPOCH, RATE / 2, EPOCH - RATE / 2);
    const bins = newRows(2, rowOfBins(EPOCH));
    for (let row = 0; row < count; row++) {
      if (clean.get(row) === 1) narrowRows(transform(epochs.slice(2 * row, 2 * row + 2), bins), out.row(row));
      else out.fillRow(row, 0);
    }
  };
  return signal.everySecond.derive("bispectrum bins", rowOfBins(EPOCH), () => step, 0);
}

export const synchFastSlow = singleColumn("", {
  name: "synch_fast_slow",
  description: "log10 of the bispectrum in 40-47 Hz over that in 1-47 Hz",
  source: "Rampil 1998; Miller 2004",
  parameters: {
    window: integer(60, "whole seconds a window", 3, 600),
    region: choice(BISPECTRAL_REGIONS, "sum or larger: which of two frequencies lies in the band"),
  },
  independentRows: true,
  create(signal, { window, region }) {
    const rows = window - 2;
    const bins = epochBins(signal).keep(rows - 1);
    const present = windowSum(signal, "bispectrum clean", cleanEpochs(signal), { rows });
    const range = windowRange(signal, window);
    const regions = bispectralRegions(EPOCH, RATE, region);
    const moduli = signal.derive(`bispectrum ${window} ${region}`, regions.length, () => (out, count) => {
      out.fill(0);
      for (let row = signal.firstRow; row < count; row += signal.step) {
        // The scale keeps the squares of the products within single precision.
        const span = range.get(row, 1) - range.get(row);
        if (present.get(row) > 0 && span >= LEAST_SPAN) out.fillRow(row, 1 / (span * span * span));
      }
      for (const [i, runs] of regions.entries()) sumBispectra(bins, signal.elapsed, rows, runs, out.columns(i));
    });
    return withinBand(signal, "synch_fast_slow", { hertz: 47, window }, () =>
      eachRow(signal, "synch_fast_slow", (row) => fastShare(moduli.get(row), moduli.get(row, 1))),
    );
  },
});
