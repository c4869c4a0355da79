import { checkChoice, invalid, type Samples } from "../../errors/checks.js";
import type { Direction } from "./pk.js";
import { rank } from "./ranks.js";
import { completeRows, insufficient, sum } from "./samples.js";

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

/**
 * The receiver operating characteristic of an index against a truth of 1 (positive) or 0. The direction is that which
 * gives an area of at least 0.5, unless given. Points with a missing value are dropped.
 */
export function rocCurve(index: Samples, truth: Samples, options: { direction?: Direction } = {}): Roc {
  const [x, positive] = completeRows({ index, truth }, 2);
  const odd = positive.find((value) => value !== 0 && value !== 1);
  if (odd !== undefined) throw invalid("Each value of truth", "0 or 1", odd);
  const positives = sum(positive);
  const negatives = x.length - positives;
  if (positives === 0 || negatives === 0) {
    throw insufficient(`A ROC curve needs both classes, but every point is ${positives ? "positive" : "negative"}.`);
  }
  const { order, level, below } = rank(x);
  const levels = below.length - 1;
  const hits = new Uint32Array(levels);
  let rankSum = 0;
  for (let i = 0; i < x.length; i++) {
    hits[level[i]] += positive[i];
    rankSum += (positive[i] * (below[level[i]] + below[level[i] + 1] + 1)) / 2;
  }
  const rising = (rankSum - (positives * (positives + 1)) / 2) / (positives * negatives);
  const direction = checkChoice("direction", options.direction ?? (rising < 0.5 ? "falls" : "rises"), DIRECTIONS);

  const curve = [{ cutoff: direction === "rises" ? Infinity : -Infinity, sensitivity: 0, specificity: 1 }];
  for (let step = 0, found = 0, detected = 0; step < levels; step++) {
    const at = direction === "rises" ? levels - 1 - step : step;
    found += hits[at];
    detected += below[at + 1] - below[at];
    const specificity = (negatives - (detected - found)) / negatives;
    curve.push({ cutoff: x[order[below[at]]], sensitivity: found / positives, specificity });
  }
  const distance = (point: RocPoint): number => (1 - point.sensitivity) ** 2 + (1 - point.specificity) ** 2;
  const best = curve.slice(1).reduce((nearest, point) => (distance(point) < distance(nearest) ? point : nearest));
  return { direction, area: direction === "rises" ? rising : 1 - rising, best, curve };
}
