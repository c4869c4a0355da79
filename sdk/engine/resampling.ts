// The first stage: a channel's own samples to whole seconds at 128 Hz.
import { allocate, copyIn, heap, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import { type ResamplingBank, resamplingBank } from "../signal/filter/resampling-bank.js";
import type { Feed } from "./feed.js";
import type { Graph } from "./graph.js";
import type { Series } from "./series.js";
import { RATE } from "./signal.js";

/** What a second's own samples are like. */
export const LIVE = 0;
export const GAP = 1;
export const CONSTANT = 2;

/** Larger values are some format's mark for missing data, and would overflow the measures. */
const LARGEST_SAMPLE = 1e15;

export const marginAt = (sampleRate: number): number =>
  sampleRate === RATE ? 0 : resamplingBank(sampleRate, RATE).taps / 2 + 1;

/** Continues the samples from `start` up to `end` outwards by `margin`, holding the last good one where one is bad. */
function holdEdges(memory: Float64Array, start: number, end: number, margin: number): void {
  let before = start - 1;
  while (before >= start - margin && Math.abs(memory[before]) <= LARGEST_SAMPLE) before--;
  memory.fill(memory[before + 1], start - margin, before + 1);
  let after = end;
  while (after < end + margin && Math.abs(memory[after]) <= LARGEST_SAMPLE) after++;
  memory.fill(memory[after - 1], after, end + margin);
}

function isConstant(memory: Float64Array, start: number, end: number): boolean {
  for (let i = start + 1; i < end; i++) if (memory[i] !== memory[start]) return false;
  return true;
}

/** Gives the samples, zeros in gaps, and for each second whether it is LIVE, a GAP or CONSTANT. */
export function resampled(graph: Graph, key: string, feed: Feed): { samples: Series; state: Series } {
  const { margin, sampleRate } = feed;
  const bank: ResamplingBank | undefined = sampleRate === RATE ? undefined : resamplingBank(sampleRate, RATE);
  const state = graph.derive(`${key} state`, 1, () => () => {}, GAP);

  const step = (out: Series, count: number): void => {
    const from = feed.startOf(graph.elapsed) - margin;
    const to = feed.startOf(graph.elapsed + count) + margin;
    const input = feed.load(from, to);
    const output = bank ? allocate(8 * RATE * count) : input;
    const weights = bank ? copyIn(bank.weights) : 0;
    const { allWithin, resampleSpan } = kernels();
    const resampleRows = (x: number, firstInput: number, row: number, rows: number): void => {
      if (!bank) return;
      const [firstOutput, target] = [RATE * (graph.elapsed + row), output + 8 * RATE * row];
      resampleSpan(x, firstInput, firstOutput, RATE * rows, bank.ratio, weights, bank.taps, bank.phases, target);
    };
    const unbroken = allWithin(input, to - from, LARGEST_SAMPLE);
    // Seconds that a bad sample reaches are written again below.
    resampleRows(input, from, 0, count);

    for (let row = 0; row < count; row++) {
      const first = feed.startOf(graph.elapsed + row);
      const n = feed.startOf(graph.elapsed + row + 1) - first;
      const start = input / 8 + first - from;
      const target = output / 8 + RATE * row;
      const whole = unbroken || allWithin(8 * start, n, LARGEST_SAMPLE);
      const kind = !whole ? GAP : isConstant(heap(), start, start + n) ? CONSTANT : LIVE;
      state.set(row, 0, kind);
      if (kind !== LIVE) heap().fill(kind === GAP ? 0 : heap()[start], target, target + RATE);
      else if (!unbroken && !allWithin(8 * (start - margin), n + 2 * margin, LARGEST_SAMPLE)) {
        withScratch(() => {
          const alone = feed.load(first - margin, first + n + margin);
          holdEdges(heap(), alone / 8 + margin, alone / 8 + margin + n, margin);
          resampleRows(alone, first - margin, row, 1);
        });
      }
    }
    out.store(output);
  };
  return { samples: graph.derive(`${key} resampled`, RATE, () => step, 0), state };
}
