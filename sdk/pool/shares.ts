// A recording's first task opens it and decides whether to score it alone or to share its channels among threads.
// That choice changes when the rows arrive, and never what they hold.
import type { OnProgress } from "./jobs.js";

/** The `index`th of `count` equal runs of a recording's channels. */
export interface Share {
  index: number;
  count: number;
}

export const WHOLE: Share = { index: 0, count: 1 };

/** Rough costs in milliseconds. Only their order of size matters. */
const SCORING_ONE_SECOND = 0.03;
const STARTING_A_SHARE = 40;

/** Sharing pays when it saves more than it costs to open the recording again. */
export function shareCount(wanted: number, channelCount: number, duration: number, openingMs: number): number {
  const count = Math.min(wanted, channelCount);
  const saved = channelCount * duration * SCORING_ONE_SECOND * (1 - 1 / count);
  return saved > openingMs + STARTING_A_SHARE ? count : 1;
}

export function sharesOf(count: number): Share[] {
  return Array.from({ length: count }, (_, index) => ({ index, count }));
}

export function shareOf<Item>(items: readonly Item[], { index, count }: Share): Item[] {
  return items.slice(Math.floor((index * items.length) / count), Math.floor(((index + 1) * items.length) / count));
}

/** Runs every share, and reports their mean progress. Nothing is still running when it throws. */
export async function runShares<Result>(
  count: number,
  onProgress: OnProgress | undefined,
  run: (share: Share, onProgress: OnProgress) => Promise<Result>,
): Promise<Result[]> {
  const fractions = new Float64Array(count);
  const running = sharesOf(count).map((share) =>
    run(share, (fraction) => {
      fractions[share.index] = fraction;
      onProgress?.(fractions.reduce((sum, one) => sum + one) / count);
    }),
  );
  await Promise.allSettled(running);
  return Promise.all(running);
}

/** A recording that is a small part of all the work stays whole: the other recordings fill the threads. */
export function wantedShares(partOfAllWork: number, threads: number): number {
  return partOfAllWork * threads > 0.25 ? threads : 1;
}
