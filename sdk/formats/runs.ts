// Stretches of stored samples on a time line with gaps.
import type { Warning } from "../errors/error.js";
import { checkLimit } from "./limits.js";
import type { ReadSamples, StoredChannel } from "./reader.js";

/** `count` stored samples, from number `stored` on, lie on the time line from sample `at`. */
export interface Run {
  at: number;
  stored: number;
  count: number;
}

/** The first index below `length` that passes `test`, or else `length`. All after it must pass too. */
export function firstWhere(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Puts runs in order. Where two cover the same time, the one that began first is kept. */
export function withoutOverlaps<R extends Run>(runs: readonly R[]): R[] {
  let end = 0;
  return runs
    .toSorted((a, b) => a.at - b.at)
    .flatMap((run) => {
      const covered = Math.max(0, end - run.at);
      if (covered >= run.count) return [];
      end = run.at + run.count;
      return [{ ...run, at: run.at + covered, stored: run.stored + covered, count: run.count - covered }];
    });
}

/** Reads the time line, with NaN between the runs. They are in order and do not overlap. */
export function readingRuns<R extends Run>(
  runs: readonly R[],
  readStored: (first: number, count: number, run: R) => Promise<Float64Array>,
): ReadSamples {
  return async (first, count) => {
    let samples: Float64Array | undefined;
    const from = firstWhere(runs.length, (r) => runs[r].at + runs[r].count > first);
    for (let r = from; r < runs.length && runs[r].at < first + count; r++) {
      const run = runs[r];
      const start = Math.max(first, run.at);
      const length = Math.min(first + count, run.at + run.count) - start;
      if (length === 0) continue;
      const piece = await readStored(run.stored + start - run.at, length, run);
      if (length === count) return piece;
      samples ??= new Float64Array(count).fill(NaN);
      samples.set(piece, start - first);
    }
    return samples ?? new Float64Array(count).fill(NaN);
  };
}

export function lengthOfRuns(runs: readonly Run[]): number {
  const last = runs.at(-1);
  return last ? last.at + last.count : 0;
}

export const storedIn = (runs: readonly Run[]): number => runs.reduce((sum, { count }) => sum + count, 0);

/** A channel whose runs are stored one after another. However many a read touches, their samples are fetched together. */
export function onTimeline(
  runs: readonly Run[],
  readStored: ReadSamples,
): Pick<StoredChannel, "sampleCount" | "storedCount" | "read"> {
  async function read(first: number, count: number, room?: Float64Array): Promise<Float64Array> {
    const from = firstWhere(runs.length, (r) => runs[r].at + runs[r].count > first);
    const end = firstWhere(runs.length, (r) => runs[r].at >= first + count);
    if (from >= end) return new Float64Array(count).fill(NaN);
    const storedAt = ({ at, stored, count }: Run, place: number): number =>
      stored + Math.min(count, Math.max(0, place - at));
    const start = storedAt(runs[from], first);
    const stored = await readStored(start, storedAt(runs[end - 1], first + count) - start, room);
    if (stored.length === count && end - from === 1) return stored;
    const samples = new Float64Array(count).fill(NaN);
    for (const run of runs.slice(from, end)) {
      const piece = stored.subarray(storedAt(run, first) - start, storedAt(run, first + count) - start);
      samples.set(piece, Math.max(0, run.at - first));
    }
    return samples;
  }
  return { sampleCount: lengthOfRuns(runs), storedCount: storedIn(runs), read };
}

/** Where stored sample number `stored` lies on the time line. The runs are in stored order. */
export function placeOf(runs: readonly Run[], stored: number): number {
  const run = runs[Math.max(0, firstWhere(runs.length, (r) => runs[r].stored > stored) - 1)];
  return run.at + stored - run.stored;
}

/** The runs of `count` samples that are stored side by side. Each pause is `length` missing ones before number `stored`. */
export function runsAround(pauses: readonly { stored: number; length: number }[], count: number): Run[] {
  const runs: Run[] = [{ at: 0, stored: 0, count }];
  for (const { stored, length } of pauses) {
    const last = runs[runs.length - 1];
    if (!(length > 0 && stored >= last.stored && stored < count)) continue;
    last.count = stored - last.stored;
    runs.push({ at: last.at + last.count + length, stored, count: count - stored });
  }
  return runs;
}

/** A segment's time comes from the computer's clock, which strays a little from the amplifier's. */
const SHORTEST_PAUSE_SECONDS = 0.1;

/** As `runsAround`, from the times in seconds at which segments began. */
export function runsOfSegments(
  segments: readonly { stored: number; time: number }[],
  count: number,
  rate: number,
): Run[] {
  let missing = 0;
  const pauses = segments.map(({ stored, time }) => {
    const late = Math.round((time - segments[0].time) * rate) - (stored - segments[0].stored) - missing;
    const length = late >= SHORTEST_PAUSE_SECONDS * rate ? late : 0;
    missing += length;
    return { stored, length };
  });
  return runsAround(pauses, count);
}

/** Says how much lies in gaps, and refuses a time line that is nearly all gap. `rate` is the runs' units a second. */
export function gapWarnings(source: { name: string }, runs: readonly Run[], rate: number, channel?: string): Warning[] {
  const gaps = runs.slice(1).map((run, r) => (run.at - runs[r].at - runs[r].count) / rate);
  const count = gaps.filter((gap) => gap > 0).length;
  const seconds = gaps.reduce((sum, gap) => sum + gap, 0);
  checkLimit(source, "gap", seconds);
  if (count === 0) return [];
  const what = count === 1 ? "1 gap" : `${count} gaps`;
  const message = `${what}, ${Number(seconds.toFixed(3))} s in all. True time is kept, and the samples there are missing.`;
  return [{ code: "gaps", message, ...(channel === undefined ? {} : { channel }) }];
}
