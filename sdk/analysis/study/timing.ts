import { median } from "../../signal/order-statistics.js";
import { extent } from "../statistics/samples.js";

/** A pause of more than this many usual steps is a gap. */
export const GAP_STEPS = 5;

/** The median step of times in rising order; 1 s if there is none. */
export function usualStep(times: Float64Array): number {
  const steps = times.map((time, i) => time - times[i - 1]).filter((step) => step > 0);
  return steps.length > 0 ? median(steps) : 1;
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
