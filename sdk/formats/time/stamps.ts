// Finds the sampling step and the gaps in a column of time stamps, in bounded memory and in the column's own unit.
//
// Stamps are rounded, repeated, or late by a radio's whim, so no single step says much. What tells is the lag of the
// stamps behind an even clock: jitter moves it up and down, and a gap raises it for good.
import { checkLimit } from "../limits.js";
import { type RoughStep, roughStep, SPAN_ROWS } from "./rough-step.js";

/** Rows that were sampled without a break. */
export interface Stretch {
  firstRow: number;
  /** The time of that row on the even clock. */
  start: number;
  /** The stamps went back before it, as where two files were joined. */
  restarts: boolean;
}

export interface Stamps {
  /** The time from row to row, or NaN where the stamps do not show it. */
  step: number;
  /** The root mean square distance of the stamps from the even clock. */
  scatter: number;
  /** How far a stamp moves when time is seen to pass. */
  tick: number;
  /** The number of rows in the longest stretch. */
  longest: number;
  stretches: Stretch[];
}

const WINDOW_ROWS = 1 << 17;
/** The most rows on either side of a step that are looked at. */
const FAR_ROWS = 1 << 14;
/** Stamps that go back by fewer rows than this are out of order, and do not start again. */
const LEAST_RESTART_ROWS = 16;
/** With fewer changes of stamp than this, the partial first and last tick would bias a fitted line. */
const FEW_TICKS = 200;
/** A stretch of this many rows shows a rate of its own, and one that differs from the others' by this share is wrong. */
const FEWEST_ROWS_FOR_RATE = 256;
const STRAY_RATE = 0.002;

/** Sums for a least-squares line through the lags of one stretch. */
class Line {
  n = 0;
  x = 0;
  y = 0;
  xx = 0;
  xy = 0;
  yy = 0;

  constructor(
    readonly firstRow: number,
    readonly firstTime: number,
    readonly restarts: boolean,
  ) {}

  add(row: number, time: number, step: number): void {
    const x = row - this.firstRow;
    const y = time - this.firstTime - x * step;
    this.n++;
    this.x += x;
    this.y += y;
    this.xx += x * x;
    this.xy += x * y;
    this.yy += y * y;
  }
}

/** The line's sums about its own means. */
function centred({ n, x, y, xx, xy, yy }: Line): { n: number; xx: number; xy: number; yy: number } {
  return { n, xx: xx - (x * x) / n, xy: xy - (x * y) / n, yy: yy - (y * y) / n };
}

/**
 * Leaves out the stretches whose slope is far from that of most rows. A recorder that smooths its stamps stretch by
 * stretch gets some quite wrong.
 */
function agreeing(lines: readonly Line[], step: number): ReturnType<typeof centred>[] {
  const all = lines.map(centred);
  const long = all.filter(({ n }) => n >= FEWEST_ROWS_FOR_RATE).sort((a, b) => a.xy / a.xx - b.xy / b.xx);
  if (long.length < 3) return all;
  let below = long.reduce((sum, { n }) => sum + n, 0) / 2;
  let middle = 0;
  while (below > long[middle].n) below -= long[middle++].n;
  const median = long[middle];
  const isNear = ({ xx, xy }: typeof median): boolean => Math.abs(xy / xx - median.xy / median.xx) <= STRAY_RATE * step;
  return all.filter((line) => line.n < FEWEST_ROWS_FOR_RATE || isNear(line));
}

/** Whether every lag from `i` on lies more than `margin` beyond every lag before it, in the direction of `sign`. */
function shifts(
  rows: Float64Array,
  times: Float64Array,
  i: number,
  step: number,
  reach: number,
  sign: number,
  margin: number,
): boolean {
  let before = -Infinity;
  let after = Infinity;
  for (let k = 0; k < reach; k++) {
    const back = Math.max(0, i - 1 - k);
    const on = Math.min(times.length - 1, i + k);
    before = Math.max(before, sign * (times[back] - times[i] - (rows[back] - rows[i]) * step));
    after = Math.min(after, sign * (times[on] - times[i] - (rows[on] - rows[i]) * step));
    if (after - before <= margin) return false;
  }
  return true;
}

