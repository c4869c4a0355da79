// The building blocks' wavelet cascade, in either precision.

import type { Samples } from "../sdk/errors/checks.js";
import { allocate, copyIn, type FloatArray, view, withScratch } from "./memory.js";
import { extraKernels } from "./module.js";
import { partOf, precisionOf } from "./samples.js";

/** Outputs of a level at a time: few enough to stay in the nearest caches. */
const BATCH = 4096;

/** How a cascade treats the ends of each level's `n` inputs. */
export interface WaveletEnds {
  /** Inputs before the first that the first output reads. */
  lead: number;
  /** Which input stands at index `i` outside them; −1 for a zero. */
  sourceOf(i: number, n: number): number;
}

/** Fills `bands`, which are in the precision of `x`: the last approximation, then the details from coarsest to finest. */
export function waveletCascade(x: Samples, weights: Float64Array, ends: WaveletEnds, bands: FloatArray[]): void {
  const { lead, sourceOf } = ends;
  const length = weights.length / 2;
  const { single, type } = precisionOf(x);
  const size = type.BYTES_PER_ELEMENT;
  withScratch(() => {
    const taps = copyIn(weights, type);
    const staged = allocate((2 * BATCH + length) * size);
    const detail = allocate(BATCH * size);
    // Approximations take turns in two rooms.
    const longest = (level: number): number => Math.max(length, bands[bands.length - 1].length >> level) + length;
    const rooms = [0, 1].map((level) => allocate(longest(level) * size));
    const span = view<FloatArray>(type, staged, 2 * BATCH + length);
    let input = x;
    for (let level = 0; level < bands.length - 1; level++) {
      const band = bands[bands.length - 1 - level];
      const n = input.length;
      const approximation = rooms[level % 2];
      for (let done = 0; done < band.length; done += BATCH) {
        const count = Math.min(BATCH, band.length - done);
        const first = 2 * done - lead;
        const end = first + 2 * count + length - 2;
        let source = rooms[1 - (level % 2)] + first * size;
        if (level === 0 || first < 0 || end > n) {
          source = staged;
          const outside = (i: number): number => input[sourceOf(i, n)] ?? 0;
          for (let i = first; i < 0; i++) span[i - first] = outside(i);
          if (first < n) span.set(partOf(input, Math.max(0, first), end), Math.max(0, -first));
          for (let i = Math.max(first, n); i < end; i++) span[i - first] = outside(i);
        }
        extraKernels().waveletLevel(source, count, single, taps, length, approximation + done * size, detail);
        band.set(view<FloatArray>(type, detail, count), done);
      }
      input = view<FloatArray>(type, approximation, band.length);
    }
    bands[0].set(input);
  });
}
