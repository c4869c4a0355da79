import { checkOptions, type Samples } from "../../errors/checks.js";
import type { Warning } from "../../errors/error.js";
import { sortOrder } from "../statistics/ranks.js";
import { completeRows, extent, insufficient, isConstant, pick, rowsWhere } from "../statistics/samples.js";
import { heldUntil, span } from "../study/timing.js";

/** One patient's anaesthetic. Times are seconds, in any order; NaN is a missing value. */
export interface Course {
  time: Samples;
  effect: Samples;
  /** The suppression ratio in percent at each `time`. */
  suppression?: Samples;
  /** End-tidal or plasma, in any unit. */
  concentration: Samples;
  /** The times of the concentrations, where they are not `time`. */
  concentrationTime?: Samples;
}

function drugOf({ time, concentration, concentrationTime }: Course, warnings: Warning[]) {
  const [times, values] = completeRows(
    concentrationTime ? { concentrationTime, concentration } : { time, concentration },
    0,
  );
  const order = sortOrder(times).filter((row) => values[row] >= 0);
  if (order.length < times.length) {
    const message = `${times.length - order.length} concentrations are negative, and were taken as missing.`;
    warnings.push({ code: "negative-concentration", message });
  }
  const drug = { time: pick(times, order), concentration: pick(values, order) };
  if (order.length < 2) throw insufficient(`The fit needs at least 2 concentrations, but has ${order.length}.`);
  if (isConstant(drug.concentration)) {
    const constant = `The concentration is constant at ${drug.concentration[0]}`;
    throw insufficient(`${constant}. If the drug began at the first row, put a row with 0 before it.`);
  }
  // The last sample holds for one usual step, as a label does.
  const ends = heldUntil(drug.time);
  const gaps = rowsWhere(ends.length - 1, (i) => ends[i] < drug.time[i + 1] && drug.time[i + 1] - drug.time[i] > 60);
  if (gaps.length > 0) {
    const longest = extent(Array.from(gaps, (i) => drug.time[i + 1] - drug.time[i]))[1];
    const message = `Gaps in the concentration were bridged: ${gaps.length}, the longest ${Math.round(longest)} s.`;
    warnings.push({ code: "concentration-gap", message });
  }
  return {
    time: Float64Array.from([...drug.time, ends[ends.length - 1]]),
    concentration: Float64Array.from([...drug.concentration, drug.concentration[order.length - 1]]),
  };
}

/** Both series in order of time, without the rows that lack a value or lie outside the concentration's span. */
export function prepareCourse(course: Course) {
  checkOptions(course, ["time", "effect", "suppression", "concentration", "concentrationTime"]);
  const { time, effect, suppression } = course;
  const warnings: Warning[] = [];
  const [known] = completeRows({ time, effect }, 0);
  if (known.length === 0) throw insufficient("The effect has no values.");
  if (suppression) completeRows({ time, suppression }, 0);
  const drug = drugOf(course, warnings);
  const [first, last] = extent(drug.time);
  const usable = rowsWhere(
    time.length,
    (row) => time[row] >= first && time[row] < last && Number.isFinite(effect[row]),
  );
  if (usable.length === 0) {
    throw insufficient(
      `The effect (${span(known)}) and the concentration (${span(drug.time.subarray(0, -1))}) do not overlap in time.`,
    );
  }
  const rows = pick(usable, sortOrder(pick(time, usable)));
  const dropped = time.length - rows.length;
  if (dropped > 0) {
    const outside = known.length - rows.length;
    const message = `${dropped} of ${time.length} rows were dropped: ${dropped - outside} with a missing value, ${outside} outside the times of the concentration.`;
    warnings.push({ code: "dropped-rows", message });
  }
  const sorted = pick(time, rows);
  const repeats = rowsWhere(sorted.length, (row) => sorted[row] === sorted[row - 1]).length;
  if (repeats > sorted.length / 10) {
    const message = `${repeats} rows repeat another's time. If they are of several patients, name each in a column "recording".`;
    warnings.push({ code: "repeated-times", message });
  }
  const ratios = suppression ? pick(suppression, rows) : sorted.map(() => NaN);
  return { time: sorted, effect: pick(effect, rows), suppression: ratios, drug, dropped, warnings };
}
