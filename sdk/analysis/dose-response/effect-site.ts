import { checkChoice, checkNumber, checkOptions, checkPositive, invalid, type Samples } from "../../errors/checks.js";
import { completeRows } from "../statistics/samples.js";

/** What the concentration is between two samples: the later one (Ellerkmann's equation 4), the earlier, or a line. */
export const BETWEEN = ["next", "previous", "linear"] as const;
export type Between = (typeof BETWEEN)[number];

/** A concentration as pieces of straight line, cut at each of its samples and at each time asked for. */
export interface Exposure {
  minutes: number[];
  start: number[];
  end: number[];
  /** For each time asked for, the number of pieces before it. */
  piecesBefore: number[];
}

/** Both lists of times are in seconds and in order, and `at` lies within `time`. */
export function exposureOf(
  time: Float64Array,
  concentration: Float64Array,
  at: Float64Array,
  between: Between,
): Exposure {
  const exposure: Exposure = { minutes: [], start: [], end: [], piecesBefore: [] };
  let now = time[0];
  let next = 1;
  const valueAt = (moment: number): number => {
    if (between !== "linear") return concentration[between === "next" ? next : next - 1];
    const share = (moment - time[next - 1]) / (time[next] - time[next - 1]);
    return concentration[next - 1] + share * (concentration[next] - concentration[next - 1]);
  };
  for (const target of at) {
    while (now < target) {
      while (time[next] <= now) next++;
      const until = Math.min(target, time[next]);
      exposure.minutes.push((until - now) / 60);
      exposure.start.push(valueAt(now));
      exposure.end.push(valueAt(until));
      now = until;
    }
    exposure.piecesBefore.push(exposure.minutes.length);
  }
  return exposure;
}

/** The exact solution of dCe/dt = ke0 (C − Ce) at the times asked for, and its derivative by ln ke0. */
export function equilibrate(
  exposure: Exposure,
  ke0: number,
  initial: number,
): { site: Float64Array; slope: Float64Array } {
  const { minutes, start, end, piecesBefore } = exposure;
  const site = new Float64Array(piecesBefore.length);
  const slope = new Float64Array(piecesBefore.length);
  let level = initial;
  let change = 0;
  let step = NaN;
  let decay = 1;
  let meanDecay = 1;
  for (let row = 0, piece = 0; row < site.length; row++) {
    for (; piece < piecesBefore[row]; piece++) {
      if (ke0 * minutes[piece] !== step) {
        step = ke0 * minutes[piece];
        decay = Math.exp(-step);
        meanDecay = -Math.expm1(-step) / step;
      }
      const rise = end[piece] - start[piece];
      const gap = level - start[piece];
      change = (change - gap * step) * decay + rise * (meanDecay - decay);
      level = end[piece] + gap * decay - rise * meanDecay;
    }
    site[row] = level;
    slope[row] = change;
  }
  return { site, slope };
}

export interface EffectSiteOptions {
  /** Per minute. */
  ke0: number;
  /**
   * Between two samples the concentration is the `next` one (the default, as in the paper), the `previous`, or
   * `linear`.
   */
  between?: Between;
  /** The effect-site concentration at the first sample. The default is 0. */
  initial?: number;
}

/**
 * The effect-site concentration at each time, in seconds, of a measured one such as end-tidal (Ellerkmann and others,
 * Anesthesiology 2004;101:1275, equation 4). Steps may be irregular. A missing sample is bridged, and gives NaN.
 */
export function effectSite(time: Samples, concentration: Samples, options: EffectSiteOptions): Float64Array {
  checkOptions(options, ["ke0", "between", "initial"]);
  const [times, values] = completeRows({ time, concentration }, 1);
  const back = times.findIndex((moment, i) => moment < times[i - 1]);
  if (back > 0) throw invalid(`The time after ${times[back - 1]}`, "no earlier than it", times[back]);
  const exposure = exposureOf(times, values, times, checkChoice("between", options.between ?? "next", BETWEEN));
  const { site } = equilibrate(
    exposure,
    checkPositive("ke0", options.ke0),
    checkNumber("initial", options.initial ?? 0, 0),
  );
  let used = 0;
  return Float64Array.from(time, (moment, i) => (Number.isFinite(moment + concentration[i]) ? site[used++] : NaN));
}
