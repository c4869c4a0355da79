// What the artefact and suppression rules know of the samples.

import { allocate, view } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows } from "./rows.js";

/** The samples of a part, and those before the first that `partActivity` reads. */
export const PART_SAMPLES = 16;
export const PART_HISTORY = 20;
/** The columns of `partActivity`. Powers are scaled to the variance of white noise that would give them. */
export const FAST = 0;
export const MIDDLE = 1;
export const SLOW = 2;
export const MEAN = 3;
export const LEAST = 4;
export const GREATEST = 5;

/** A row for each part of rows that lie end to end. */
export function partActivity(samples: Rows): Rows {
  const parts = newRows((samples.count * samples.width) / PART_SAMPLES, GREATEST + 1);
  kernels().partActivity(addressOf(samples), parts.count, addressOf(parts));
  return parts;
}

/** Writes the least and the greatest value of one row without NaN, and how many values equal one or the other. */
export function countAtExtremes(x: Rows, out: Rows): void {
  kernels().countAtExtremes(addressOf(x), x.width, addressOf(out));
}

/** A bit for each value, lowest first, set where it is within ±`threshold`. Good until the next kernel is called. */
export function markQuiet(x: Rows, threshold: number): Int32Array {
  const length = x.count * x.width;
  const marks = allocate(length / 8);
  kernels().markQuiet(addressOf(x), length, threshold, marks);
  return view(Int32Array, marks, length / 32);
}
