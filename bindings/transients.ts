// A short filter, and how far its output stands out in each row.

import { copyIn } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows } from "./rows.js";

/** The columns of `rowPeaks`. */
export const TROUGH = 0;
export const PEAK = 1;
export const MAGNITUDE = 2;

/** A filter along rows that lie end to end, its oldest tap first. It reads its own length, less 1, before them. */
export function filterRows(x: Rows, taps: readonly number[]): Rows {
  const out = newRows(x.count, x.width);
  const first = addressOf(x) - 8 * (taps.length - 1);
  kernels().correlate(first, x.count * x.width, copyIn(taps), taps.length, addressOf(out));
  return out;
}

/** Of rows that lie end to end, and whose width is a multiple of 4. */
export function rowPeaks(x: Rows): Rows {
  const out = newRows(x.count, MAGNITUDE + 1);
  kernels().rowPeaks(addressOf(x), x.count, x.width, addressOf(out));
  return out;
}
