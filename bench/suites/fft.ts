// Real FFTs of many segments, without copies: each side reads its own memory and leaves its bins in natural order.
import { readFileSync } from "node:fs";
import loadPffft from "@echogarden/pffft-wasm/simd";
import FFT from "fft.js";
import { allocate, copyIn, view, withScratch } from "../../bindings/memory.js";
import { extraKernels } from "../../bindings/module.js";
import { rowOfBins } from "../../bindings/spectral.js";
import { loadPlan } from "../../bindings/transforms.js";
import { noise } from "../../test/support/signals.js";
import { checkEqual, printRatio, QUICK, timeInTurns } from "../harness.js";

const SEGMENTS = 16;
const LONGEST = 4096;
const TURNS = 40;
const TARGET = 1.3;

interface Side {
  /** Transforms all segments, each into the same row. */
  run(): void;
  /** Part `i` of the last segment's bins, where real and imaginary parts alternate. */
  part(i: number): number;
}

const binary = new URL("../../node_modules/@echogarden/pffft-wasm/dist/simd/pffft.wasm", import.meta.url);
const peer = await loadPffft({ wasmBinary: readFileSync(binary) });

function ours(x: Float32Array, n: number): Side {
  const plan = loadPlan(n, 1);
  const input = copyIn(x, Float32Array);
  const width = rowOfBins(n);
  const out = allocate(4 * width);
  const { realFft } = extraKernels();
  return {
    run() {
      for (let segment = 0; segment < SEGMENTS; segment++)
        realFft(input + 4 * n * segment, 0, 1, n, 1, 0, 0, 0, plan, out);
    },
    part: (i) => view(Float32Array, out, width)[(i >> 1) + ((i & 1) * width) / 2],
  };
}

function pffft(x: Float32Array, n: number): Side {
  const setup = peer._pffft_new_setup(n, 0);
  const [input, out, work] = [x.length, n, n].map((length) => peer._pffft_aligned_malloc(4 * length));
  peer.HEAPF32.set(x, input / 4);
  // The first call replaces a stub by the function itself.
  peer._pffft_transform_ordered(setup, input, out, work, 0);
  const transform = peer._pffft_transform_ordered;
  return {
    run() {
      for (let segment = 0; segment < SEGMENTS; segment++) transform(setup, input + 4 * n * segment, out, work, 0);
    },
    part: (i) => peer.HEAPF32[out / 4 + i],
  };
}

function fftJs(x: Float32Array, n: number): Side {
  const fft = new FFT(n);
  const segments = Array.from({ length: SEGMENTS }, (_, s) => Array.from(x.subarray(s * n, (s + 1) * n)));
  const out = fft.createComplexArray();
  return {
    run() {
      for (const segment of segments) fft.realTransform(out, segment);
    },
    part: (i) => out[i],
  };
}

/** Every length that pffft takes: 32 times a product of twos, threes and fives. */
function lengths(): number[] {
  const isSmooth = (n: number): boolean => n === 1 || [2, 3, 5].some((p) => n % p === 0 && isSmooth(n / p));
  return Array.from({ length: LONGEST / 32 }, (_, i) => 32 * (i + 1)).filter(isSmooth);
}

function compare(n: number): void {
  const x = Float32Array.from(noise(n * SEGMENTS));
  const sides = [ours, pffft, ...(n & (n - 1) ? [] : [fftJs])].map((side) => side(x, n));
  const [mine, simd, plain] = timeInTurns(
    sides.map(({ run }) => run),
    TURNS,
  ).map((seconds) => seconds / SEGMENTS);
  const work = `Real FFT, ${n} points, f32`;
  // The peers pack the two bins at the ends in their own ways.
  const [bins, ...others] = sides.map(({ part }) => Array.from({ length: n - 2 }, (_, i) => part(i + 2)));
  for (const theirs of others) checkEqual(work, bins, theirs, 1e-5);
  printRatio(work, mine, "pffft-wasm", simd, TARGET);
  if (plain) printRatio("", mine, "fft.js", plain);
}

export function run(): void {
  for (const n of QUICK ? [256, 480] : lengths()) withScratch(() => compare(n));
}
