// The first stage: a channel's own samples to whole seconds at 128 Hz.

import { allWithin } from "../../bindings/arrays.js";
import { loadResampler } from "../../bindings/filter.js";
import { type Rows, withScratch } from "../../bindings/rows.js";
import { resamplingBank } from "../signal/filter/resampling-bank.js";
import type { Feed } from "./feed.js";
import type { Graph } from "./graph.js";
import { varies } from "./rows.js";
import type { Series } from "./series.js";
import { RATE, type Step } from "./signal.js";

/** What a second's own samples are like. */
export const LIVE = 0;
export const GAP = 1;
export const CONSTANT = 2;

/** Larger values are some format's mark for missing data, and would overflow the measures. */
const LARGEST_SAMPLE = 1e15;

export const marginAt = (sampleRate: number): number =>
  sampleRate === RATE ? 0 : resamplingBank(sampleRate, RATE).taps / 2 + 1;

/** Of a second with `margin` samples on each side: from the first bad one outwards, holds the last good one. */
function holdEdges(second: Rows, margin: number): Rows {
  const samples = second.view();
  let before = margin - 1;
  while (Math.abs(samples[before]) <= LARGEST_SAMPLE) before--;
  samples.fill(samples[before + 1], 0, before + 1);
  let after = samples.length - margin;
  while (Math.abs(samples[after]) <= LARGEST_SAMPLE) after++;
  samples.fill(samples[after - 1], after);
  return second;
}

/** Gives the samples, zeros in gaps, and for each second whether it is LIVE, a GAP or CONSTANT. */
export function resampled(graph: Graph, key: string, feed: Feed): { samples: Series; state: Series } {
  const { margin, sampleRate } = feed;
  const bank = sampleRate === RATE ? undefined : resamplingBank(sampleRate, RATE);
  const state = graph.derive(`${key} state`, 1, () => () => {}, GAP);

  const step: Step = (out, count) => {
    const { elapsed } = graph;
    const from = feed.startOf(elapsed) - margin;
    const input = feed.load(from, feed.startOf(elapsed + count) + margin);
    const resample = bank && loadResampler(bank);
    // Seconds that a bad sample reaches are written again below.
    if (resample) resample(input, from, out, RATE * elapsed);
    else out.joined().copy(input);

    const unbroken = allWithin(input, LARGEST_SAMPLE);
    for (let row = 0, first = from + margin, end = 0; row < count; row++, first = end) {
      end = feed.startOf(elapsed + row + 1);
      const second = input.columns(first - from, end - first);
      const kind = !(unbroken || allWithin(second, LARGEST_SAMPLE)) ? GAP : varies(second, 0) ? LIVE : CONSTANT;
      state.set(row, 0, kind);
      if (kind !== LIVE) out.fillRow(row, kind === GAP ? 0 : second.get(0));
      else if (
        !unbroken &&
        resample &&
        !allWithin(second.columns(-margin, second.width + 2 * margin), LARGEST_SAMPLE)
      ) {
        withScratch(() => {
          const alone = holdEdges(feed.load(first - margin, end + margin), margin);
          resample(alone, first - margin, out.row(row), RATE * (elapsed + row));
        });
      }
    }
  };
  return { samples: graph.derive(`${key} resampled`, RATE, () => step, 0), state };
}
