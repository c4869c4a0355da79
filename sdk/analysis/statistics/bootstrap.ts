// The percentile bootstrap of a median. A resample's median is fixed by the ranks of its middle draws, and those have a
// known distribution: the kth of n uniform draws is Beta(k, n − k + 1). So a resample costs two numbers, not n.

import { quantileOfSorted } from "../../signal/order-statistics.js";
import { createRandom, type Random } from "../../signal/random.js";
import { quantilesInPlace } from "./quantiles.js";

export const RESAMPLES = 2000;
/** Two values can only give themselves. */
const LEAST_FOR_INTERVAL = 3;
const INTERVAL_SHARES = [0.025, 0.975];

export interface MedianEstimate {
  median: number;
  low: number;
  high: number;
}

/** Marsaglia and Tsang's method, for a shape of at least 1. */
function gamma(shape: number, random: Random): number {
  const d = shape - 1 / 3;
  for (;;) {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const cube = (1 + normal / Math.sqrt(9 * d)) ** 3;
    if (cube > 0 && Math.log(1 - random()) < (normal * normal) / 2 + d - d * cube + d * Math.log(cube)) return d * cube;
  }
}

/** For each resample of n, the ranks in the sample of its two middle values, side by side. */
function middleRanks(n: number, random: Random): Uint32Array {
  const ranks = new Uint32Array(2 * RESAMPLES);
  const k = Math.ceil(n / 2);
  for (let draw = 0; draw < RESAMPLES; draw++) {
    const below = gamma(k, random);
    const lower = below / (below + gamma(n - k + 1, random));
    const upper = n % 2 === 1 ? lower : 1 - (1 - lower) * (1 - random()) ** (1 / (n - k));
    ranks[2 * draw] = Math.floor(n * lower);
    ranks[2 * draw + 1] = Math.floor(n * upper);
  }
  return ranks;
}

export class MedianBootstrap {
  private readonly seed: number;
  private readonly ranks = new Map<number, Uint32Array>();
  private readonly medians = new Float64Array(RESAMPLES);

  constructor(seed: number) {
    this.seed = seed;
  }

  /** The median of values in rising order with its 95% interval; with `other`, less the median of those. */
  estimate(sorted: Float64Array, other?: Float64Array): MedianEstimate {
    const median = quantileOfSorted(sorted, 0.5) - (other ? quantileOfSorted(other, 0.5) : 0);
    if (Math.min(sorted.length, other?.length ?? Infinity) < LEAST_FOR_INTERVAL) return { median, low: NaN, high: NaN };
    this.medians.fill(0);
    this.addMedians(sorted, 1);
    if (other) this.addMedians(other, -1);
    const [low, high] = quantilesInPlace(this.medians, INTERVAL_SHARES);
    return { median, low, high };
  }

  private addMedians(sorted: Float64Array, sign: 1 | -1): void {
    // The two sides of a difference are resampled apart.
    const stream = 2 * sorted.length + Number(sign < 0);
    const ranks = this.ranks.get(stream) ?? middleRanks(sorted.length, createRandom(this.seed, stream));
    this.ranks.set(stream, ranks);
    for (let draw = 0; draw < RESAMPLES; draw++) {
      this.medians[draw] += (sign * (sorted[ranks[2 * draw]] + sorted[ranks[2 * draw + 1]])) / 2;
    }
  }
}
