// How near the engine's kernels that have no peer come to the core's limit, on blocks of the size that it gives them.
import { standardDeviation, sumRows, sumWindows } from "../../bindings/arrays.js";
import { entropyTerms, histograms, TemplateMatcher } from "../../bindings/entropy.js";
import { rowsOf, withScratch } from "../../bindings/rows.js";
import { cyclesIn, operationsACycle } from "../clock.js";
import { printFigure, sdk, time } from "../harness.js";

const RATE = 128;
const SECONDS = 128;
const VECTOR_BYTES = 16;
const STRIPE = 128;

/** `operations` and `loads` count the 128-bit ones of a call. */
function print(work: string, operations: number, loads: number, call: () => unknown): void {
  const seconds = time(() => withScratch(call));
  const bytes = (VECTOR_BYTES * loads) / cyclesIn(seconds);
  printFigure(work, `${operationsACycle(operations, seconds)}, ${bytes.toFixed(1)} bytes a cycle`);
}

/** Each stripe of ranks is visited by the templates whose first sample is within r of it. */
function visitsOf(window: Float64Array, r: number): number {
  const sorted = window.toSorted();
  let visits = 0;
  for (let start = 0; start < sorted.length; start += STRIPE) {
    const least = sorted[start];
    const greatest = sorted[Math.min(start + STRIPE, sorted.length) - 1];
    visits += sorted.filter((value) => value >= least - r && value <= greatest + r).length;
  }
  return visits;
}

export function run(): void {
  const [eeg] = sdk.simulate({ duration: 1200, sampleRate: RATE }).eeg;
  const block = eeg.slice(900 * RATE, (900 + SECONDS) * RATE);
  const pairs = block.length / 2;
  withScratch(() => {
    const x = rowsOf(block, RATE);
    print("Sums of rows", pairs, pairs, () => sumRows(x));

    const rows = 19;
    const added = (3 * (SECONDS - rows) * RATE) / 2;
    const ends = { elapsed: 0, firstRow: rows, step: 1 };
    print("Sums over a window of spectra", added, 2 * added, () => sumWindows(x, ends, { rows, least: 1 }));

    // The logarithm takes 31 operations, one of them a division.
    print("Logarithms and entropy terms", 35 * pairs, pairs, () => entropyTerms(x, true));

    const low = Math.min(...block);
    const bins = 51;
    const width = (Math.max(...block) - low) / bins;
    print("Histogram", 11 * pairs, pairs, () => histograms(x.joined(), low, width, bins));

    const window = x.slice(0, 8).joined();
    const r = 0.2 * standardDeviation(window);
    const visits = visitsOf(window.toArray(), r);
    print("Template matching, sort and tables included", 5 * visits, 6 * visits, () =>
      new TemplateMatcher(2).match(window, r),
    );
  });
}
