// Transforms, and what is read off their bins.

import { checkInteger, type Samples } from "../sdk/errors/checks.js";
import { allocate, copyIn, copyOut, type FloatArray, heap, view, withScratch } from "./memory.js";
import { extraKernels, kernels } from "./module.js";
import { recent } from "./recent.js";
import { addressOf, newRows, type Rows } from "./rows.js";
import { type Like, partOf, precisionOf } from "./samples.js";

const LONGEST_TRANSFORM = 1 << 23;
const LONGEST_CACHED = 1 << 17;
/** Samples copied in at a time: few enough to stay in cache, and for single-precision sums to stay accurate. */
const BATCH_SAMPLES = 16384;
const plans = /* @__PURE__ */ new Map<string, Uint8Array>();

const binsOf = (length: number): number => Math.floor(length / 2) + 1;

interface Plan {
  plan: number;
  work: number;
}

/** Puts the tables for transforms of `length` points in scratch memory, with the room that one group of them needs. */
function loadPlan(length: number, bytesOf = kernels().fftPlanBytes, fill = kernels().buildFftPlan): Plan {
  checkInteger("The length of a transform", length, 1, LONGEST_TRANSFORM);
  const bytes = bytesOf(length);
  const plan = allocate(bytes);
  const work = allocate(kernels().fftWorkBytes(length));
  const tables = view(Uint8Array, plan, bytes);
  const build = (): Uint8Array => {
    fill(length, plan, work);
    return tables;
  };
  if (length > LONGEST_CACHED) build();
  else tables.set(recent(plans, `${length} ${fill === kernels().buildFftPlan}`, () => build().slice()));
  return { plan, work };
}

export const loadPlanFor = (length: number, single: number): Plan =>
  single ? loadPlan(length, extraKernels().singlePlanBytes, extraKernels().buildSinglePlan) : loadPlan(length);

export function realFft<Input extends Samples>(x: Input): { real: Like<Input>; imag: Like<Input> } {
  const { single, type } = precisionOf(x);
  const bins = binsOf(x.length);
  const lanes = 16 / type.BYTES_PER_ELEMENT;
  return withScratch(() => {
    const { plan, work } = loadPlanFor(x.length, single);
    extraKernels().realFft(copyIn(x, type), x.length, 0, 1, single, plan, work, 0);
    const points = view<FloatArray>(type, work, 2 * lanes * bins);
    const real = new type(bins) as Like<Input>;
    const imag = new type(bins) as Like<Input>;
    for (let k = 0; k < bins; k++) {
      real[k] = points[2 * lanes * k];
      imag[k] = points[2 * lanes * k + lanes];
    }
    return { real, imag };
  });
}

/** Σ |X[k]|² over `segments` stretches of `x`, `hop` apart, each tapered, and first `centred` on its mean if asked. */
export function summedPowers(
  x: Samples,
  taper: Samples,
  hop: number,
  segments: number,
  centred: boolean,
): Float64Array {
  const { length } = taper;
  const { single, type } = precisionOf(x);
  const bins = binsOf(length);
  const batch = Math.min(256, 4 * Math.ceil(BATCH_SAMPLES / hop / 4));
  return withScratch(() => {
    const { plan, work } = loadPlanFor(length, single);
    const weights = copyIn(taper, type);
    const lanes = allocate(16 * bins);
    const sums = addressOf(newRows(bins).fill(0));
    const span = Math.min(x.length, (batch - 1) * hop + length);
    const input = allocate(span * type.BYTES_PER_ELEMENT);
    const samples = view<FloatArray>(type, input, span);
    for (let first = 0; first < segments; first += batch) {
      const count = Math.min(batch, segments - first);
      samples.set(partOf(x, first * hop, (first + count - 1) * hop + length));
      extraKernels().addPowers(input, length, hop, count, single, weights, +centred, plan, work, lanes, sums);
    }
    return copyOut(sums, bins);
  });
}

/** The one-sided spectrum of each segment, less its mean and tapered: `scale` · |X[k]|², and half that at the ends. */
export function periodograms(
  segments: Rows,
  taper: ArrayLike<number>,
  scale: number,
  out = newRows(segments.count, binsOf(segments.width)),
): Rows {
  const { width, stride, count } = segments;
  withScratch(() => {
    const { plan, work } = loadPlan(width);
    kernels().periodograms(addressOf(segments), width, stride, count, copyIn(taper), scale, plan, work, addressOf(out));
  });
  return out;
}

/** Values a bin of a cross spectrum: |X|², |Y|², and the two parts of X·Y*. */
export const CROSS_TERMS = 4;

/** Adds each pair of segments' cross spectrum to its row of `sums`. */
export function addCrossSpectra(x: Rows, y: Rows, taper: ArrayLike<number>, sums: Rows): void {
  withScratch(() => {
    const { plan, work } = loadPlan(x.width);
    const weights = copyIn(taper);
    // The kernel takes the second segment at a later address.
    const pair = newRows(2, x.width);
    for (let row = 0; row < x.count; row++) {
      const first = addressOf(pair.row(0).copy(x.row(row)));
      const second = addressOf(pair.row(1).copy(y.row(row)));
      kernels().addCrossSpectrum(
        first,
        second,
        x.width,
        weights,
        plan,
        work,
        binsOf(x.width),
        addressOf(sums.row(row)),
      );
    }
  });
}

/**
 * Adds X[a]·X[b]·X*[a + b] to each row of `sums`, as (re, im) for each pair (a, b) of `bins`. A row of `epochs` holds
 * one epoch as long as the taper, and if it is longer, a second one at its end.
 */
export function addTripleProducts(epochs: Rows, taper: ArrayLike<number>, bins: Int32Array, sums: Rows): void {
  const { length } = taper;
  withScratch(() => {
    const { plan, work } = loadPlan(length);
    const weights = copyIn(taper);
    const pairs = copyIn(bins, Int32Array);
    for (let row = 0; row < epochs.count; row++) {
      const x = addressOf(epochs.row(row));
      const out = addressOf(sums.row(row));
      kernels().addTripleProducts(x, length, epochs.width - length, weights, plan, work, pairs, bins.length / 2, out);
    }
  });
}

/** Of a row of (re, im). */
export const sumModuli = (z: Rows): number => kernels().sumModuli(addressOf(z), z.width / 2);

/** One order of Burg's recursion on two rows of prediction errors, which it updates. Returns the reflection. */
export const burgStep = (forward: Rows, backward: Rows): number =>
  kernels().burgStep(addressOf(forward), addressOf(backward), forward.width);

/** The first bin of each row at which the running sum reaches `share` of the whole; NaN if that is 0. */
export function spectralEdges(bins: Rows, share: number, out = newRows(bins.count)): Rows {
  kernels().spectralEdges(addressOf(bins), bins.count, bins.stride, bins.width, share, addressOf(out), out.stride);
  return out;
}

/** A line fitted to two rows again and again, each time through the points no more than a margin above the last. */
export function fitLowerLine(x: Rows, y: Rows, margins: readonly number[]): { slope: number; offset: number } {
  return withScratch(() => {
    const line = addressOf(newRows(2).fill(0));
    for (const margin of margins) kernels().refitLine(addressOf(x), addressOf(y), x.width, margin, line);
    return { slope: heap[line / 8 + 1], offset: heap[line / 8] };
  });
}

/** openibis' test of a segment for a K-complex. */
export const hasKComplex = (segment: Rows): boolean =>
  kernels().hasKComplex(addressOf(segment), segment.width - 64) !== 0;
