// Finds the sampling step and the gaps in a column of time stamps, in bounded memory and in the column's own unit.
//
// Stamps are rounded, repeated, or late by a radio's whim, so no single step says much. What tells is the lag of the
// stamps behind an even clock: jitter moves it up and down, and a gap raises it for good.
import { checkLimit } from "../limits.js";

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
  /** How far a stamp usually moves when it does. */
  tick: number;
  /** The number of rows in the longest stretch. */
  longest: number;
  stretches: Stretch[];
}

const WINDOW = 1 << 17;
/** The rows on either side of a step that are looked at: at least, and at most. */
const [NEAR, FAR] = [512, 1 << 14];
const STEPS_SAMPLED = 4096;
/** With fewer changes of stamp than this, the partial first and last tick would bias a fitted line. */
const FEW_TICKS = 200;
const STRETCH_BYTES = 256;

const middle = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1] ?? NaN;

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

/** Whether a step is one or two units of some decimal place. */
function mayBeRounding(step: number): boolean {
  return /^(1\.00|2\.00)e/.test(step.toExponential(2));
}

/** A step good enough to find gaps with: the mean of the plain steps, or for coarse stamps the median over spans. */
function roughStep(rows: Float64Array, times: Float64Array): { step: number; tick: number; changes: number } {
  const stride = Math.ceil(times.length / STEPS_SAMPLED) | 1;
  const steps: number[] = [];
  for (let i = 1; i < times.length; i += stride) steps.push((times[i] - times[i - 1]) / (rows[i] - rows[i - 1]));
  const usual = middle(steps);
  const plain = steps.filter((step) => step > 0.55 * usual && step < 1.45 * usual);
  const short = steps.filter((step) => step <= 0.55 * usual).length;
  // Long steps without short ones are lost rows, unless rounding can have made them.
  const needed = mayBeRounding(usual) ? 0.9 : 0.5;
  if (usual > 0 && short <= steps.length / 500 && plain.length >= needed * steps.length) {
    return { step: plain.reduce((sum, step) => sum + step) / plain.length, tick: usual, changes: Infinity };
  }
  const changes: number[] = [];
  for (let i = 1; i < times.length; i++) if (times[i] !== times[i - 1]) changes.push(i);
  const apart = Math.max(1, Math.min(changes.length >> 2, Math.ceil((NEAR * changes.length) / times.length)));
  const spans: number[] = [];
  const ticks: number[] = [];
  for (let k = 0; k + apart < changes.length; k += Math.ceil(changes.length / STEPS_SAMPLED)) {
    const [from, to] = [changes[k], changes[k + apart]];
    spans.push((times[to] - times[from]) / (rows[to] - rows[from]));
    ticks.push(Math.abs(times[from] - times[from - 1]));
  }
  return { step: middle(spans), tick: middle(ticks), changes: changes.length };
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
  let [before, after] = [-Infinity, Infinity];
  for (let k = 0; k < reach; k++) {
    const back = Math.max(0, i - 1 - k);
    const on = Math.min(times.length - 1, i + k);
    before = Math.max(before, sign * (times[back] - times[i] - (rows[back] - rows[i]) * step));
    after = Math.min(after, sign * (times[on] - times[i] - (rows[on] - rows[i]) * step));
    if (after - before <= margin) return false;
  }
  return true;
}

export function createStampReader(source: { name: string }): { add(times: Float64Array): void; end(): Stamps } {
  const [heldRows, heldTimes] = [new Float64Array(WINDOW), new Float64Array(WINDOW)];
  let [held, done, rowCount] = [0, 0, 0];
  const lines: Line[] = [];
  let first: ReturnType<typeof roughStep> | undefined;
  let coarsest = 0;

  /** Takes in the held rows up to `end`. Those after it are there to be looked at. */
  function digest(end: number): void {
    const [rows, times] = [heldRows.subarray(0, held), heldTimes.subarray(0, held)];
    const rough = roughStep(rows, times);
    first ??= rough;
    const { step, tick } = rough.step > 0 ? rough : first;
    const base = first.step;
    coarsest = Math.max(coarsest, tick);
    const reach = Math.min(FAR, Math.max(NEAR, (2 * tick) / step));
    const wild = Math.max(NEAR * step, 4 * tick);
    if (lines.length === 0) lines.push(new Line(0, times[0] - rows[0] * base, false));
    let line = lines[lines.length - 1];
    for (let i = done; i < end; i++) {
      const excess = i === 0 ? 0 : times[i] - times[i - 1] - (rows[i] - rows[i - 1]) * step;
      const margin = excess > 0 ? step / 2 : 16 * step;
      if (Math.abs(excess) > margin) {
        if (shifts(rows, times, i, step, reach, Math.sign(excess), margin)) {
          line = new Line(rows[i], times[i], excess < 0);
          checkLimit(source, "heldBytes", lines.push(line) * STRETCH_BYTES);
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
      if (++held < WINDOW) continue;
      digest(WINDOW - FAR);
      heldRows.copyWithin(0, WINDOW - 2 * FAR);
      heldTimes.copyWithin(0, WINDOW - 2 * FAR);
      [held, done] = [2 * FAR, FAR];
    }
  }

  function end(): Stamps {
    if (held > 1) digest(held);
    const total = (term: (line: Line) => number): number => lines.reduce((sum, line) => sum + term(line), 0);
    const xx = total(({ n, x, xx }) => xx - (x * x) / n);
    const xy = total(({ n, x, y, xy }) => xy - (x * y) / n);
    const yy = total(({ n, y, yy }) => yy - (y * y) / n);
    const slope = (first?.changes ?? 0) < FEW_TICKS || xx === 0 ? 0 : xy / xx;
    const squares = Math.max(0, yy - 2 * slope * xy + slope * slope * xx);
    return {
      step: (first?.step ?? NaN) + slope,
      scatter: Math.sqrt(squares / total(({ n }) => n)),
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
