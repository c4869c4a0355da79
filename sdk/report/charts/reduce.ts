// Brings what is in view down to about one value a pixel, so that drawing costs the same for a minute and for a day.
import type { Grid, Stretch, Timeline } from "../timeline.js";

interface Visible {
  from: number;
  to: number;
  now: number;
}

/** Runs of `size` values from `first` on. They start at multiples of their size, so that panning does not shimmer. */
export interface Groups {
  first: number;
  size: number;
  count: number;
  /** No value from here on may be shown. */
  end: number;
}

export function groupsIn(visible: Visible, { start, interval }: Grid, length: number, pixels: number): Groups {
  const from = visible.from - start;
  const to = visible.to - start;
  const now = visible.now - start;
  const size = Math.max(1, Math.ceil((to - from) / interval / pixels));
  const first = Math.max(0, Math.floor(from / interval / size) - 1) * size;
  const end = Math.min(length, Math.floor(now / interval), Math.ceil(to / interval) + size);
  return { first, size, end, count: Math.max(0, Math.ceil((end - first) / size)) };
}

/** A group is drawn at the mean time of its rows. */
export function timesOf({ first, size, count, end }: Groups, timeline: Timeline): number[] {
  return Array.from({ length: count }, (_, group) => {
    const start = first + group * size;
    return timeline.start + ((start + Math.min(start + size, end)) * timeline.interval + timeline.step) / 2;
  });
}

/** Null is a gap to uPlot. */
type Line = (number | null)[];

/** Each group's mean, and its extremes, which keep a brief dip visible in a view of hours. */
export function reduce(values: Float32Array, { first, size, count, end }: Groups): [mean: Line, high: Line, low: Line] {
  const means: Line = [];
  const highs: Line = [];
  const lows: Line = [];
  for (let group = 0; group < count; group++) {
    let sum = 0;
    let present = 0;
    let high = -Infinity;
    let low = Infinity;
    const start = first + group * size;
    for (let i = start; i < Math.min(start + size, end); i++) {
      const value = values[i];
      if (Number.isNaN(value)) continue;
      sum += value;
      present++;
      high = Math.max(high, value);
      low = Math.min(low, value);
    }
    means.push(present > 0 ? sum / present : null);
    highs.push(present > 0 ? high : null);
    lows.push(present > 0 ? low : null);
  }
  return [means, highs, lows];
}

/** The share of each pixel that the stretches fill, so that many brief events do not look like one long one. */
export function coverage(stretches: readonly Stretch[], { from, to, now }: Visible, pixels: number): Float32Array {
  const shares = new Float32Array(pixels);
  const pixelOf = (time: number): number => ((time - from) * pixels) / (to - from);
  for (const { onset, duration, between = 0 } of stretches) {
    if (onset >= now) continue;
    const start = pixelOf(onset);
    const end = pixelOf(Math.min(onset + duration, now));
    const filled = between > 0 ? 1 - between / duration : 1;
    for (let pixel = Math.max(0, Math.floor(start)); pixel < Math.min(pixels, end); pixel++) {
      shares[pixel] += filled * (Math.min(end, pixel + 1) - Math.max(start, pixel));
    }
  }
  return shares;
}
