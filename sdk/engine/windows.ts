// Stages over the latest seconds.

import { rowExtremes, sumWindows, windowRanges } from "../../bindings/arrays.js";
import { newRows, type Rows, withScratch } from "../../bindings/rows.js";
import { mapRows } from "./rows.js";
import type { Series } from "./series.js";
import { RATE, type Signal, type Stages } from "./signal.js";

/** The shares of a window that must be clean: for sums, and for methods that join the clean seconds end to end. */
const SUMMED_SHARE = 0.5;
const JOINED_SHARE = 0.75;

/** How many of a window's `rows` must be clean for it to give a value. */
export function leastClean(signal: Stages, rows: number, share = SUMMED_SHARE): number {
  return signal.raw ? rows : Math.max(1, Math.ceil(share * rows));
}

/** Whether `row` and the seconds before it, `rows` in all, are clean. `clean` must keep that many. */
export function allClean(clean: Rows, row: number, rows: number): boolean {
  for (let back = 0; back < rows; back++) if (clean.get(row - back) === 0) return false;
  return true;
}

/** Takes the value from each row of `out` unless it and the seconds before it, `rows` in all, are clean. */
export function emptyUnlessClean(clean: Rows, rows: number, out: Rows): void {
  for (let row = 0; row < out.count; row++) if (!allClean(clean, row, rows)) out.fillRow(row, Number.NaN);
}

function emptyBefore(signal: Stages, seconds: number, out: Rows): void {
  const unfilled = seconds - 1 - signal.elapsed;
  if (unfilled > 0) out.slice(0, Math.min(out.count, unfilled)).fill(Number.NaN);
}

export interface WindowOptions {
  /** Rows to add up. Those that start with NaN are left out. */
  rows: number;
  /** The seconds that these rows cover, before which there is no value. Default: `rows`. */
  seconds?: number;
  /** With fewer rows there is no value. Default: `leastClean`. */
  least?: number;
  average?: boolean;
}

/** The sum or mean of the latest rows of `input`, which `key` names. */
export function windowSum(signal: Stages, key: string, input: Series, options: WindowOptions): Series {
  const { rows, seconds = rows, least = leastClean(signal, rows), average = false } = options;
  return signal.derive(`${key}, ${rows} ${seconds} ${least} ${average}`, input.width, () => {
    input.keep(rows - 1);
    return (out) => emptyBefore(signal, seconds, sumWindows(input, signal, { rows, least, average }, out));
  });
}

/**
 * The least and the greatest clean sample of each window, and the number of its clean seconds. All are NaN where the
 * window has nothing to measure: it is not full, too little of it is clean, or it is one flat line.
 */
export function windowRange(signal: Signal, window: number, share?: number): Series {
  const least = leastClean(signal, window, share);
  return signal.derive(`range ${window} ${least}`, 3, () => {
    const extremes = mapRows(signal.everySecond, "extremes", { input: signal.samples, width: 2 }, rowExtremes);
    extremes.keep(window - 1);
    const clean = signal.clean.keep(window - 1);
    return (out) => {
      windowRanges(extremes, clean, signal, { rows: window, least }, out);
      emptyBefore(signal, window, out);
    };
  });
}

/** Works out one row from a window's samples, which are one row too. */
export type WindowStep = (samples: Rows, out: Rows, row: number) => void;

/**
 * A stage that works on each window's samples, its clean seconds joined end to end, where `windowRange` has a value.
 * `begin` is called for each block, and what it makes lasts through that block.
 */
export function eachWindow(
  signal: Signal,
  key: string,
  { window, width = 1 }: { window: number; width?: number },
  begin: () => WindowStep,
): Series {
  return signal.derive(`${key}, ${window}`, width, () => {
    const range = windowRange(signal, window, JOINED_SHARE);
    const samples = signal.samples.keep(window - 1);
    const cleanPart = (row: number): Rows => {
      if (range.get(row, 2) === window) return samples.slice(row - window + 1, row + 1);
      const part = newRows(range.get(row, 2), RATE);
      for (let second = row - window + 1, taken = 0; second <= row; second++) {
        if (signal.clean.get(second)) part.row(taken++).copy(samples.row(second));
      }
      return part;
    };
    return (out, count) => {
      const compute = begin();
      for (let row = signal.firstRow; row < count; row += signal.step) {
        if (Number.isNaN(range.get(row))) out.fillRow(row, Number.NaN);
        else withScratch(() => compute(cleanPart(row).joined(), out, row));
      }
    };
  });
}
