// Filters, resampling and the engine's wavelets.

import type { Samples } from "../sdk/errors/checks.js";
import { copyIn, withScratch } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows, rowsOf } from "./rows.js";
import { partOf } from "./samples.js";

/** Few enough to stay in cache. */
export const BATCH_SAMPLES = 8192;

/** Second-order sections as SciPy writes them: rows of b0, b1, b2, a0, a1, a2. */
export type Sections = readonly (readonly number[])[];

const PASS_THROUGH = [1, 0, 0, 1, 0, 0];

/** Where a section's numbers start, if each has `size`, in the groups of four of kernels/filter/sos.ts. */
const placeOf = (section: number, size: number): number =>
  size * ((section & ~3) + 2 * (section & 1)) + ((section >> 1) & 1);

/** The table for `filterOneSection`, found by running each of its inputs through four steps alone. */
function stepsOf([b0, b1, b2, a1, a2]: number[]): Float64Array {
  const steps = new Float64Array(36);
  for (let input = 0; input < 6; input++) {
    let s1 = +(input === 4);
    let s2 = +(input === 5);
    for (let i = 0; i < 4; i++) {
      const x = +(input === i);
      const y = b0 * x + s1;
      s1 = b1 * x + s2 - a1 * y;
      s2 = b2 * x - a2 * y;
      steps[12 * (i >> 1) + 2 * input + (i & 1)] = y;
    }
    steps.set([s1, s2], 24 + 2 * input);
  }
  return steps;
}

/** A recursive filter that carries its state from one call to the next. */
export class SectionFilter {
  /** b0, b1, b2, a1 and a2 of each, in whole groups of four. */
  private readonly sections: number[][];
  private readonly weights: Float64Array;
  private readonly state: Float64Array;
  private readonly steps?: Float64Array;

  /**
   * A lone section is over twice as fast `inFours`, which every call must then bring. That rounds its poles once more,
   * which is nothing to a score, but could break the building blocks' agreement with SciPy where they lie very near 0 Hz.
   */
  constructor(sections: Sections, inFours = true) {
    const length = 4 * Math.ceil(sections.length / 4);
    this.weights = new Float64Array(5 * length);
    this.state = new Float64Array(3 * length);
    this.sections = Array.from({ length }, (_, s) => {
      const [b0, b1, b2, a0, a1, a2] = sections[s] ?? PASS_THROUGH;
      const weights = [b0, b1, b2, a1, a2].map((weight) => weight / a0);
      for (const [i, weight] of weights.entries()) this.weights[placeOf(s, 5) + 2 * i] = weight;
      return weights;
    });
    if (inFours && sections.length === 1) this.steps = stepsOf(this.sections[0]);
  }

  /** Takes the state that it would have after an endless run of `level`, so that an offset starts no ringing. */
  settle(level: number): void {
    const { state } = this;
    let input = level;
    for (const [s, [b0, b1, b2, a1, a2]] of this.sections.entries()) {
      const output = (input * (b0 + b1 + b2)) / (1 + a1 + a2);
      state[placeOf(s, 3)] = 0;
      state[placeOf(s, 3) + 2] = output - b0 * input;
      state[placeOf(s, 3) + 4] = b2 * input - a2 * output;
      input = output;
    }
    if (this.steps) state.set([state[2], state[4]]);
  }

  /** Filters rows that lie end to end. */
  filter(x: Rows, out = x): Rows {
    const { steps, state } = this;
    const count = x.count * x.width;
    withScratch(() => {
      const weights = copyIn(steps ?? this.weights);
      const carried = rowsOf(state);
      const kernel = steps ? kernels().filterOneSection : kernels().filterFourSections;
      for (let s = 0; s < this.sections.length; s += 4) {
        kernel(addressOf(s ? out : x), count, weights + 40 * s, addressOf(carried) + 24 * s, addressOf(out));
      }
      state.set(carried.view());
    });
    return out;
  }

  run(x: Samples, out: Float64Array = new Float64Array(x.length)): Float64Array {
    for (let first = 0; first < x.length; first += BATCH_SAMPLES) {
      withScratch(() => out.set(this.filter(rowsOf(partOf(x, first, first + BATCH_SAMPLES))).view(), first));
    }
    return out;
  }

  /** In place, from the last sample to the first. */
  runBackwards(x: Float64Array): void {
    for (let end = x.length; end > 0; end -= BATCH_SAMPLES) {
      const part = x.subarray(Math.max(0, end - BATCH_SAMPLES), end);
      this.run(part.reverse(), part).reverse();
    }
  }
}

/** Value i of the row `out` is Σ taps[j] · x[i + j]. Writes up to seven values past it. */
export function correlate(x: Rows, taps: Rows, out: Rows): void {
  kernels().correlate(addressOf(x), out.width, addressOf(taps), taps.width, addressOf(out));
}

/** Each row less its least-squares line. */
export function detrendRows(x: Rows): Rows {
  const out = newRows(x.count, x.width);
  kernels().detrendRows(addressOf(x), x.count, x.stride, x.width, addressOf(out));
  return out;
}

/** A polyphase filter, laid out as kernels/filter/resample.ts says. */
export interface ResamplingBank {
  /** Inputs an output. */
  ratio: number;
  taps: number;
  weights: Float64Array;
}

/** `cutoff` is in cycles an input sample. */
export function resamplingWeights(ratio: number, taps: number, cutoff: number, kaiserBeta: number): Float64Array {
  return withScratch(() => {
    const weights = newRows(kernels().resamplingBankLength(ratio, taps));
    kernels().buildResamplingBank(ratio, taps, cutoff, kaiserBeta, addressOf(weights));
    return weights.toArray();
  });
}

/**
 * Returns a function that fills `out` with the outputs from number `firstOutput` on, in fours. `x` begins with input
 * number `firstInput`, and reaches half the taps and one more beyond the outputs on each side.
 */
export function loadResampler({ ratio, taps, weights }: ResamplingBank) {
  const bank = copyIn(weights);
  return (x: Rows, firstInput: number, out: Rows, firstOutput: number): void => {
    const count = out.count * out.width;
    kernels().resampleSpan(addressOf(x), firstInput, firstOutput, count, ratio, bank, taps, addressOf(out));
  };
}

/** One half of a level of the cascade, on rows that lie end to end. It reads the filter's length, less 2, before them. */
export function waveletHalf(x: Rows, taps: Float64Array, out: Rows): void {
  const first = addressOf(x) - 8 * (taps.length - 2);
  kernels().waveletHalf(first, out.count * out.width, copyIn(taps), taps.length, addressOf(out));
}

/** |x[i − 1]·x[i − 2] − x[i]·x[i − 3]| along rows that lie end to end. Reads three values before them. */
export function energyOperator(x: Rows): Rows {
  const out = newRows(x.count, x.width);
  kernels().energyOperator(addressOf(x), x.count * x.width, addressOf(out));
  return out;
}

/** The variance with forgetting factor `keep`. `state` holds the mean and the variance, and is updated. */
export function recursiveVariance(x: Rows, keep: number, state: Float64Array, out: Rows): void {
  const carried = rowsOf(state);
  kernels().recursiveVariance(addressOf(x), x.count * x.width, keep, addressOf(carried), addressOf(out));
  state.set(carried.view());
}
