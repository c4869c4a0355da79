// Clipping is judged on the samples as they were recorded: any filter rounds a flat top off.

import { countAtExtremes } from "../../../bindings/quality.js";
import { newRows, type Rows } from "../../../bindings/rows.js";
import type { Feed } from "../../engine/feed.js";
import type { Channel } from "../../formats/types.js";

/** Shorter stays at the rail cost a wave only its tip, and tall spikes must not be lost for that. */
export const CLIPPED_SHARE = 0.045;
/** Converters seldom reach the very ends of the range that a header declares. */
const RAIL_MARGIN = 0.001;
/** A flat stretch in a second that spans less than this, in µV, is quiet signal. */
const LEAST_SPAN = 30;
/** A signal that leaves its flat top by a step as large as this, in µV, was not merely rounded. */
const ABRUPT = 10;
/** Nor was one that leaves it by so many of the converter's steps. */
const ABRUPT_STEPS = 3.5;
/** In samples. Two equal ones are chance. */
const LEAST_FLAT = 3;
/** In µV: how far from the baseline a line that stands still is at a rail. */
const FAR = 100;
/** A level within this share of the second's span from the baseline is the baseline. */
const BASELINE_SHARE = 0.3;

/** The flat line between one-sided spikes is the least or greatest of its second too, but no rail. */
export const isBaseline = (level: number, baseline: number, span: number): boolean =>
  Math.abs(level - baseline) < BASELINE_SHARE * span;

function shareNear(samples: Float64Array, low: number, high: number, margin: number): number {
  let count = 0;
  for (let i = 0; i < samples.length; i++) {
    if (Math.abs(samples[i] - low) <= margin || Math.abs(samples[i] - high) <= margin) count++;
  }
  return count / samples.length;
}

function smallestStep(samples: Float64Array): number {
  let smallest = Infinity;
  for (let i = 1; i < samples.length; i++) {
    const step = Math.abs(samples[i] - samples[i - 1]);
    if (step > 0 && step < smallest) smallest = step;
  }
  return smallest;
}

/** Rounding also flattens the top of a slow wave, but the signal then leaves it one step at a time, and a rail abruptly. */
function shareInFlatTops(samples: Float64Array, least: number, greatest: number, baseline: number): number {
  let count = 0;
  for (let first = 0, end = 1; first < samples.length; first = end++) {
    const level = samples[first];
    if ((level !== least && level !== greatest) || isBaseline(level, baseline, greatest - least)) continue;
    while (end < samples.length && samples[end] === level) end++;
    if (end - first < LEAST_FLAT) continue;
    const before = Math.abs(samples[Math.max(0, first - 1)] - level);
    const after = Math.abs(samples[Math.min(samples.length - 1, end)] - level);
    const step = Math.max(before, after);
    if (step > ABRUPT || step > ABRUPT_STEPS * smallestStep(samples)) count += end - first;
  }
  return count / samples.length;
}

/** Looks at a channel's own samples, a second at a time. */
export class RailGauge {
  /** The share of the second that lies at the ends of the header's range, or in flat tops. */
  share = 0;
  private readonly feed: Feed;
  /** The header's range, or NaN. */
  private readonly low: number = Number.NaN;
  private readonly high: number = Number.NaN;
  private readonly margin: number;
  /** The loaded samples, the number of the first, and what `countAtExtremes` found in the latest second. */
  private loaded?: { samples: Rows; from: number; extremes: Rows };

  constructor(feed: Feed, { range }: Channel) {
    this.feed = feed;
    if (range) [this.low, this.high] = range;
    this.margin = RAIL_MARGIN * (this.high - this.low);
  }

  load(firstSecond: number, count: number): void {
    const from = this.feed.startOf(firstSecond);
    const samples = this.feed.load(from, this.feed.startOf(firstSecond + count));
    this.loaded = { samples, from, extremes: newRows(1, 3) };
  }

  /** Moves on to one of the loaded seconds, which must have no gap. */
  read(second: number, baseline: number): void {
    const { feed, low, high, margin } = this;
    if (!this.loaded) return;
    const { from, extremes } = this.loaded;
    const first = feed.startOf(second);
    const samples = this.loaded.samples.columns(first - from, feed.startOf(second + 1) - first);
    countAtExtremes(samples, extremes);
    const least = extremes.get(0, 0);
    const greatest = extremes.get(0, 1);
    const repeats = extremes.get(0, 2);
    this.share = 0;
    // Samples far beyond the header's range show that it is not a limit.
    if (least >= low - margin && greatest <= high + margin) {
      const reached = least <= low + margin || greatest >= high - margin;
      if (reached) this.share = shareNear(samples.view(), low, high, margin);
    }
    if (repeats > LEAST_FLAT && greatest - least >= LEAST_SPAN) {
      this.share = Math.max(this.share, shareInFlatTops(samples.view(), least, greatest, baseline));
    }
    // An input that is switched off stands at zero or where it was, and a saturated one far from there.
    if (least === greatest && least !== 0 && Math.abs(least - baseline) > FAR) this.share = 1;
  }
}
