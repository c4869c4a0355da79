// A first estimate of the time from row to row, good enough to find gaps with.

export interface RoughStep {
  step: number;
  /** How far a stamp moves when time is seen to pass: a step, the tick of a coarse clock, or the wait for the next bunch. */
  tick: number;
  /** How often the stamp changes. */
  changes: number;
}

/** Over this many rows, jitter and bunches even out. */
export const SPAN_ROWS = 512;
const STEPS_SAMPLED = 4096;
/** A step is plain within this share of the usual one, which is short of the double step that a lost row leaves. */
const PLAIN_WITHIN = 0.45;
/** With more than this share of steps far too short, the long ones are late stamps and not lost rows. */
const MOST_SHORT = 0.002;
/** The share of steps that must be plain, where the others may come from rounding and where they cannot. */
const FEWEST_PLAIN = { rounded: 0.9, exact: 0.5 };
/**
 * Rows that arrive together are stamped in a burst. That is taken to be so where the stamps advance this many times
 * faster over spans than within a burst: less for a burst that is as short as a radio's packet.
 */
const BURST = { packetRows: 64, inPacket: 3, inAny: 12 };

export const middle = (values: readonly number[]): number =>
  Float64Array.from(values).sort()[values.length >> 1] ?? NaN;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Whether a step is one or two units of some decimal place. */
const mayBeRounding = (step: number): boolean => /^(1\.00|2\.00)e/.test(step.toExponential(2));

/** The steps of a few stretches of neighbouring rows. Every nth step could fall in time with the bunches. */
function sampledSteps(rows: Float64Array, times: Float64Array): number[] {
  const stride = SPAN_ROWS * Math.ceil(times.length / STEPS_SAMPLED);
  const steps: number[] = [];
  for (let from = 1; from < times.length; from += stride) {
    for (let i = from; i < Math.min(times.length, from + SPAN_ROWS); i++)
      steps.push((times[i] - times[i - 1]) / (rows[i] - rows[i - 1]));
  }
  return steps;
}

/** The median over spans that begin and end where the stamp changes. */
function overSpans(rows: Float64Array, times: Float64Array, steps: readonly number[]): RoughStep {
  const changes = new Int32Array(times.length);
  let count = 0;
  for (let i = 1; i < times.length; i++) if (times[i] !== times[i - 1]) changes[count++] = i;
  const apart = Math.max(1, Math.min(count >> 2, Math.ceil((SPAN_ROWS * count) / times.length)));
  const spans: number[] = [];
  const moves: number[] = [];
  for (let k = 0; k + apart < count; k += Math.ceil(count / STEPS_SAMPLED)) {
    const from = changes[k];
    const to = changes[k + apart];
    spans.push((times[to] - times[from]) / (rows[to] - rows[from]));
    moves.push(Math.abs(times[from] - times[from - 1]));
  }
  const step = middle(spans);
  const waits = steps.filter((one) => one > 2 * step && one < SPAN_ROWS * step);
  const isBunched = 2 * sum(waits) > step * steps.length;
  return { step, tick: middle(isBunched ? waits : moves), changes: count };
}

/** The mean of the plain steps, or for stamps that are coarse, jittered or bunched, the median over spans. */
export function roughStep(rows: Float64Array, times: Float64Array, isKnownStep: (step: number) => boolean): RoughStep {
  const steps = sampledSteps(rows, times);
  const spanned = overSpans(rows, times, steps);
  const usual = middle(steps);
  const plain = steps.filter((step) => Math.abs(step - usual) < PLAIN_WITHIN * usual);
  const short = steps.filter((step) => step <= (1 - PLAIN_WITHIN) * usual).length;
  const fewest = mayBeRounding(usual) ? FEWEST_PLAIN.rounded : FEWEST_PLAIN.exact;
  if (!(usual > 0) || short > MOST_SHORT * steps.length || plain.length < fewest * steps.length) return spanned;
  const step = sum(plain) / plain.length;
  const burstRows = steps.length / (steps.length - plain.length);
  const isBurst =
    spanned.step > step * (burstRows <= BURST.packetRows ? BURST.inPacket : BURST.inAny) && burstRows <= SPAN_ROWS;
  return !isKnownStep(step) && (isBurst || isKnownStep(spanned.step))
    ? spanned
    : { step, tick: usual, changes: Infinity };
}
