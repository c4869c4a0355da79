import { allocate, heap } from "../../../../bindings/memory.js";
import { kernels } from "../../../../bindings/module.js";
import { column, defineMeasure } from "../../../engine/measure.js";
import type { Signal } from "../../../engine/signal.js";
import { singleColumn } from "../../../engine/single-column.js";
import { eachRow, windowSum } from "../../../engine/windows.js";
import { reaches } from "../../spectrum/stages/periodogram.js";
import { EPOCH_WIDTH, epochLevels, FAST, MIDDLE, SHARE, SLOW, suppressedEpochs } from "./epochs.js";
import { mixIndex } from "./mixing.js";

const SOURCE = "Connor 2022";
const SECONDS = 30;
const EPOCHS = 2 * SECONDS;
const SUPPRESSION_SECONDS = 63;

function components(signal: Signal) {
  return signal.derive("openibis components", 4, () => {
    if (!reaches(signal, 47)) return (out) => out.rows().fill(Number.NaN);
    const levels = epochLevels(signal).keep(SECONDS);
    const flags = suppressedEpochs(signal).keep(SUPPRESSION_SECONDS);
    const usable = eachRow(signal, "usable", (row) => signal.clean.get(row) || Number.NaN);
    const enough = windowSum(signal, "usable", usable, { rows: SECONDS });
    return (out, count) => {
      const { sumWindows, sortValues, sortValuesWorkBytes } = kernels();
      const epochs = levels.load(SECONDS);
      const work = allocate(sortValuesWorkBytes(EPOCHS));
      const shares = allocate(8 * EPOCHS) / 8;
      const means = allocate(8 * EPOCH_WIDTH) / 8;
      const memory = heap();
      /** The mean of `n` values without the share `low` of the least and `high` of the greatest. */
      const trimmedMean = (at: number, n: number, low: number, high: number): number => {
        const kept = sortValues(8 * at, n, work);
        const [first, end] = [Math.ceil(low * kept - 0.5), kept - Math.ceil(high * kept - 0.5)];
        let sum = 0;
        for (let i = first; i < end; i++) sum += memory[at + i];
        return sum / (end - first);
      };
      for (let row = 0; row < count; row++) {
        const newest = 2 * row + 1;
        sumWindows(epochs + 8 * EPOCH_WIDTH * newest, 1, EPOCH_WIDTH, EPOCHS, 1, 1, work, 8 * means);
        for (let i = 0; i < EPOCHS; i++) memory[shares + i] = levels.get(0, EPOCH_WIDTH * (newest - i) + SHARE);
        let suppressed = 0;
        let known = 0;
        for (let i = 0; i < 2 * SUPPRESSION_SECONDS; i++) {
          const flag = flags.get(0, newest - i);
          if (flag === 1) suppressed++;
          if (flag >= 0) known++;
        }
        const middle = trimmedMean(means + MIDDLE, EPOCH_WIDTH - MIDDLE, 0.5, 0);
        out.set(row, 0, memory[means + FAST] - middle);
        out.set(row, 1, trimmedMean(shares, EPOCHS, 0.25, 0.25));
        out.set(row, 2, memory[means + SLOW] - middle);
        out.set(row, 3, (100 * suppressed) / known);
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
  create: components,
});
