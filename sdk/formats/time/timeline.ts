// Places the rows of a table in time, by its counter and its time stamps.
import type { Warning } from "../../errors/error.js";
import type { ReadSamples } from "../reader.js";
import { gapWarnings, lengthOfRuns, onTimeline, placeOf, type Run, runsAround, runsOfSegments } from "../runs.js";
import { blocksOf } from "./blocks.js";
import { type Counting, readCounter } from "./counter.js";
import { fittingScale, type RateClues, type Stamped, scaleOf, settleRate, shown } from "./rate.js";
import { createStampReader, type Stamps } from "./stamps.js";

export interface TimeClues extends RateClues {
  /** `unit` is one of time, or "" where the file does not say. */
  time?: { label: string; unit: string; read: ReadSamples };
  /** One that may be an index of rows gives way to the time, unless it wraps. */
  counter?: { label: string; read: ReadSamples; mayBeIndex?: boolean };
  /** The rows at which recording began, and when, where the file says so apart from its times. */
  segments?: readonly { stored: number; time: number }[];
  /** Rows that are missing, for a table with nothing else to place its rows by. */
  pauses?: readonly { stored: number; length: number }[];
}

export interface Timeline {
  sampleRate: number;
  sampleCount: number;
  warnings: Warning[];
  /** What the time column reads at the first sample, in seconds. */
  origin?: number;
  /** The seconds in one unit of the time column. */
  scale?: number;
  /** A column as a channel. */
  place(read: ReadSamples): ReturnType<typeof onTimeline>;
  /** The time of a row, in seconds from the first sample. */
  timeOf(row: number): number;
}

/** So many rows show whether the newest come first, and so large a share of their moves must then be backwards. */
const OPENING_ROWS = 4096;
const MOSTLY = 0.75;
/** Stamps that stray further than this from an even clock cannot place rows: in seconds, or else in rows. */
const MOST_SCATTER_SECONDS = 0.5;
const MOST_SCATTER_ROWS = 64;
/** Where a counter runs on, stamps are believed over it only for a jump of more than this share of its period. */
const JITTER_OF_PERIOD = 0.25;

async function runsBackwards(read: ReadSamples, rowCount: number): Promise<boolean> {
  const times = (await read(0, Math.min(rowCount, OPENING_ROWS))).filter(Number.isFinite);
  const moves = times
    .subarray(1)
    .map((time, i) => time - times[i])
    .filter((move) => move !== 0);
  return times[times.length - 1] < times[0] && moves.filter((move) => move < 0).length > MOSTLY * moves.length;
}

/** Stamps are read at the places that the counter gives the rows, so they are left to show only what it cannot. */
async function readStamps(
  source: { name: string },
  read: ReadSamples,
  runs: readonly Run[],
  clues: RateClues,
): Promise<Stamps> {
  const stamps = createStampReader(source, (step) => fittingScale(step, clues) !== undefined);
  for await (const { values } of blocksOf(onTimeline(runs, read).read, lengthOfRuns(runs))) stamps.add(values);
  return stamps.end();
}

/** Why the stamps cannot place the rows, if they cannot. */
function faultOf({ label, stamps: { step, scatter, tick } }: Stamped, scale: number | undefined): string | undefined {
  if (!(step > 0)) return `${label} changes too seldom to show the rate`;
  const tolerated = Math.max(tick, scale === undefined ? MOST_SCATTER_ROWS * step : MOST_SCATTER_SECONDS / scale);
  return scatter > tolerated ? `${label} does not advance at one steady rate` : undefined;
}

