import type { Series } from "./series.js";
import type { Signal } from "./signal.js";

/** A stage with a column for each one-column series, or function of the row. */
export function sideBySide(
  signal: Signal,
  key: string,
  columns: readonly (Series | ((row: number) => number))[],
): Series {
  return signal.derive(key, columns.length, () => (out, count) => {
    for (const [index, source] of columns.entries()) {
      for (let row = 0; row < count; row++) {
        out.set(row, index, typeof source === "function" ? source(row) : source.get(row));
      }
    }
  });
}
