import { ratioWithoutEach, shareOverPatients } from "../statistics/patients.js";
import { type Direction, type Estimate, NORMAL_975 } from "../statistics/pk.js";
import { detects, walkRoc } from "../statistics/roc.js";
import { pick, spreadRows, sum } from "../statistics/samples.js";
import type { Study } from "../study/study.js";
import { GAP_STEPS, usualStep } from "../study/timing.js";
import type { Rows } from "../tables/labels.js";
import type { Observations } from "./observations.js";
import type { Detection, Judged } from "./types.js";

const CURVE_POINTS = 500;

/** A share with Wilson's interval, which holds near 0 and 1 too. */
function shareOf(hits: number, count: number): Estimate {
  const share = hits / count;
  const z2 = NORMAL_975 ** 2;
  const centre = (hits + z2 / 2) / (count + z2);
  const reach = (NORMAL_975 * Math.sqrt(hits * (1 - share) + z2 / 4)) / (count + z2);
  return {
    estimate: share,
    standardError: Math.sqrt((share * (1 - share)) / count),
    interval: [Math.max(0, centre - reach), Math.min(1, centre + reach)],
  };
}

/** For each row, the number of the run of positive rows that it lies in, or −1. Excluded rows do not split a run. */
export function eventsOf({ first }: Study, truth: Int8Array): Int32Array {
  const events = new Int32Array(first.sheet.rowCount).fill(-1);
  let count = 0;
  for (const { rows } of first.tracks) {
    const times = first.time ? pick(first.time, rows) : Float64Array.from(rows.keys());
    const longest = GAP_STEPS * usualStep(times);
    rows.forEach((row, i) => {
      if (truth[row] === 1)
        events[row] = truth[rows[i - 1]] === 1 && times[i] - times[i - 1] <= longest ? count - 1 : count++;
    });
  }
  return events;
}

export interface Truth {
  ofRow: Int8Array;
  events: Int32Array;
  /** The rows with a state. An event among them in which the index has no value is missed. */
  used: Rows;
}

/** Undefined where the rows that have a value are all of one class. */
export function detectionOf(
  observations: Observations,
  truth: Truth,
  given: { cutoff?: number; direction?: Direction },
): Detection | undefined {
  const { values, order, patients } = observations;
  const isPositive = (row: number): boolean => truth.ofRow[row] === 1;
  const countIn = (rows: Rows, counts: (row: number) => boolean): number =>
    rows.reduce((count, row) => count + Number(counts(row)), 0);
  const positives = countIn(order, isPositive);
  if (positives === 0 || positives === order.length) return undefined;
  const { area, length, best, at, direction } = walkRoc(observations, isPositive, given.direction);
  const cutoff = given.cutoff ?? at(best).cutoff;
  const isFlagged = (row: number): boolean => detects(values[row], cutoff, direction);
  const rightAmong = (kind: boolean): Judged => {
    const own = patients.filter((rows) => rows.some((row) => isPositive(row) === kind));
    const hits = own.map((rows) => countIn(rows, (row) => isPositive(row) === kind && isFlagged(row) === kind));
    const counts = own.map((rows) => countIn(rows, (row) => isPositive(row) === kind));
    const overRows = shareOf(sum(hits), sum(counts));
    const value = overRows.estimate;
    return { value, overRows, overPatients: shareOverPatients(value, ratioWithoutEach(hits, counts)) };
  };
  const eventsIn = (some: Rows, counts: (row: number) => boolean): number =>
    some.reduce((events, row) => (counts(row) ? events.add(truth.events[row]) : events), new Set([-1])).size - 1;
  const count = eventsIn(truth.used, () => true);
  const detected = eventsIn(order, isFlagged);
  return {
    area,
    curve: spreadRows(length, CURVE_POINTS).map(at),
    direction,
    cutoff,
    positives,
    negatives: order.length - positives,
    sensitivity: rightAmong(true),
    specificity: rightAmong(false),
    events: { count, detected, sensitivity: detected / count, interval: shareOf(detected, count).interval },
  };
}
