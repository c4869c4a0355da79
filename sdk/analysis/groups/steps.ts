// The steps of time into which every recording is cut, counted from its own time 0.
import { checkNumber, checkPositive, invalid } from "../../errors/checks.js";
import { median } from "../../signal/order-statistics.js";
import type { Span } from "../study/clock-readings.js";

export interface StepOptions {
  /** Seconds from time 0. By default, as far as half of the recordings reach on either side. */
  from?: number;
  to?: number;
  /** In seconds. By default a round one that gives at most 120 steps. */
  step?: number;
}

const USUAL_STEPS = 120;
const MOST_STEPS = 10_000;
/** Of the patients' spectrograms together, at two bytes each. */
const USUAL_CELLS = 80e6;
const MOST_CELLS = 1e9;
const ROUND_STEPS = [1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 300, 600, 900, 1200, 1800, 3600];

/** `spans` count from time 0. `cellsAStep` is the number of values that must be held for each step. */
export function edgesOf(spans: readonly Span[], cellsAStep: number, options: StepOptions): Float64Array {
  const from = checkNumber("from (--from)", options.from ?? median(spans.map((span) => span.from)));
  const to = checkNumber("to (--to)", options.to ?? median(spans.map((span) => span.to)));
  if (!(to > from)) throw invalid("to (--to)", `later than ${from}`, to);
  const least = (to - from) / Math.max(1, Math.min(USUAL_STEPS, USUAL_CELLS / cellsAStep));
  const round = ROUND_STEPS.find((seconds) => seconds >= least) ?? 3600 * Math.ceil(least / 3600);
  const step = checkPositive("step (--step)", options.step ?? round);
  // Time 0 is an edge, so that no step mixes what came before the event with what came after.
  const first = Math.floor(from / step + 1e-9);
  const count = Math.ceil(to / step - 1e-9) - first;
  const most = Math.min(MOST_STEPS, Math.floor(MOST_CELLS / cellsAStep));
  if (count > most) throw invalid("step (--step)", `long enough to give at most ${most} steps`, step);
  return Float64Array.from({ length: count + 1 }, (_, edge) => Number(((first + edge) * step).toPrecision(12)));
}
