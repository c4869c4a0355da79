// Arrays as the statistics need them: doubles, with the missing values gone.

import { checkSamples, type Samples } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";

export const insufficient = (message: string): EegDepthError => new EegDepthError("insufficient-data", message);

export function rowsWhere(count: number, keep: (row: number) => boolean): Uint32Array {
  const rows = new Uint32Array(count);
  let kept = 0;
  for (let row = 0; row < count; row++) if (keep(row)) rows[kept++] = row;
  return rows.subarray(0, kept);
}

export function pick(values: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** The rows of each key, in the order in which the keys first come. */
export function groupRows<Key>(keys: ArrayLike<Key>): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (let row = 0; row < keys.length; row++) {
    const rows = groups.get(keys[row]);
    if (rows) rows.push(row);
    else groups.set(keys[row], [row]);
  }
  return groups;
}

/**
 * Checks arrays that belong together row by row, and keeps the rows in which all are finite. May give the arrays
 * themselves.
 */
export function completeRows(arrays: Record<string, Samples>, least: number): Float64Array[] {
  const names = Object.keys(arrays);
  const all = Object.values(arrays);
  for (const name of names) checkSamples(name, arrays[name]);
  if (all.some((values) => values.length !== all[0].length)) {
    const lengths = all.map((values) => values.length).join(" and ");
    throw new EegDepthError("invalid-argument", `${names.join(" and ")} must be equally long, but hold ${lengths}.`);
  }
  const missing = new Uint8Array(all[0].length);
  for (const values of all) for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) missing[i] = 1;
  const rows = missing.includes(1) ? rowsWhere(missing.length, (row) => missing[row] === 0) : undefined;
  const { length } = rows ?? missing;
  if (length < least) {
    throw insufficient(
      `${names.join(" and ")} must hold at least ${least} values that are not missing, not ${length}.`,
    );
  }
  return all.map((values) =>
    rows ? pick(values, rows) : values instanceof Float64Array ? values : new Float64Array(values),
  );
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

/** Σ(x − mean x)(y − mean y). */
export function coSpread(x: ArrayLike<number>, y: ArrayLike<number> = x): number {
  const meanX = mean(x);
  const meanY = mean(y);
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i] - meanX) * (y[i] - meanY);
  return total;
}

/** With n − 1 in the denominator; NaN for fewer than two values. */
export function standardDeviation(values: ArrayLike<number>): number {
  return values.length < 2 ? NaN : Math.sqrt(coSpread(values) / (values.length - 1));
}

export const isConstant = (values: Float64Array): boolean => values.every((value) => value === values[0]);

/** The least and the greatest, NaN aside. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** At most `most` indices below `count`, evenly spread, the first and last among them. */
export function spreadRows(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, length - 1)));
}

export const pairsOf = <Item>(items: readonly Item[]): [Item, Item][] =>
  items.flatMap((first, i) => items.slice(i + 1).map((second): [Item, Item] => [first, second]));

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] - centre;
  return result;
}
