import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rowsOf, withScratch } from "../../bindings/rows.js";
import {
  detrendPair,
  pairOf,
  redrawWaves,
  replaceRhythm,
  splinePair,
  splitPair,
  sumBinPowers,
  timeHalfWaves,
} from "../../bindings/shape.js";

import { extendedAlpha } from "../../sdk/shape/extended-alpha.js";
import { halfWaves } from "../../sdk/shape/half-waves.js";
import { quartiles } from "../../sdk/shape/quartiles.js";
import { whittakerPair } from "../../sdk/shape/whittaker.js";
import { butterworth } from "../../sdk/signal/filter/butterworth.js";
import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";
import { range } from "../twins/methods.js";
import * as twin from "../twins/shape.js";
import { sum } from "../twins/signal.js";

const seeded = { seed: 2019, numRuns: 60 };
const seeds = fc.integer({ min: 1, max: 1e9 });

/** Runs `kernel` on two different signals, one a lane, and compares each lane with `plain`. */
function matchesInBothLanes([min, max], settings, kernel, plain, absolute) {
  const property = fc.property(fc.integer({ min, max }), seeds, settings, (n, seed, setting) => {
    const signals = [seed, seed + 12_345].map((one) => Array.from(noise(n, one), (value, i) => 100 * value + i));
    const lanes = withScratch(() => kernel(pairOf(signals[0], signals[1]), setting).map((lane) => lane.toArray()));
    for (const lane of [0, 1]) expectClose(lanes[lane], plain(signals[lane], setting), { absolute }, `lane ${lane}`);
  });
  fc.assert(property, seeded);
}

describe("wave-shape kernels beside their plain twins", () => {
  const none = fc.constant(undefined);

  it("joining and splitting a pair", () => {
    matchesInBothLanes([1, 20], none, splitPair, (x) => x, 0);
  });

  it("detrending", () => {
    const kernel = (pair) => splitPair(detrendPair(pair));
    matchesInBothLanes([2, 70], none, kernel, twin.detrend, 1e-10);
  });

  it("the spline, before and after its pivots settle", () => {
    const rates = fc.constantFrom(63.0167, 100, 125, 128, 173.61, 500, 700);
    const kernel = (pair, from) => splitPair(splinePair(pair, from, 500));
    matchesInBothLanes([4, 50], rates, kernel, (x, from) => twin.spline(x, from, 500), 1e-10);
  });

  it("the Whittaker smoother, before and after its factors settle", () => {
    const kernel = (pair, lambda) => {
      whittakerPair(pair, lambda);
      return splitPair(pair);
    };
    for (const lengths of [
      [3, 12],
      [13, 160],
    ]) {
      matchesInBothLanes(lengths, fc.constantFrom(0, 0.01, 1, 200, 1e4), kernel, twin.whittaker, 1e-8);
    }
  });

  it("the high-pass, with any number of samples in its last four", () => {
    const sections = butterworth({ order: 10, sampleRate: 500, highpass: 6.5 });
    const plain = (x) => twin.whittaker(twin.highpassBothWays(x, sections, 33), 200);
    matchesInBothLanes([34, 90], none, extendedAlpha, plain, 1e-8);
  });

  it("crossings, extremes and triangularity, for any mix of widths in a group of sixteen", () => {
    const widths = fc.array(
      fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 62, max: 66 }), fc.constantFrom(126, 127, 128, 300)),
      {
        minLength: 1,
        maxLength: 40,
        size: "max",
      },
    );
    const property = fc.property(widths, seeds, fc.constantFrom("midpoints", "ends"), (all, seed, reference) => {
      const signs = all.flatMap((width, k) => Array(width).fill((k + seed) % 2 ? 1 : -1));
      const x = Array.from(noise(signs.length, seed), (value, i) => signs[i] * (30 + 50 * value));
      const [ours, expected] = [halfWaves(x, { reference }), twin.halfWaves(x, reference)];
      expect([...ours.crossings]).toEqual(expected.crossings);
      expect([...ours.extremes]).toEqual(expected.extremes);
      expectClose(ours.triangularity, expected.triangularity, { absolute: 1e-4 });
    });
    fc.assert(property, { ...seeded, numRuns: 200 });
  });

  it("the times of extremes and flanks, up to several vectors from the crossing", () => {
    const waves = fc.array(fc.tuple(fc.integer({ min: 1, max: 90 }), fc.constantFrom(1, 2, 50)), {
      minLength: 3,
      maxLength: 12,
    });
    const property = fc.property(waves, seeds, (all, seed) => {
      const arches = all.flatMap(([width, height], k) =>
        Array.from({ length: width }, (_, i) => (-1) ** k * height * Math.sin((Math.PI * (i + 0.5)) / width)),
      );
      const x = Array.from(noise(arches.length, seed), (value, i) => arches[i] * (1 + value / 4));
      const { crossings, extremes } = twin.halfWaves(x, "midpoints");
      const times = withScratch(() =>
        timeHalfWaves(rowsOf(x), Int32Array.from(crossings), Int32Array.from(extremes)).toArray(),
      );
      expectClose(times, twin.waveTimes(x, { crossings, extremes }), { absolute: 1e-10 });
    });
    fc.assert(property, seeded);
  });

  it("the square and the sawtooth, and putting one back", () => {
    const widths = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 8 });
    const property = fc.property(widths, seeds, (all, seed) => {
      const waves = all.map((width, k) =>
        Array.from(noise(width, seed + k), (value) => (-1) ** (k + seed) * (1 + value)),
      );
      const x = waves.flat();
      const eeg = noise(x.length, seed);
      const expected = twin.redraw(waves);
      withScratch(() => {
        const { square, sawtooth } = redrawWaves(rowsOf(x));
        expectClose(square.toArray(), expected.square, {});
        expectClose(sawtooth.toArray(), expected.sawtooth, { absolute: 1e-12 });
        const whole = replaceRhythm(rowsOf(eeg), rowsOf(x), square, 3).toArray();
        const tripled = expected.square.map((value) => 3 * value);
        expectClose(square.toArray(), tripled, {});
        expectClose(
          whole,
          eeg.map((value, i) => value - x[i] + tripled[i]),
          {},
        );
      });
    });
    fc.assert(property, seeded);
  });

  it("the power in one bin", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 5 }),
      fc.integer({ min: 1, max: 4 }),
      seeds,
      (fours, count, seed) => {
        const n = 4 * fours;
        const x = noise(3 * count + n, seed);
        const weights = noise(2 * n, seed + 1);
        const part = (start, first) => sum(range(n).map((i) => x[start + i] * weights[first + i]));
        const expected = sum(range(count).map((k) => part(3 * k, 0) ** 2 + part(3 * k, n) ** 2));
        expect(withScratch(() => sumBinPowers(rowsOf(x).frames(n, 3).slice(0, count), weights))).toBeCloseTo(
          expected,
          12,
        );
      },
    );
    fc.assert(property, seeded);
  });

  it("quartiles of the finite values", () => {
    const values = fc.array(
      fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double({ min: -9, max: 9 }), fc.constant(NaN)),
      {
        maxLength: 150,
        size: "max",
      },
    );
    const property = fc.property(values, (x) => {
      const finite = x.filter(Number.isFinite);
      const { count, lower, median, upper } = quartiles(x);
      const expected = [0.25, 0.5, 0.75].map((p) => twin.hazen(finite, p));
      expectClose([count, lower, median, upper], [finite.length, ...expected], { absolute: 1e-12 });
    });
    fc.assert(property, seeded);
  });
});
