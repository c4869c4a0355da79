import { checkChoice, invalid, type Samples } from "../../errors/checks.js";
import type { Direction } from "./pk.js";
import { eachRun, type Ordered, ordered } from "./ranks.js";
import { completeRows, insufficient } from "./samples.js";

export const DIRECTIONS = ["rises", "falls"] as const;

/** A detection is a value at or above the cutoff for an index that rises, and at or below it for one that falls. */
export function detects(value: number, cutoff: number, direction: Direction): boolean {
  return direction === "rises" ? value >= cutoff : value <= cutoff;
}

export interface RocPoint {
  cutoff: number;
  sensitivity: number;
  specificity: number;
}

export interface Roc {
  /** Whether the index is higher (`rises`) or lower (`falls`) in the positive class. */
  direction: Direction;
  area: number;
  /** The point nearest to sensitivity 1 and specificity 1; of equally near ones, the most specific. */
  best: RocPoint;
  /** A point for each distinct value, after one at an infinite cutoff that detects nothing. */
  curve: RocPoint[];
}

/** A curve whose points are made when they are asked for: a million values have as many. */
export interface RocWalk extends Pick<Roc, "direction" | "area"> {
  length: number;
  /** The place of the best point. */
  best: number;
  at(place: number): RocPoint;
}

export function walkRoc(index: Ordered, isPositive: (row: number) => boolean, given?: Direction): RocWalk {
  const { values, order } = index;
  // For each different value, and after the last: how many rows lie below it, and how many of them are positive.
  const below = new Uint32Array(order.length + 1);
  const hits = new Uint32Array(order.length + 1);
  let levels = 0;
  let rankSum = 0;
  eachRun(index, (start, end) => {
    let found = 0;
    for (let i = start; i < end; i++) found += Number(isPositive(order[i]));
    rankSum += (found * (start + end + 1)) / 2;
    hits[levels + 1] = hits[levels] + found;
    below[++levels] = end;
  });
  const positives = hits[levels];
  const negatives = order.length - positives;
  if (positives === 0 || negatives === 0) {
    throw insufficient(`A ROC curve needs both classes, but every point is ${positives ? "positive" : "negative"}.`);
  }
  const rising = (rankSum - (positives * (positives + 1)) / 2) / (positives * negatives);
  const direction = checkChoice("direction", given ?? (rising < 0.5 ? "falls" : "rises"), DIRECTIONS);

  const rises = direction === "rises";
  function at(place: number): RocPoint {
    const edge = rises ? levels - place : place;
    const found = rises ? positives - hits[edge] : hits[edge];
    const detected = rises ? order.length - below[edge] : below[edge];
    const cutoff = place === 0 ? (rises ? Infinity : -Infinity) : values[order[below[rises ? edge : edge - 1]]];
    return { cutoff, sensitivity: found / positives, specificity: (negatives - (detected - found)) / negatives };
  }
  let best = 1;
  for (let place = 1, least = Infinity; place <= levels; place++) {
    const { sensitivity, specificity } = at(place);
    const distance = (1 - sensitivity) ** 2 + (1 - specificity) ** 2;
    if (distance < least) best = place;
    least = Math.min(least, distance);
  }
  return { direction, area: rises ? rising : 1 - rising, length: levels + 1, best, at };
}

/**
 * The receiver operating characteristic of an index against a truth of 1 (positive) or 0. The direction is that which
 * gives an area of at least 0.5, unless given. Points with a missing value are dropped.
 */
export function rocCurve(index: Samples, truth: Samples, options: { direction?: Direction } = {}): Roc {
  const [x, positive] = completeRows({ index, truth }, 2);
  const odd = positive.find((value) => value !== 0 && value !== 1);
  if (odd !== undefined) throw invalid("Each value of truth", "0 or 1", odd);
  const { direction, area, length, best, at } = walkRoc(ordered(x), (row) => positive[row] === 1, options.direction);
  const curve = Array.from({ length }, (_, place) => at(place));
  return { direction, area, best: curve[best], curve };
}
