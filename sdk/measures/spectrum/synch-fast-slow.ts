import { addTripleProducts } from "../../../bindings/spectral.js";
import { singleColumn } from "../../engine/measure.js";
import { choice, integer } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { emptyUnlessClean, windowRange, windowSum } from "../../engine/windows.js";
import {
  BISPECTRAL_REGIONS,
  type BinPairs,
  binPairs,
  EPOCH_SECONDS,
  fastShare,
} from "../../signal/spectral/synch-fast-slow.js";
import { taper } from "../../signal/spectral/tapers.js";
import { withinBand } from "./stages/usable-band.js";

const EPOCH = EPOCH_SECONDS * RATE;

/** A second brings two epochs, half a second apart, which reach into the two seconds before it. */
function tripleProducts(signal: Signal, pairs: BinPairs): Series {
  return signal.everySecond.derive("triple products", 2 * pairs.count, () => {
    const samples = signal.samples.keep(2);
    const clean = signal.clean.keep(2);
    return (out) => {
      const epochs = samples.frames(EPOCH + RATE / 2, RATE, EPOCH - RATE / 2);
      addTripleProducts(epochs, taper("blackman", EPOCH, true), pairs.bins, out.fill(0));
      emptyUnlessClean(clean, 3, out);
    };
  });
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
    const pairs = binPairs(EPOCH, RATE, region);
    const sums = windowSum(signal, "triple products", tripleProducts(signal, pairs), { rows: window - 2 });
    const range = windowRange(signal, window);
    return withinBand(signal, "synch_fast_slow", { hertz: 47, window }, () =>
      eachRow(signal, "synch_fast_slow", (row) => (range.get(row, 2) > 0 ? fastShare(sums.row(row), pairs) : NaN)),
    );
  },
});
