import { sortFinite, sumWindows } from "../../../../bindings/arrays.js";
import { newRows, type Rows } from "../../../../bindings/rows.js";
import { column, defineMeasure, singleColumn } from "../../../engine/measure.js";
import { eachRow } from "../../../engine/rows.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { windowSum } from "../../../engine/windows.js";
import { withinBand } from "../../spectrum/stages/usable-band.js";
import { EPOCH_WIDTH, epochLevels, FAST, MIDDLE, SHARE, SLOW, suppressedEpochs } from "./epochs.js";
import { mixIndex } from "./mixing.js";

const SOURCE = "Connor 2022";
const SECONDS = 30;
const EPOCHS = 2 * SECONDS;
const SUPPRESSION_SECONDS = 63;

/** The mean of a row's finite values without the share `low` of the least and `high` of the greatest. Sorts the row. */
function trimmedMean(values: Rows, low: number, high: number): number {
  const { width } = sortFinite(values);
  const first = Math.ceil(low * width - 0.5);
  const end = width - Math.ceil(high * width - 0.5);
  let sum = 0;
  for (let i = first; i < end; i++) sum += values.get(0, i);
  return sum / (end - first);
}

/** The mean over the latest epochs that have a value, in the rows that are asked for. A second holds two. */
function epochMeans(signal: Signal, seconds: Series, epochs: number): Rows {
  const ends = { elapsed: 2 * signal.elapsed, firstRow: 2 * signal.firstRow + 1, step: 2 * signal.step };
  const means = sumWindows(seconds.frames(seconds.width / 2), ends, { rows: epochs, least: 1, average: true });
  return means.slice(1, means.count, 2);
}

const components = (signal: Signal): Series =>
  withinBand(signal, "openibis", { hertz: 47, window: SECONDS, width: 4 }, () => componentsOf(signal));

function componentsOf(signal: Signal): Series {
  return signal.derive("openibis components", 4, () => {
    const levels = epochLevels(signal).keep(SECONDS);
    const flags = suppressedEpochs(signal).keep(SUPPRESSION_SECONDS);
    const usable = eachRow(signal.everySecond, "usable", (row) => signal.clean.get(row) || Number.NaN);
    const enough = windowSum(signal, "usable", usable, { rows: SECONDS });
    return (out, count) => {
      const means = epochMeans(signal, levels, EPOCHS);
      const suppressed = epochMeans(signal, flags, 2 * SUPPRESSION_SECONDS);
      const epochs = levels.frames(EPOCH_WIDTH);
      const shares = newRows(1, EPOCHS);
      for (let row = signal.firstRow; row < count; row += signal.step) {
        for (let i = 0; i < EPOCHS; i++) shares.set(0, i, epochs.get(2 * row + 1 - i, SHARE));
        const middle = trimmedMean(means.row(row).columns(MIDDLE, EPOCH_WIDTH - MIDDLE), 0.5, 0);
        out.set(row, 0, means.get(row, FAST) - middle);
        out.set(row, 1, trimmedMean(shares, 0.25, 0.25));
        out.set(row, 2, means.get(row, SLOW) - middle);
        out.set(row, 3, 100 * suppressed.get(row));
        if (Number.isNaN(enough.get(row))) out.fillRow(row, Number.NaN);
      }
    };
  });
}

export const openibis = singleColumn("", {
  name: "openibis",
  description: "Connor's open depth index, 0 to 100. It is not BIS",
  source: SOURCE,
  parameters: {},
  independentRows: true,
  create(signal) {
    const parts = components(signal);
    return eachRow(signal, "openibis", (row) =>
      mixIndex(parts.get(row, 0), parts.get(row, 1), parts.get(row, 2), parts.get(row, 3)),
    );
  },
});

export const openibisComponents = defineMeasure({
  name: "openibis_components",
  description: "What openibis is mixed from",
  source: SOURCE,
  parameters: {},
  columns: () => [
    column("openibis_c1", "dB", "30-47 Hz over 11-20 Hz"),
    column("openibis_c2", "dB", "40-47 Hz over 0.5-47 Hz"),
    column("openibis_c3", "dB", "0.5-4 Hz over 11-20 Hz"),
    column("openibis_bsr", "%", "Its own suppression ratio"),
  ],
  independentRows: true,
  create: components,
});
