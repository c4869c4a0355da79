// Part of the main entry, so nothing here may import a statistics library.
import type { Samples } from "../../errors/checks.js";
import { countPairs, type PairCounts, totalsOf } from "./pair-counts.js";
import { completeRows, coSpread, insufficient } from "./samples.js";

/** Which way an index runs as the state rises. */
export type Direction = "rises" | "falls";

export type Interval = [low: number, high: number];

/** An estimate with its standard error and 95% interval. What the data cannot give is NaN. */
export interface Estimate {
  estimate: number;
  standardError: number;
  interval: Interval;
}

export interface PredictionProbability {
  /** 1 if the indicator always rises with the state, 0.5 by chance, 0 if it always falls. Never turned round. */
  pk: number;
  /** `falls` where `pk` is below 0.5. Papers then report 1 − `pk`. */
  direction: Direction;
  /** Bias-corrected by leaving out one point at a time. It takes the points to be independent. */
  jackknife: Estimate;
  /** Smith's standard error under the hypothesis that Pk is 0.5. */
  se0: number;
  /** Smith's standard error without that hypothesis. */
  se1: number;
  /** The points used. */
  n: number;
  /** The points left out because the indicator or the state is missing. */
  dropped: number;
  /** Pairs of points with different states, each counted once. `tied` have the same indicator. */
  pairs: { concordant: number; discordant: number; tied: number };
}

export const NORMAL_975 = 1.959963984540054;

export const pkOf = (lead: number, pairs: number): number => (1 + lead / pairs) / 2;

/** Pk without each point in turn, by row if told how many rows there are. NaN where only one state would remain. */
export function pkWithoutEach(counts: PairCounts, rowCount?: number): Float64Array {
  const { rows, lead, others } = counts;
  const all = totalsOf(counts);
  const without = new Float64Array(rowCount ?? lead.length);
  for (let i = 0; i < lead.length; i++)
    without[rowCount ? rows[i] : i] = pkOf(all.lead - 2 * lead[i], all.others - 2 * others[i]);
  return without;
}

export function jackknifeError(without: Float64Array): number {
  return without.length < 2 ? NaN : Math.sqrt(((without.length - 1) / without.length) * coSpread(without));
}

/** n·whole − (n − 1)·mean(without), arranged so that rounding is not multiplied by n. */
export function jackknifeEstimate(whole: number, without: Float64Array): number {
  let excess = 0;
  for (let i = 0; i < without.length; i++) excess += without[i] - whole;
  return whole - ((without.length - 1) * excess) / without.length;
}

export function pkFromCounts(counts: PairCounts, dropped = 0): PredictionProbability {
  const { lead, others, tied: allTied } = counts;
  const n = lead.length;
  const { lead: allLead, others: allPairs } = totalsOf(counts);
  if (allPairs === 0) throw insufficient("Pk needs at least two different states, but every point has the same one.");
  const pk = pkOf(allLead, allPairs);
  let squares = 0;
  let spread = 0;
  for (let i = 0; i < n; i++) {
    const excess = lead[i] - (allLead / allPairs) * others[i];
    squares += excess * excess;
    spread += (lead[i] - allLead / n) * (lead[i] - allLead / n);
  }
  const without = pkWithoutEach(counts);
  const estimate = jackknifeEstimate(pk, without);
  const standardError = jackknifeError(without);
  const limit = (side: number): number => Math.min(1, Math.max(0, estimate + side * NORMAL_975 * standardError));
  return {
    pk,
    direction: pk < 0.5 ? "falls" : "rises",
    jackknife: { estimate, standardError, interval: [limit(-1), limit(1)] },
    se0: Math.sqrt(spread) / allPairs,
    se1: Math.sqrt(squares) / allPairs,
    n,
    dropped,
    pairs: {
      concordant: (allPairs - allTied + allLead) / 4,
      discordant: (allPairs - allTied - allLead) / 4,
      tied: allTied / 2,
    },
  };
}

/**
 * Prediction probability Pk (Smith, Dutton and Smith, Anesthesiology 1996;84:38): the chance that the indicator puts
 * two points with different states in the right order, a tie counting half. With two states it is the area under the
 * ROC curve. Both sides may be continuous; the time is O(n log n). Points with NaN or an infinity are dropped and counted.
 *
 * @throws `insufficient-data` unless there are two different states.
 * @example
 * predictionProbability([0, 0, 0, 0, 0, 0, 1, 1, 2], [1, 1, 1, 1, 1, 2, 3, 3, 4]).pk; // 0.9
 */
export function predictionProbability(indicator: Samples, state: Samples): PredictionProbability {
  const [x, y] = completeRows({ indicator, state }, 2);
  return pkFromCounts(countPairs(x, y), indicator.length - x.length);
}
