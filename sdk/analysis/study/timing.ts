import { median } from "../../signal/order-statistics.js";
import { sortOrder } from "../statistics/ranks.js";
import { extent, pick } from "../statistics/samples.js";
import { keepRows, type Rows } from "../tables/labels.js";

/** A pause of more than this many usual steps is a gap. */
export const GAP_STEPS = 5;

/** The median step of times in rising order; 1 s if there is none. */
export function usualStep(times: Float64Array): number {
  const first = times[1] - times[0];
  if (first > 0 && times.every((time, i) => i === 0 || time - times[i - 1] === first)) return first;
  const step = median(times.map((time, i) => (time > times[i - 1] ? time - times[i - 1] : NaN)));
  return Number.isNaN(step) ? 1 : step;
}

/** The rows that have a time, earliest first. */
export function inOrder(rows: Rows, time: Float64Array): Rows {
  const timed = keepRows(rows, (row) => Number.isFinite(time[row]));
  if (timed.every((row, i) => i === 0 || time[row] >= time[timed[i - 1]])) return timed;
  return sortOrder(pick(time, timed)).map((place) => timed[place]);
}

/** When each sample stops counting: at the next one, or before a gap or the end after one usual step, or `maxGap`. */
export function heldUntil(times: Float64Array, maxGap?: number): Float64Array {
  const step = usualStep(times);
  const longest = maxGap ?? GAP_STEPS * step;
  return times.map((time, i) => (times[i + 1] - time <= longest ? times[i + 1] : time + (maxGap ?? step)));
}

/** For messages. */
export function span(times: ArrayLike<number>): string {
  return `${extent(times)
    .map((time) => Number(time.toFixed(2)))
    .join(" to ")} s`;
}
