// Stages in which each row follows from the same row of others.

import type { Rows } from "../../bindings/rows.js";
import type { Series } from "./series.js";
import type { Stages } from "./signal.js";

/** The rows of the block that `signal` asks for. */
export const askedFor = (signal: Stages, rows: Rows): Rows => rows.slice(signal.firstRow, rows.count, signal.step);

/** Whether a row holds more than one value. */
export function varies(rows: Rows, row: number): boolean {
  for (let i = 1; i < rows.width; i++) if (rows.get(row, i) !== rows.get(row)) return true;
  return false;
}

/** A stage that a kernel computes from the rows of `input`. */
export function mapRows(
  signal: Stages,
  key: string,
  { input, width = 1 }: { input: Series; width?: number },
  kernel: (rows: Rows, out: Rows) => unknown,
): Series {
  return signal.derive(key, width, () => (out) => kernel(askedFor(signal, input), askedFor(signal, out)));
}

/** A one-column stage from a function of the row. */
export function eachRow(signal: Stages, key: string, valueAt: (row: number) => number): Series {
  return sideBySide(signal, key, [valueAt]);
}

/** A stage with a column for each one-column series, or function of the row. */
export function sideBySide(
  signal: Stages,
  key: string,
  columns: readonly (Series | ((row: number) => number))[],
): Series {
  return signal.derive(key, columns.length, () => (out, count) => {
    const { firstRow, step } = signal;
    for (let index = 0; index < columns.length; index++) {
      const source = columns[index];
      if (typeof source === "function")
        for (let row = firstRow; row < count; row += step) out.set(row, index, source(row));
      else for (let row = firstRow; row < count; row += step) out.set(row, index, source.get(row));
    }
  });
}

/** A stage without a value. */
export const empty = (signal: Stages, width = 1): Series =>
  signal.derive(`empty ${width}`, width, () => (out) => out.fill(Number.NaN));

/** Takes the value from each row of `out` in which `gate` has none. */
export function emptyWith(gate: Rows, out: Rows): void {
  for (let row = 0; row < out.count; row++) if (Number.isNaN(gate.get(row))) out.fillRow(row, Number.NaN);
}
