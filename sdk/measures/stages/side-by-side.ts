import type { Series } from "../series.js";
import type { Signal } from "../signal.js";

/** A stage with a column for each function of the row. */
export function sideBySide(signal: Signal, key: string, columns: readonly ((row: number) => number)[]): Series {
  return signal.derive(key, columns.length, () => (out, count) => {
    for (let column = 0; column < columns.length; column++) {
      for (let row = 0; row < count; row++) out.set(row, column, columns[column](row));
    }
  });
}
