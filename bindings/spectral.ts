// Transforms, and what is read off their bins.

import { scaleRows } from "./arrays.js";
import { allocate, copyIn, heap, withScratch } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows, rowsOf } from "./rows.js";

/** Samples transformed at a time: few enough for their bins to stay in the nearest cache. */
const CACHED_SAMPLES = 2048;

export const binsOf = (length: number): number => Math.floor(length / 2) + 1;

/** The width of a row of bins, as kernels/spectral/lib/bins.ts lays it out. */
export const rowOfBins = (length: number): number => 8 * Math.ceil(binsOf(length) / 4);

/**
 * Loads a transform as long as the taper, which applies it, by default to segments less their means. The transform
 * fills rows that lie end to end, with bins or, if they are as wide as `binsOf`, with |X[k]|². It lasts as long as rows would.
 */
export type Fft = (taper: ArrayLike<number>, centred?: boolean) => (segments: Rows, out: Rows) => Rows;

export const holdsPowers = (out: Rows, segments: Rows): boolean => out.width === binsOf(segments.width);

/** The one length that scores need. Only this transform is in the core module. */
const SCORING_POINTS = 256;

export const scoringFft: Fft = (taper, centred = true) => {
  if (taper.length !== SCORING_POINTS) throw new Error(`Scores transform ${SCORING_POINTS} points. Use anyFft.`);
  const weights = copyIn(taper);
  return (x, out) => {
    kernels().transformSegments(
      addressOf(x),
      x.stride,
      x.count,
      weights,
      +centred,
      +holdsPowers(out, x),
      addressOf(out),
    );
    return out;
  };
};

/** The one-sided spectrum of each segment, less its mean and tapered: `scale` · |X[k]|², and half that at the ends. */
export function periodograms(
  segments: Rows,
  taper: ArrayLike<number>,
  scale: number,
  out = newRows(segments.count, binsOf(segments.width)),
  fft = scoringFft,
): Rows {
  withScratch(() => fft(scaleRows(rowsOf(taper), Math.sqrt(scale)).toArray())(segments, out));
  for (const end of segments.width % 2 ? [0] : [0, out.width - 1]) scaleRows(out.columns(end), 0.5);
  return out;
}

/** Values a bin of a cross spectrum: |X|², |Y|², and the two parts of X·Y*. */
export const CROSS_TERMS = 4;

/** Adds each pair of segments' cross spectrum to its row of `sums`, or to their only one. */
export function addCrossSpectra(x: Rows, y: Rows, taper: ArrayLike<number>, sums: Rows, fft = scoringFft): void {
  const stride = sums.count > 1 ? sums.stride : 0;
  withScratch(() => {
    const transform = fft(taper);
    const first = newRows(Math.min(x.count, Math.ceil(CACHED_SAMPLES / x.width)), rowOfBins(x.width));
    const second = newRows(first.count, first.width);
    for (let row = 0; row < x.count; row += first.count) {
      const end = Math.min(row + first.count, x.count);
      transform(x.slice(row, end), first);
      transform(y.slice(row, end), second);
      const target = addressOf(sums) + 8 * row * stride;
      kernels().addCrossSpectra(addressOf(first), addressOf(second), end - row, x.width, target, stride);
    }
  });
}

/** Pairs of bins (a, b), as runs of three numbers: a, the first b, and how many b. */
export type BinRuns = Int32Array;

/** Rounds rows that lie end to end to single precision, which fills rows of half their width. */
export function narrowRows(x: Rows, out: Rows): void {
  kernels().narrowValues(addressOf(x), x.count * x.width, addressOf(out));
}

/**
 * Each row of `epochs` holds two rows of bins of `scoringFft`, narrowed. For the `window` rows that end at each, this
 * replaces a scale in `out` by Σ |scale · Σ X[a]·X[b]·X*[a + b]|. `elapsed` rows came before these.
 */
export function sumBispectra(epochs: Rows, elapsed: number, window: number, runs: BinRuns, out: Rows): void {
  const { count, stride } = out;
  const first = addressOf(epochs.row(1 - window));
  const list = copyIn(runs, Int32Array);
  const work = allocate(32 * (9 * count + 8 * window));
  kernels().sumBispectra(first, count, window, elapsed % window, list, runs.length / 3, work, addressOf(out), stride);
}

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
