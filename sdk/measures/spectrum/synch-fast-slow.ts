import { allocate, copyIn, heap } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { choice, integer } from "../../engine/parameters.js";
import { RATE } from "../../engine/signal.js";
import { singleColumn } from "../../engine/single-column.js";
import { allClean, leastClean, windowRange } from "../../engine/windows.js";
import { loadPlan } from "../../signal/spectral/fft-plan.js";
import { BISPECTRAL_REGIONS, binPairs, EPOCH_SECONDS, fastShare } from "../../signal/spectral/synch-fast-slow.js";
import { taper } from "../../signal/spectral/tapers.js";
import { reaches } from "./stages/periodogram.js";

const EPOCH = EPOCH_SECONDS * RATE;

/**
 * Returns a function that takes the next row in `values` and replaces it with the sum of the latest `rows`. That costs
 * three additions a value, and nothing is subtracted, so nothing drifts: each time the ring is full it is turned into
 * sums from each row to its end, which then serve for what is left of it in the window.
 */
function slidingSum(rows: number, width: number): (values: Float64Array) => void {
  const ring = new Float64Array((rows + 1) * width);
  const newer = new Float64Array(width);
  let at = 0;
  return (values) => {
    for (let i = 0; i < width; i++, at++) {
      ring[at] = values[i];
      newer[i] += values[i];
      values[i] = newer[i] + ring[at + width];
    }
    if (at < rows * width) return;
    while (at > 0) ring[--at] += ring[at + width];
    newer.fill(0);
  };
}

export const synchFastSlow = singleColumn("", {
  name: "synch_fast_slow",
  description: "log10 of the bispectrum in 40-47 Hz over that in 1-47 Hz",
  source: "Rampil 1998; Miller 2004",
  parameters: {
    window: integer(60, "whole seconds a window", 3, 600),
    region: choice(BISPECTRAL_REGIONS, "sum or larger: which of two frequencies lies in the band"),
  },
  create: (signal, { window, region }) =>
    signal.derive("synch_fast_slow", 1, () => {
      if (!reaches(signal, 47)) return (out) => out.rows().fill(Number.NaN);
      const pairs = binPairs(EPOCH, RATE, region);
      const width = 2 * pairs.count;
      // A second brings two epochs, which reach into the two seconds before it. The last value counts such seconds.
      const slide = slidingSum(window - 2, width + 1);
      const least = leastClean(signal, window - 2);
      const range = windowRange(signal, window);
      const [samples, clean] = [signal.samples.keep(2), signal.clean.keep(2)];
      return (out, count) => {
        const { plan, work } = loadPlan(EPOCH, 0);
        const blackman = copyIn(taper("blackman", EPOCH, true));
        const bins = copyIn(pairs.bins, Int32Array);
        const first = samples.load(2) - 8 * 1.5 * RATE;
        const sums = allocate(8 * (width + 1));
        const values = heap().subarray(sums / 8, sums / 8 + width + 1);
        for (let row = 0; row < count; row++) {
          values.fill(0);
          if (allClean(clean, row, 3)) {
            const epochs = first + 8 * RATE * row;
            kernels().addTripleProducts(epochs, EPOCH, RATE / 2, blackman, plan, work, bins, pairs.count, sums);
            values[width] = 1;
          }
          slide(values);
          out.set(row, 0, values[width] >= least && range.get(row, 2) > 0 ? fastShare(sums, pairs) : Number.NaN);
        }
      };
    }),
});
