// Time, area and episodes beyond a limit.
import { invalid } from "../../errors/checks.js";
import { pick } from "../statistics/samples.js";
import { MINUTE } from "../study/stamps.js";
import { usualStep } from "../study/timing.js";
import { keepRows, type Rows } from "../tables/labels.js";

export interface Threshold {
  column: string;
  side: "below" | "above";
  limit: number;
}

export const THRESHOLD_FIGURES = ["s", "share", "area", "episodes", "longest_s"];

/** A longer step than this many usual ones has lost a row. */
const LONGEST_STEP = 1.5;
/** With fewer values, an even spacing may be chance. */
const LEAST_SLOW_VALUES = 10;

export function parseThreshold(side: Threshold["side"], text: string): Threshold {
  const [, column, limit] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (!limit?.trim() || !Number.isFinite(Number(limit)))
    throw invalid(`${side} (--${side})`, "COLUMN=NUMBER, as depth=40", text);
  return { column: column.trim(), side, limit: Number(limit) };
}

/**
 * Sets, for each of a track's rows, the seconds that it stands for: those since the row before, or after a gap one
 * usual step.
 */
export function setSeconds(seconds: Float64Array, rows: Rows, time: Float64Array): void {
  const step = usualStep(pick(time, rows));
  for (let i = 0; i < rows.length; i++) {
    const since = i > 0 ? time[rows[i]] - time[rows[i - 1]] : step;
    seconds[rows[i]] = since <= LONGEST_STEP * step ? since : step;
  }
}

/** Exports put slow and fast values in one table. Where a column is filled at even, longer steps: those rows. */
export function slowRows(values: Float64Array, rows: Rows, time: Float64Array): Rows | undefined {
  const filled = keepRows(rows, (row) => !Number.isNaN(values[row]));
  if (filled.length < LEAST_SLOW_VALUES || filled.length > rows.length / LONGEST_STEP) return undefined;
  const steps = pick(time, filled).map((moment, i) => moment - time[filled[i - 1]]);
  const step = usualStep(pick(time, filled));
  const isEven = steps.every((each) => !(each < step / LONGEST_STEP));
  return isEven && step > LONGEST_STEP * usualStep(pick(time, rows)) ? filled : undefined;
}

export interface Timed {
  rows: Rows;
  time: Float64Array;
  seconds: Float64Array;
}

/** In the order of THRESHOLD_FIGURES. A row without a value, or a gap, ends an episode. */
export function beyond(
  values: Float64Array,
  { rows, time, seconds }: Timed,
  { side, limit }: Threshold,
  leastEpisode: number,
): number[] {
  const sign = side === "above" ? 1 : -1;
  const lengths: number[] = [];
  let measured = 0;
  let total = 0;
  let area = 0;
  let reached = -Infinity;
  for (const row of rows) {
    const excess = sign * (values[row] - limit);
    if (!Number.isNaN(excess)) measured += seconds[row];
    if (!(excess > 0)) continue;
    total += seconds[row];
    area += excess * seconds[row];
    if (time[row] - seconds[row] > reached + 1e-6) lengths.push(0);
    lengths[lengths.length - 1] += seconds[row];
    reached = time[row];
  }
  if (measured === 0) return THRESHOLD_FIGURES.map(() => NaN);
  const episodes = lengths.filter((length) => length >= leastEpisode);
  return [total, total / measured, area / MINUTE, episodes.length, episodes.reduce((a, b) => Math.max(a, b), 0)];
}
