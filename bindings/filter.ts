// Filters, resampling and the wavelet cascade.

import type { Samples } from "../sdk/errors/checks.js";
import { allocate, copyIn, copyOut, type FloatArray, heap, view, withScratch } from "./memory.js";
import { extraKernels, kernels } from "./module.js";
import { addressOf, newRows, type Rows, rowsOf } from "./rows.js";
import { type Like, partOf, precisionOf } from "./samples.js";

/** Few enough to stay in cache. */
export const BATCH_SAMPLES = 16384;

/** Second-order sections as SciPy writes them: rows of b0, b1, b2, a0, a1, a2. */
export type Sections = readonly (readonly number[])[];

const PASS_THROUGH = [1, 0, 0, 1, 0, 0];

/** A recursive filter that carries its state from one call to the next. */
export class SectionFilter {
  /** Both are laid out in pairs of sections, as kernels/filter/sos.ts says. */
  private readonly pairs: Float64Array;
  private readonly state: Float64Array;

  constructor(sections: Sections) {
    const pairCount = Math.ceil(sections.length / 2);
    this.pairs = new Float64Array(10 * pairCount);
    this.state = new Float64Array(4 * pairCount);
    for (let s = 0; s < 2 * pairCount; s++) {
      const [b0, b1, b2, a0, a1, a2] = sections[s] ?? PASS_THROUGH;
      for (const [i, weight] of [b0, b1, b2, a1, a2].entries())
        this.pairs[10 * (s >> 1) + 2 * i + (s & 1)] = weight / a0;
    }
  }

  /** Takes the state that it would have after an endless run of `level`, so that an offset starts no ringing. */
  settle(level: number): void {
    let input = level;
    for (let s = 0; s < this.state.length / 2; s++) {
      const [b0, b1, b2, a1, a2] = [0, 2, 4, 6, 8].map((i) => this.pairs[10 * (s >> 1) + i + (s & 1)]);
      const output = (input * (b0 + b1 + b2)) / (1 + a1 + a2);
      this.state[4 * (s >> 1) + (s & 1)] = output - b0 * input;
      this.state[4 * (s >> 1) + (s & 1) + 2] = b2 * input - a2 * output;
      input = output;
    }
  }

  /** Filters at least one sample, in rows that lie end to end. */
  filter(x: Rows, out = x): Rows {
    const { pairs, state } = this;
    withScratch(() => {
      const carried = rowsOf(state);
      const count = x.count * x.width;
      kernels().filterSections(
        addressOf(x),
        count,
        copyIn(pairs),
        state.length / 4,
        addressOf(carried),
        addressOf(out),
      );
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
}

/** Output n is Σ taps[j] · x[n − j], with zeros before the start. */
export function convolve(x: Samples, taps: Samples): Float64Array {
  return withScratch(() => {
    const reversed = copyIn(Float64Array.from(taps).reverse());
    const input = allocate(8 * (taps.length + x.length));
    const out = allocate(8 * x.length);
    const start = input / 8 + taps.length - 1;
    heap.fill(0, input / 8, start).set(x, start);
    kernels().correlate(input, x.length, reversed, taps.length, out);
    return copyOut(out, x.length);
  });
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
  phases: number;
  weights: Float64Array;
}

/** `cutoff` is in cycles an input sample. */
export function resamplingWeights(taps: number, phases: number, cutoff: number, kaiserBeta: number): Float64Array {
  return withScratch(() => {
    const weights = newRows(phases + 1, taps);
    kernels().buildResamplingBank(taps, phases, cutoff, kaiserBeta, addressOf(weights));
    return weights.toArray();
  });
}

/**
 * Returns a function that fills `out` with the outputs from number `firstOutput` on. `x` begins with input number
 * `firstInput`, and reaches half the taps beyond the outputs on each side.
 */
export function loadResampler({ ratio, taps, phases, weights }: ResamplingBank) {
  const bank = copyIn(weights);
  return (x: Rows, firstInput: number, out: Rows, firstOutput: number): void => {
    const count = out.count * out.width;
    kernels().resampleSpan(addressOf(x), firstInput, firstOutput, count, ratio, bank, taps, phases, addressOf(out));
  };
}

/** One level of the cascade on rows that lie end to end. It reads the filters' length, less 2, before them. */
export function waveletLevel(x: Rows, taps: Float64Array, approximation: Rows, detail: Rows): void {
  const length = taps.length / 2;
  const first = addressOf(x) - 8 * (length - 2);
  const count = (x.count * x.width) / 2;
  kernels().waveletLevel(first, count, copyIn(taps), length, addressOf(approximation), addressOf(detail));
}

/** How a cascade treats the ends of each level's `n` inputs. */
export interface WaveletEnds {
  /** Inputs before the first that the first output reads. */
  lead: number;
  outputsOf(n: number): number;
  /** Which input stands at index `i` outside them; −1 for a zero. */
  sourceOf(i: number, n: number): number;
}

/** The last approximation, then the details from coarsest to finest. */
export function waveletCascade<Input extends Samples>(
  x: Input,
  weights: Float64Array,
  levels: number,
  { lead, outputsOf, sourceOf }: WaveletEnds,
): Like<Input>[] {
  const length = weights.length / 2;
  const { single, type } = precisionOf(x);
  const size = type.BYTES_PER_ELEMENT;
  const split = single ? extraKernels().singleWaveletLevel : kernels().waveletLevel;
  return withScratch(() => {
    const taps = copyIn(weights, type);
    // Each approximation overwrites the start of its own input, which the kernel has passed by then.
    const margin = levels * length;
    const room = margin + x.length + 3 * length;
    const base = allocate(room * size);
    const detail = allocate((outputsOf(x.length) + length) * size);
    const signal = view<FloatArray>(type, base, room);
    signal.set(x, margin);

    const bands: FloatArray[] = [];
    let start = margin;
    let n = x.length;
    for (let level = 0; level < levels; level++) {
      for (let i = -lead; i < n + length; i++) {
        if (i === 0) i = n;
        const source = sourceOf(i, n);
        signal[start + i] = source < 0 ? 0 : signal[start + source];
      }
      start -= lead;
      n = outputsOf(n);
      split(base + start * size, n, taps, length, base + start * size, detail);
      bands.unshift(view<FloatArray>(type, detail, n).slice());
    }
    return [signal.slice(start, start + n), ...bands] as Like<Input>[];
  });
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
