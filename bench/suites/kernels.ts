// How near the engine's kernels that have no peer come to the core's limit, on blocks of the size that it gives them.
import { allocate, copyIn, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import { cyclesIn, operationsACycle } from "../clock.js";
import { printFigure, sdk, time } from "../harness.js";

const RATE = 128;
const SECONDS = 128;
const VECTOR_BYTES = 16;
const STRIPE = 128;

/** `operations` and `loads` count the 128-bit ones of a call. */
function print(work: string, operations: number, loads: number, call: () => unknown): void {
  const seconds = time(call);
  const bytes = (VECTOR_BYTES * loads) / cyclesIn(seconds);
  printFigure(work, `${operationsACycle(operations, seconds)}, ${bytes.toFixed(1)} bytes a cycle`);
}

/** Each stripe of ranks is visited by the templates whose first sample is within r of it. */
function visitsOf(window: Float64Array, r: number): number {
  const sorted = window.toSorted();
  let visits = 0;
  for (let start = 0; start < sorted.length; start += STRIPE) {
    const [least, greatest] = [sorted[start], sorted[Math.min(start + STRIPE, sorted.length) - 1]];
    visits += sorted.filter((value) => value >= least - r && value <= greatest + r).length;
  }
  return visits;
}

export function run(): void {
  const [eeg] = sdk.simulate({ duration: 1200, sampleRate: RATE }).eeg;
  const block = eeg.slice(900 * RATE, (900 + SECONDS) * RATE);
  const pairs = block.length / 2;
  const { addToHistogram, entropyTerms, matchTemplates, standardDeviation, sumRows, sumWindows } = kernels();
  withScratch(() => {
    const [x, out, list] = [copyIn(block), allocate(8 * block.length), allocate(4 * SECONDS)];
    print("Sums of rows", pairs, pairs, () => sumRows(x, SECONDS, RATE, RATE, out));

    const window = 19;
    const added = (window * (SECONDS - window) * RATE) / 2;
    print("Sums over a window of spectra", added, added, () =>
      sumWindows(x + 8 * RATE * window, SECONDS - window, RATE, window, 1, 1, list, out),
    );

    // The logarithm takes 31 operations, one of them a division.
    print("Logarithms and entropy terms", 35 * pairs, pairs, () => entropyTerms(x, SECONDS, RATE, RATE, 1, out));

    const [low, high, bins] = [Math.min(...block), Math.max(...block), 51];
    const counts = copyIn(new Float64Array(bins));
    print("Histogram", 11 * pairs, pairs, () =>
      addToHistogram(x, block.length, low, (high - low) / bins, bins, 1, counts),
    );

    const length = 8 * RATE;
    const r = 0.2 * standardDeviation(x, length);
    const visits = visitsOf(block.subarray(0, length), r);
    const work = allocate(kernels().templateWorkBytes(length, 2));
    print("Template matching, sort and tables included", 5 * visits, 6 * visits, () =>
      matchTemplates(x, length, 2, r, work, out),
    );
  });
}