/** The gaps that the counter shows, and those that only the stamps do: whole turns of the counter, or all where there is none. */
function runsOfStamps({ stretches, step }: Stamps, { runs, period }: Counting, rowCount: number): Run[] {
  const pauses = runs.slice(1).map((run, r) => ({ stored: run.stored, length: run.at - runs[r].at - runs[r].count }));
  let origin = stretches[0].start;
  let missing = 0;
  let r = 0;
  for (const { firstRow, start, restarts } of stretches) {
    if (restarts) origin = start - (firstRow + missing) * step;
    const late = Math.round((start - origin) / step) - firstRow - missing;
    const turns = Math.round(late / period) * period;
    const length = Math.abs(late - turns) <= JITTER_OF_PERIOD * period ? turns : late;
    if (length <= 0) continue;
    while (firstRow >= runs[r].at + runs[r].count) r++;
    pauses.push({ stored: runs[r].stored + firstRow - runs[r].at, length });
    missing += length;
  }
  return runsAround(
    pauses.sort((a, b) => a.stored - b.stored),
    rowCount,
  );
}

function restartWarnings({ label, stamps }: Stamped): Warning[] {
  const restarts = stamps.stretches.filter((stretch) => stretch.restarts);
  if (restarts.length === 0) return [];
  const more = restarts.length > 1 ? ` and ${restarts.length - 1} more times` : "";
  const message = `${label} goes back at sample ${restarts[0].firstRow + 1}${more}. The samples are taken to follow on without a break.`;
  return [{ code: "time-goes-back", message }];
}

function unevenWarnings({ label, stamps: { scatter, tick, step } }: Stamped, sampleRate: number): Warning[] {
  const message = `${label} advances unevenly, and ${shown(sampleRate)} Hz is only its average. If rows were lost, the true rate is higher.`;
  return scatter > 2 * Math.max(tick, step) ? [{ code: "uneven-times", message }] : [];
}

export async function findTimeline(source: { name: string }, rowCount: number, clues: TimeClues): Promise<Timeline> {
  const { time, counter, segments, pauses = [] } = clues;
  const isReversed = time !== undefined && (await runsBackwards(time.read, rowCount));
  const inOrder = (read: ReadSamples): ReadSamples =>
    isReversed ? async (first, count) => (await read(rowCount - first - count, count)).reverse() : read;
  const warnings: Warning[] = [];
  if (isReversed)
    warnings.push({
      code: "newest-first",
      message: `${time.label} runs backwards, so the rows are read from the last.`,
    });

  const counted = counter && (await readCounter(source, inOrder(counter.read), rowCount));
  const counts = counted && !(time && counter.mayBeIndex && counted.period === Infinity);
  const counting = counts ? counted : { runs: runsAround(time ? [] : pauses, rowCount), period: Infinity };
  const stamped = time && { ...time, stamps: await readStamps(source, inOrder(time.read), counting.runs, clues) };
  const scale = stamped && stamped.stamps.step > 0 ? scaleOf(stamped, clues) : undefined;
  const fault = stamped && faultOf(stamped, scale);
  const usable = stamped && !fault ? { ...stamped, scale } : undefined;
  const lack =
    fault ?? (counter ? `${counter.label} only counts the samples` : "it has no time column and states no rate");
  const sampleRate = settleRate(source.name, usable, lack, clues, warnings);

  let { runs } = counting;
  if (segments) runs = runsOfSegments(segments, rowCount, sampleRate);
  else if (usable) {
    runs = runsOfStamps(usable.stamps, counting, rowCount);
    warnings.push(...restartWarnings(usable));
    if ((clues.given ?? clues.stated) === undefined) warnings.push(...unevenWarnings(usable, sampleRate));
  } else if (fault)
    warnings.push({ code: "time-ignored", message: `${fault}, so the samples are taken as evenly spaced.` });

  return {
    sampleRate,
    sampleCount: lengthOfRuns(runs),
    warnings: [...gapWarnings(source, runs, sampleRate), ...warnings],
    origin: usable && scale && usable.stamps.stretches[0].start * scale,
    scale: usable?.scale,
    place: (read) => onTimeline(runs, inOrder(read)),
    timeOf: (row) => placeOf(runs, isReversed ? rowCount - 1 - row : row) / sampleRate,
  };
}