/** `isKnownStep` tells whether a step fits a rate that is known from elsewhere. */
export function createStampReader(
  source: { name: string },
  isKnownStep: (step: number) => boolean,
): { add(times: Float64Array): void; end(): Stamps } {
  const heldRows = new Float64Array(WINDOW_ROWS);
  const heldTimes = new Float64Array(WINDOW_ROWS);
  let held = 0;
  let done = 0;
  let rowCount = 0;
  const lines: Line[] = [];
  let first: RoughStep | undefined;
  let coarsest = 0;

  /** Takes in the held rows up to `end`. Those after it are there to be looked at. */
  function digest(end: number): void {
    const rows = heldRows.subarray(0, held);
    const times = heldTimes.subarray(0, held);
    const rough = roughStep(rows, times, isKnownStep);
    first ??= rough;
    const { step, tick } = rough.step > 0 ? rough : first;
    const base = first.step;
    coarsest = Math.max(coarsest, tick);
    const reach = Math.min(FAR_ROWS, Math.max(SPAN_ROWS, (2 * tick) / step));
    const wild = Math.max(SPAN_ROWS * step, 4 * tick);
    if (lines.length === 0) lines.push(new Line(0, times[0] - rows[0] * base, false));
    let line = lines[lines.length - 1];
    for (let i = done; i < end; i++) {
      const excess = i === 0 ? 0 : times[i] - times[i - 1] - (rows[i] - rows[i - 1]) * step;
      const margin = excess > 0 ? step / 2 : LEAST_RESTART_ROWS * step;
      if (Math.abs(excess) > margin) {
        if (shifts(rows, times, i, step, reach, Math.sign(excess), margin)) {
          line = new Line(rows[i], times[i], excess < 0);
          checkLimit(source, "entries", lines.push(line));
        } else if (Math.abs(excess) > wild) continue;
      }
      line.add(rows[i], times[i], base);
    }
  }

  function add(times: Float64Array): void {
    for (let i = 0; i < times.length; i++, rowCount++) {
      if (!Number.isFinite(times[i])) continue;
      heldRows[held] = rowCount;
      heldTimes[held] = times[i];
      if (++held < WINDOW_ROWS) continue;
      digest(WINDOW_ROWS - FAR_ROWS);
      heldRows.copyWithin(0, WINDOW_ROWS - 2 * FAR_ROWS);
      heldTimes.copyWithin(0, WINDOW_ROWS - 2 * FAR_ROWS);
      held = 2 * FAR_ROWS;
      done = FAR_ROWS;
    }
  }

  function end(): Stamps {
    if (held > 1) digest(held);
    const fitted = agreeing(lines, first?.step ?? NaN);
    const total = (term: keyof (typeof fitted)[number]): number => fitted.reduce((sum, line) => sum + line[term], 0);
    const xx = total("xx");
    const xy = total("xy");
    const slope = (first?.changes ?? 0) < FEW_TICKS || xx === 0 ? 0 : xy / xx;
    const squares = Math.max(0, total("yy") - 2 * slope * xy + slope * slope * xx);
    return {
      step: (first?.step ?? NaN) + slope,
      scatter: Math.sqrt(squares / total("n")),
      tick: coarsest,
      longest: lines.reduce((most, line, k) => Math.max(most, (lines[k + 1]?.firstRow ?? rowCount) - line.firstRow), 0),
      stretches: lines.map(({ firstRow, firstTime, restarts, n, x, y }) => ({
        firstRow,
        start: firstTime + (y - slope * x) / n,
        restarts,
      })),
    };
  }

  return { add, end };
}
