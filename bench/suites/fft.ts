// Real FFTs of many segments, without copies: each side reads its own memory and leaves its bins in natural order.
import { readFileSync } from "node:fs";
import loadPffft from "@echogarden/pffft-wasm/simd";
import FFT from "fft.js";
import { allocate, copyIn, view, withScratch } from "../../bindings/memory.js";
import { extraKernels, kernels } from "../../bindings/module.js";
import { loadPlanFor } from "../../bindings/spectral.js";
import { noise } from "../../test/support/signals.js";
import { operationsACycle } from "../clock.js";
import { checkEqual, printFigure, printRatio, time } from "../harness.js";

const SEGMENTS = 64;
const LANES = 4;
const TARGET = 1.2;

interface Timed {
  /** For one segment. */
  seconds: number;
  /** Real and imaginary part of each of the last segment's bins, without the two at the ends. */
  bins: number[];
}

const innerBins = (n: number, part: (index: number) => number): number[] =>
  Array.from({ length: n - 2 }, (_, i) => part(i + 2));

function ours(x: Float32Array, n: number): Timed {
  return withScratch(() => {
    const { plan } = loadPlanFor(n, 1);
    const input = copyIn(x, Float32Array);
    const out = allocate(kernels().fftWorkBytes(n));
    const { realFft } = extraKernels();
    const seconds = time(() => realFft(input, n, n, SEGMENTS, 1, plan, out, 0)) / SEGMENTS;
    const points = view(Float32Array, out, LANES * n);
    return { seconds, bins: innerBins(n, (i) => points[LANES * i + LANES - 1]) };
  });
}

async function pffft(x: Float32Array, n: number): Promise<Timed> {
  const binary = new URL("../../node_modules/@echogarden/pffft-wasm/dist/simd/pffft.wasm", import.meta.url);
  const peer = await loadPffft({ wasmBinary: readFileSync(binary) });
  const setup = peer._pffft_new_setup(n, 0);
  const [input, out, work] = [x.length, n, n].map((length) => peer._pffft_aligned_malloc(4 * length));
  peer.HEAPF32.set(x, input / 4);
  peer._pffft_transform_ordered(setup, input, out, work, 0);
  const transform = peer._pffft_transform_ordered;
  const seconds = time(() => {
    for (let segment = 0; segment < SEGMENTS; segment++) transform(setup, input + 4 * n * segment, out, work, 0);
  });
  return { seconds: seconds / SEGMENTS, bins: innerBins(n, (i) => peer.HEAPF32[out / 4 + i]) };
}

function fftJs(x: Float32Array, n: number): Timed {
  const fft = new FFT(n);
  const segments = Array.from({ length: SEGMENTS }, (_, s) => Array.from(x.subarray(s * n, (s + 1) * n)));
  const out = fft.createComplexArray();
  const seconds = time(() => {
    for (const segment of segments) fft.realTransform(out, segment);
  });
  return { seconds: seconds / SEGMENTS, bins: innerBins(n, (i) => out[i]) };
}

/** Radix 4 takes 4.25 N log₂ N operations less 6 N for N complex points, and separating the real bins 8 N. */
const operationsOf = (n: number): number => ((n / 2) * (4.25 * Math.log2(n / 2) + 2)) / LANES;

export async function run(): Promise<void> {
  for (const n of [256, 512, 1024, 2048, 4096]) {
    const x = Float32Array.from(noise(n * SEGMENTS));
    const [mine, simd, plain] = [ours(x, n), await pffft(x, n), fftJs(x, n)];
    const work = `Real FFT, ${n} points, f32`;
    for (const peer of [simd, plain]) checkEqual(work, mine.bins, peer.bins, 1e-5);
    printRatio(work, mine.seconds, "pffft-wasm", simd.seconds, TARGET);
    printRatio("", mine.seconds, "fft.js", plain.seconds);
    printFigure("", operationsACycle(operationsOf(n), mine.seconds));
  }
}
