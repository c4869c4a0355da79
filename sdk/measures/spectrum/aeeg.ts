import { sortFinite } from "../../../bindings/arrays.js";
import { newRows } from "../../../bindings/rows.js";
import { MAGNITUDE, rowPeaks } from "../../../bindings/transients.js";
import { filtered } from "../../engine/filtered.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { seconds } from "../../engine/parameters.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { leastClean } from "../../engine/windows.js";
import { quantileOfSorted } from "../../signal/order-statistics.js";
import { withinBand } from "./stages/usable-band.js";

const TOP_HZ = 15;
/** 2-15 Hz. Across it, the first rises by about 12 dB a decade. */
const FILTERS = [
  { order: 1, highpass: 6 },
  { order: 2, highpass: 2 },
  { order: 4, lowpass: TOP_HZ },
];
const GAIN_AT_10_HZ = 0.8465;
/** A sine's height from peak to peak is π times its mean magnitude. */
const SCALE = Math.PI / GAIN_AT_10_HZ;
/** The stretches of a second over which the rectified signal is averaged. */
const HALVES = 2;
const MARGINS = [0.1, 0.9];

/** In µV from peak to peak. NaN in a second that is not clean. */
function envelope({ everySecond: signal }: Signal): Series {
  return signal.derive("aeeg envelope", HALVES, () => {
    const samples = filtered(signal, ...FILTERS);
    return (out, count) => {
      const peaks = rowPeaks(samples.frames(RATE / HALVES));
      for (let half = 0; half < HALVES * count; half++) {
        const isClean = signal.clean.get(Math.floor(half / HALVES));
        out.set(0, half, isClean ? SCALE * peaks.get(half, MAGNITUDE) : Number.NaN);
      }
    };
  });
}

function margins(signal: Signal, window: number): Series {
  return signal.derive("aeeg", MARGINS.length, () => {
    const heights = envelope(signal).keep(window - 1);
    const least = HALVES * leastClean(signal, window);
    return (out, count) => {
      const copy = newRows(window, HALVES);
      for (let row = signal.firstRow; row < count; row += signal.step) {
        const sorted = sortFinite(copy.copy(heights.slice(row + 1 - window, row + 1)).joined()).view();
        const isEnough = sorted.length >= least && signal.elapsed + row + 1 >= window;
        for (let i = 0; i < MARGINS.length; i++) out.set(row, i, isEnough ? quantileOfSorted(sorted, MARGINS[i]) : NaN);
      }
    };
  });
}

export const aeeg = defineMeasure({
  name: "aeeg",
  description: "Amplitude-integrated EEG: the margins of the envelope of 2-15 Hz",
  parameters: { window: seconds(15) },
  columns: () => ["lower", "upper"].map((side) => column(`aeeg_${side}`, "µV", `The ${side} margin, peak to peak`)),
  independentRows: true,
  create: (signal, { window }) =>
    withinBand(signal, "aeeg", { hertz: TOP_HZ, window, width: MARGINS.length }, () => margins(signal, window)),
});
