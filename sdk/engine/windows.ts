// Stages over the latest seconds.
import { allocate, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import type { Series } from "./series.js";
import { RATE, type Signal } from "./signal.js";

/** How many of a window's `rows` must be clean for it to give a value. */
export function leastClean(signal: Signal, rows: number, share = 0.5): number {
  return signal.raw ? rows : Math.max(1, Math.ceil(share * rows));
}

/** Whether `row` and the seconds before it, `rows` in all, are clean. `clean` must keep that many. */
export function allClean(clean: Series, row: number, rows: number): boolean {
  for (let back = 0; back < rows; back++) if (clean.get(row - back) === 0) return false;
  return true;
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

/** The sum or mean of the latest rows of `input`, which `key` names. Each is added up afresh, so nothing drifts. */
export function windowSum(signal: Signal, key: string, input: Series, options: WindowOptions): Series {
  const { rows, seconds = rows, least = leastClean(signal, rows), average = false } = options;
  return signal.derive(`${key}, ${rows} ${seconds} ${least} ${average}`, input.width, () => {
    input.keep(rows - 1);
    return (out, count) => {
      const sums = allocate(8 * count * input.width);
      kernels().sumWindows(input.load(rows - 1), count, input.width, rows, least, +average, allocate(4 * rows), sums);
      out.store(sums);
      out.rows(0, Math.max(0, Math.min(count, seconds - 1 - signal.elapsed))).fill(Number.NaN);
    };
  });
}

/** A one-column stage from a function of the row. */
export function eachRow(signal: Signal, key: string, valueAt: (row: number) => number): Series {
  return signal.derive(key, 1, () => (out, count) => {
    for (let row = 0; row < count; row++) out.set(row, 0, valueAt(row));
  });
}

function extremesBySecond(signal: Signal): Series {
  return signal.derive("extremes", 2, () => (out, count) => {
    const extremes = allocate(16 * count);
    kernels().rowExtremes(signal.samples.load(), count, RATE, RATE, extremes);
    out.store(extremes);
  });
}

/**
 * The least and the greatest clean sample of each window, and the number of its clean seconds. All are NaN where the
 * window has nothing to measure: it is not full, too little of it is clean, or it is one flat line.
 */
export function windowRange(signal: Signal, window: number, share?: number): Series {
  const least = leastClean(signal, window, share);
  return signal.derive(`range ${window} ${least}`, 3, () => {
    const extremes = extremesBySecond(signal).keep(window - 1);
    const clean = signal.clean.keep(window - 1);
    return (out, count) => {
      const [pairs, flags] = [extremes.data, clean.data];
      for (let row = 0; row < count; row++) {
        let low = Infinity;
        let high = -Infinity;
        let present = 0;
        for (let second = row - window + 1; second <= row; second++) {
          if (flags[clean.start + second] === 0) continue;
          const at = extremes.start + 2 * second;
          if (pairs[at] < low) low = pairs[at];
          if (pairs[at + 1] > high) high = pairs[at + 1];
          present++;
        }
        const usable = present >= least && high > low && signal.elapsed + row + 1 >= window;
        out.set(row, 0, usable ? low : Number.NaN);
        out.set(row, 1, usable ? high : Number.NaN);
        out.set(row, 2, usable ? present : Number.NaN);
      }
    };
  });
}

/**
 * A stage that works on each window's samples, its clean seconds joined end to end. `compute` gets a view that is
 * good during the call only, and is not called where `windowRange` is NaN.
 */
export function eachWindow(
  signal: Signal,
  key: string,
  { window, width = 1, share = 0.75 }: { window: number; width?: number; share?: number },
  compute: (samples: Float64Array, out: Series, row: number) => void,
): Series {
  return signal.derive(`${key}, ${window}`, width, () => {
    const range = windowRange(signal, window, share);
    const samples = signal.samples.keep(window - 1);
    const joined = new Float64Array(window * RATE);
    const cleanPart = (row: number): Float64Array => {
      if (range.get(row, 2) === window) return samples.rows(row - window + 1, row + 1);
      let length = 0;
      for (let second = row - window + 1; second <= row; second++) {
        if (signal.clean.get(second) === 0) continue;
        joined.set(samples.rows(second, second + 1), length);
        length += RATE;
      }
      return joined.subarray(0, length);
    };
    return (out, count) => {
      for (let row = 0; row < count; row++) {
        if (Number.isNaN(range.get(row))) out.fillRow(row, Number.NaN);
        else withScratch(() => compute(cleanPart(row), out, row));
      }
    };
  });
}
