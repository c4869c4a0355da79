// The building blocks' FFT: any length, in either precision.

import { checkInteger, type Samples } from "../sdk/errors/checks.js";
import { BATCH_SAMPLES } from "./filter.js";
import { allocate, copyIn, copyOut, type FloatArray, view, withScratch } from "./memory.js";
import { extraKernels } from "./module.js";
import { recent } from "./recent.js";
import { addressOf, newRows, Rows } from "./rows.js";
import { type Like, partOf, precisionOf } from "./samples.js";
import { type BinRuns, binsOf, type Fft, holdsPowers, rowOfBins } from "./spectral.js";

const LONGEST_TRANSFORM = 1 << 23;
const MOST_CACHED_BYTES = 1 << 24;
/** Few enough for single-precision sums to stay accurate. */
const MOST_SEGMENTS = 256;

interface Plan {
  bytes: number;
  /** The room that must follow the tables. */
  workBytes: number;
  tables?: Uint8Array;
}

const plans = /* @__PURE__ */ new Map<string, Plan>();

/** Puts the tables for transforms of `length` points in scratch memory, with the room that one of them needs. */
export function loadPlan(length: number, single = 0): number {
  checkInteger("The length of a transform", length, 1, LONGEST_TRANSFORM);
  const { fftPlanBytes, fftWorkBytes, buildFftPlan } = extraKernels();
  const plan = recent<Plan>(plans, `${length} ${single}`, () => ({
    bytes: fftPlanBytes(length, single),
    workBytes: fftWorkBytes(length, single),
  }));
  const address = allocate(plan.bytes + plan.workBytes);
  const room = view(Uint8Array, address, plan.bytes);
  if (plan.tables) room.set(plan.tables);
  else {
    buildFftPlan(length, single, address);
    if (plan.bytes <= MOST_CACHED_BYTES) plan.tables = room.slice();
  }
  return address;
}

export const anyFft: Fft = (taper, centred = true) => {
  const plan = loadPlan(taper.length);
  const weights = copyIn(taper);
  return (x, out) => {
    extraKernels().realFft(
      addressOf(x),
      x.stride,
      x.count,
      x.width,
      0,
      weights,
      +centred,
      +holdsPowers(out, x),
      plan,
      addressOf(out),
    );
    return out;
  };
};

export function realFft<Input extends Samples>(x: Input): { real: Like<Input>; imag: Like<Input> } {
  const { single, type } = precisionOf(x);
  const width = rowOfBins(x.length);
  return withScratch(() => {
    const plan = loadPlan(x.length, single);
    const row = allocate(width * type.BYTES_PER_ELEMENT);
    const values = view<FloatArray>(type, row, width);
    values.set(x);
    extraKernels().realFft(row, 0, 1, x.length, single, 0, 0, 0, plan, row);
    const part = (first: number): Like<Input> => values.slice(first, first + binsOf(x.length)) as Like<Input>;
    return { real: part(0), imag: part(width / 2) };
  });
}

/** Σ |X[k]|² over `segments` stretches of `x`, `hop` apart, each tapered, and first `centred` on its mean if asked. */
export function summedPowers(
  x: Samples | Rows,
  taper: Samples,
  hop: number,
  segments: number,
  centred: boolean,
): Float64Array {
  const { length } = taper;
  const { single, type } = precisionOf(x instanceof Rows ? [] : x);
  const batch = Math.min(MOST_SEGMENTS, 4 * Math.ceil(Math.max(BATCH_SAMPLES / 4, length) / hop));
  return withScratch(() => {
    const plan = loadPlan(length, single);
    const weights = copyIn(taper, type);
    const bins = addressOf(newRows(3, rowOfBins(length)));
    const sums = addressOf(newRows(binsOf(length)).fill(0));
    const add = (input: number, count: number): void =>
      extraKernels().addWelchPowers(input, hop, count, length, single, weights, +centred, plan, bins, sums);
    if (x instanceof Rows) add(addressOf(x), segments);
    else {
      const span = Math.min(x.length, (batch - 1) * hop + length);
      const input = allocate(span * type.BYTES_PER_ELEMENT);
      const samples = view<FloatArray>(type, input, span);
      for (let first = 0; first < segments; first += batch) {
        const count = Math.min(batch, segments - first);
        samples.set(partOf(x, first * hop, (first + count - 1) * hop + length));
        add(input, count);
      }
    }
    return copyOut(sums, binsOf(length));
  });
}

/** Returns a function that convolves a row of `length` samples, a power of two, with `taps`, around a circle. */
export function loadConvolver(taps: Samples, length: number): (x: Rows, out: Rows) => void {
  const plan = loadPlan(length);
  const filter = newRows(1, rowOfBins(length)).fill(0);
  const bins = addressOf(newRows(1, filter.width));
  for (let j = 0; j < taps.length; j++) filter.set(0, j, taps[j] / length);
  const { realFft, convolveCircular } = extraKernels();
  realFft(addressOf(filter), 0, 1, length, 0, 0, 0, 0, plan, addressOf(filter));
  return (x, out) => convolveCircular(addressOf(x), length, addressOf(filter), plan, bins, addressOf(out));
}

/** Adds up the triple products of epochs of `length` samples over some pairs of bins. */
export function loadBispectrum(length: number, runs: BinRuns): { add(bins: Rows): void; sumOfModuli(): number } {
  const list = copyIn(runs, Int32Array);
  const room = runs.reduce((sum, value, i) => (i % 3 === 2 ? sum + 2 * (value + 1) : sum), 0);
  const sums = addressOf(newRows(room).fill(0));
  return {
    add: (bins) => extraKernels().addTripleProducts(addressOf(bins), length, list, runs.length / 3, sums),
    sumOfModuli: () => extraKernels().sumModuli(list, runs.length / 3, sums),
  };
}
