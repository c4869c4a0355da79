// Sums, extremes and order. Here and in the other groups, a call writes one row of `out` for each of its input.

import { allocate, copyIn, withScratch } from "./memory.js";
import { extraKernels, kernels } from "./module.js";
import { addressOf, newRows, type Rows } from "./rows.js";

export function sumRows(x: Rows, scale = 1, out = newRows(x.count)): Rows {
  kernels().sumRows(addressOf(x), x.count, x.stride, x.width, scale, addressOf(out), out.stride);
  return out;
}

export function sumSquares(x: Rows, scale = 1, out = newRows(x.count)): Rows {
  kernels().sumSquares(addressOf(x), x.count, x.stride, x.width, scale, addressOf(out), out.stride);
  return out;
}

/** The least and the greatest value of each row, which must hold no NaN. */
export function rowExtremes(x: Rows, out = newRows(x.count, 2)): Rows {
  kernels().rowExtremes(addressOf(x), x.count, x.stride, x.width, addressOf(out), out.stride);
  return out;
}

export function addRows(x: Rows, sums: Rows): Rows {
  kernels().addRows(addressOf(x), x.count, x.stride, x.width, addressOf(sums), sums.stride);
  return sums;
}

export function scaleRows(x: Rows, scale: number, out = x): Rows {
  kernels().scaleRows(addressOf(x), x.count, x.stride, x.width, scale, addressOf(out), out.stride);
  return out;
}

/** log₁₀ of each value; NaN where that is not above 0. */
export function decimalLogs(x: Rows, out = newRows(x.count, x.width)): Rows {
  kernels().decimalLogs(addressOf(x), x.count, x.stride, x.width, addressOf(out), out.stride);
  return out;
}

/** Lays a column along one row, with NaN for whatever is not finite. Returns whether anything was. */
export function packFinite(column: Rows, out: Rows): boolean {
  return kernels().packFinite(addressOf(column), column.count, column.stride, addressOf(out)) !== 0;
}

/** Of the first row; the population's. */
export const standardDeviation = (x: Rows): number => kernels().standardDeviation(addressOf(x), x.width);

/** Of the first row. */
export const allFinite = (x: Rows): boolean => kernels().allFinite(addressOf(x), x.width, 0) !== 0;

/** Whether no value of the first row is NaN or beyond ±`limit`. */
export const allWithin = (x: Rows, limit: number): boolean => kernels().allWithin(addressOf(x), x.width, limit) !== 0;

/** The rows of a block at which windows end: `firstRow`, and every `step`th after it. */
export interface WindowEnds {
  /** The rows before the block. */
  readonly elapsed: number;
  readonly firstRow: number;
  readonly step: number;
}

export interface WindowRule {
  /** Rows to add up. Those that start with NaN are left out. */
  rows: number;
  /** With fewer left in, the result is NaN. */
  least: number;
  average?: boolean;
}

/** Sums each window into the row of `out` at which it ends. `x` must reach that far back. */
export function sumWindows(x: Rows, ends: WindowEnds, rule: WindowRule, out = newRows(x.count, x.width)): Rows {
  const { elapsed, firstRow, step } = ends;
  const { rows, least, average = false } = rule;
  const sums = out.slice(firstRow, x.count, step);
  const phase = (elapsed + firstRow) % rows;
  const work = allocate(8 * (x.width + sums.count));
  const first = addressOf(x) + 8 * firstRow * x.stride;
  // biome-ignore format: input, windows, output
  kernels().sumWindows(
    first, sums.count, x.stride, x.width,
    step, phase, rows, least, +average,
    work, addressOf(sums), sums.stride,
  );
  return out;
}

/** From each row's `extremes`, those of the `clean` rows of each window, and their number. NaN if the two are equal. */
export function windowRanges(extremes: Rows, clean: Rows, ends: WindowEnds, rule: WindowRule, out: Rows): void {
  const { firstRow, step } = ends;
  const ranges = out.slice(firstRow, out.count, step);
  const pairs = addressOf(extremes.row(firstRow));
  const flags = addressOf(clean.row(firstRow));
  kernels().windowRanges(pairs, flags, ranges.count, step, rule.rows, rule.least, addressOf(ranges), ranges.stride);
}

/** Sorts the finite values of the first row in place, and returns them. */
export function sortFinite(x: Rows): Rows {
  const { sortValues, sortValuesWorkBytes } = kernels();
  const kept = withScratch(() => sortValues(addressOf(x), x.width, allocate(sortValuesWorkBytes(x.width))));
  return x.columns(0, kept);
}

/** Without the NaNs, and in linear time. */
export function medianOfSingles(values: Float32Array): number {
  const { length } = values;
  return withScratch(() =>
    extraKernels().medianOfSingles(copyIn(values, Float32Array), length, allocate(1024 + 4 * length)),
  );
}
