// The kernels that carry work from one window to the next, beside twins that start afresh.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TemplateMatcher } from "../../bindings/entropy.js";
import { rowsOf, withScratch } from "../../bindings/rows.js";
import { approximateEntropy, ratioOfMeansEntropy, score, shannonEntropy } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";
import { range } from "../twins/methods.js";

const RATE = 128;
const seeds = fc.integer({ min: 1, max: 1e9 });

/** Seconds of changing size and level, in steps that make samples tie and lie exactly on edges. */
const restless = (seconds) =>
  fc
    .tuple(
      seeds,
      fc.array(fc.tuple(fc.constantFrom(0, 3, 40, 40, 900), fc.constantFrom(0, 0, 500)), {
        minLength: seconds,
        maxLength: seconds,
      }),
      fc.constantFrom(1, 1 / 1024, 0),
    )
    .map(([seed, sizes, step]) =>
      noise(seconds * RATE, seed).map((value, i) => {
        const [size, level] = sizes[Math.floor(i / RATE)];
        return level + (step ? step * Math.round((size * value) / step) : size * value);
      }),
    );

function matchSums(x, r) {
  const countsOf = (length) => {
    const starts = range(x.length - length + 1);
    const near = (i, j, k) => k >= length || Math.abs(x[i + k] - x[j + k]) <= r;
    return starts.map((i) => starts.reduce((c, j) => c + (near(i, j, 0) && near(i, j, 1) && near(i, j, 2)), 0));
  };
  const both = [2, 3].map(countsOf);
  const sums = (of) => both.map((counts) => counts.reduce((total, c) => total + of(c), 0));
  return [...sums(Math.log), ...sums((c) => c), both[0].at(-1)];
}

describe("matching templates", () => {
  const distances = fc.constantFrom(0, 1, 2.5, 30, 5000);

  it("counts as the definition does, for lengths around the stripes", () => {
    const lengths = fc.constantFrom(3, 4, 5, 127, 128, 129, 130, 257, 1023, 1024, 1025);
    const property = fc.property(restless(9), lengths, distances, (signal, length, r) => {
      const x = signal.subarray(0, length);
      const found = withScratch(() => new TemplateMatcher(2).match(rowsOf(x), r).toArray());
      expectClose(found, matchSums(x, r), { absolute: 1e-9 });
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });

  it("gives the same bits for a window that has slid as for a fresh one", () => {
    const property = fc.property(restless(20), distances, (x, r) => {
      withScratch(() => {
        const windows = rowsOf(x).frames(8 * RATE, RATE);
        const matcher = new TemplateMatcher(2);
        const slid = range(13).map((row) => matcher.match(windows.row(row), r).toArray());
        expect(slid).toEqual(range(13).map((row) => new TemplateMatcher(2).match(windows.row(row), r).toArray()));
      });
    });
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it("takes an absolute r, and leaves samples exactly that far apart out of the ratio of means", () => {
    const x = noise(10 * RATE, 3).map((value) => Math.round(40 * value));
    const set = { "approx_entropy.r": 4, "ratio_of_means_entropy.r": 4 };
    const { columns } = score(x, {
      sampleRate: RATE,
      raw: true,
      measures: ["approx_entropy", "ratio_of_means_entropy"],
      set,
    });
    const last = x.subarray(2 * RATE);
    expect(columns.approx_entropy[9]).toBeCloseTo(approximateEntropy(last, { r: 4.5 }), 12);
    expect(columns.ratio_of_means_entropy[9]).toBeCloseTo(ratioOfMeansEntropy(last, { r: 3.5 }), 12);
  });
});

describe("the histogram of a window", () => {
  it("is that of its samples alone, at any step and offset", () => {
    const property = fc.property(
      restless(30),
      fc.constantFrom(1, 2, 5),
      fc.constantFrom(0, 1e11),
      (signal, step, offset) => {
        const x = signal.map((value) => value + offset);
        const set = { "shannon_entropy.window": 6 };
        const { time, columns } = score(x, { sampleRate: RATE, raw: true, step, measures: ["shannon_entropy"], set });
        const expected = time.map(
          (t) => (t >= 6 && shannonEntropy(x.subarray((t - 6) * RATE, t * RATE))) || Number.NaN,
        );
        expectClose(columns.shannon_entropy, expected, { absolute: 2e-6 });
      },
    );
    fc.assert(property, { seed: 7, numRuns: 60 });
  });
});
