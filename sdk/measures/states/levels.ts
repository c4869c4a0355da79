import { type Column, column } from "../../engine/measure.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";

/** The animal study's states of anaesthesia, and the number that it gives each. */
export const LEVELS = { awake: 100, excited: 80, light: 60, surgical: 40, deep: 20, isoelectric: 0 };

export const levelColumns = (name: string): Column[] => [
  column(name, "", "The smoothed level, 0 to 100"),
  column(`${name}_level`, "", "The level of this window's state"),
];

/**
 * Two columns: the study's equation 9 over `smoothing` seconds, and the level itself. `levelAt` gives NaN for no value,
 * and undefined to keep the last level. After `smoothing` seconds without a value, both start afresh.
 */
export function smoothedLevels(
  signal: Signal,
  key: string,
  smoothing: number,
  levelAt: (row: number) => number | undefined,
): Series {
  return signal.derive(key, 2, () => {
    let level = Number.NaN;
    let index = Number.NaN;
    let missing = 0;
    return (out, count) => {
      for (let row = 0; row < count; row++) {
        const found = levelAt(row) ?? level;
        if (Number.isNaN(found)) {
          if (++missing >= smoothing) level = index = found;
          out.fillRow(row, found);
          continue;
        }
        level = found;
        index = Number.isNaN(index) ? level : index + (level - index) / smoothing;
        missing = 0;
        out.set(row, 0, index);
        out.set(row, 1, level);
      }
    };
  });
}
