import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { factorial } from "../../bindings/entropy.js";
import { SectionFilter, waveletHalf } from "../../bindings/filter.js";
import { newRows, rowsOf, withScratch } from "../../bindings/rows.js";
import { rowOfBins, scoringFft } from "../../bindings/spectral.js";
import * as signal from "../../sdk/entries/node.js";
import { resamplingBank } from "../../sdk/signal/filter/resampling-bank.js";
import { LOW_PASS } from "../../sdk/signal/wavelet/wavelet-filters.js";
import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";
import * as twin from "../twins/signal.js";

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 20, numRuns: 150 });
const between = (min, max) => fc.integer({ min, max });
const precision = fc.constantFrom(Float64Array, Float32Array);

/** Smooth, coarse (many ties), or with an outlier that squeezes the rest into one sorting key. */
const textures = [(v) => 100 * v, (v) => Math.round(6 * v), (v, i) => (i === 1 ? 1e7 : v)];
const signals = (lengths, kinds = textures) =>
  fc
    .tuple(lengths, between(1, 1e9), fc.constantFrom(...kinds))
    .map(([n, seed, texture]) => Array.from(noise(n, seed), texture));
const plain = (lengths) => signals(lengths, textures.slice(0, 2));
const aroundStripes = fc.oneof(between(5, 40), between(124, 134), between(252, 262), between(380, 520));

describe("kernels beside their plain twins", () => {
  it("rfft", () => {
    const lengths = fc.oneof(
      between(1, 70),
      between(3, 9).map((power) => 2 ** power),
      between(6, 130).map((quarter) => 4 * quarter),
      // Around the largest radix, and each length that Bluestein's method pads to.
      fc.constantFrom(127, 131, 211, 254, 257, 262, 343, 524),
    );
    holds(plain(lengths), precision, (x, type) => {
      const input = type.from(x);
      const tolerance = { absolute: type === Float32Array ? 1e-3 : 1e-10 };
      const [ours, expected] = [signal.rfft(input), twin.dft(Array.from(input))];
      expect(ours.real).toBeInstanceOf(type);
      expectClose(ours.real, expected.real, tolerance);
      expectClose(ours.imag, expected.imag, tolerance);
    });
  });

  it("welch, for any number of segments in the last vector", () => {
    const lengths = fc.constantFrom(5, 8, 12, 16, 21, 24, 28, 30, 32);
    holds(plain(between(32, 330)), precision, lengths, between(1, 5), (x, type, segmentLength, hop) => {
      const input = type.from(x);
      const { power } = signal.welch(input, { sampleRate: 100, segmentLength, overlap: segmentLength - hop });
      const relative = type === Float32Array ? 1e-4 : 1e-10;
      expectClose(power, twin.welch(input, 100, segmentLength, hop), { relative, absolute: relative * 1e-3 });
    });
  });

  it("welch, in segments of the length that has a kernel of its own", () => {
    const property = fc.property(plain(between(256, 900)), precision, (x, type) => {
      const input = type.from(x);
      const { power } = signal.welch(input, { sampleRate: 100, segmentLength: 256 });
      const relative = type === Float32Array ? 1e-4 : 1e-10;
      expectClose(power, twin.welch(input, 100, 256, 128), { relative, absolute: relative * 1e-3 });
    });
    fc.assert(property, { seed: 20, numRuns: 12 });
  });

  it("wavedec", () => {
    holds(plain(between(1, 70)), precision, fc.constantFrom(...Object.keys(LOW_PASS)), (x, type, wavelet) => {
      const input = type.from(x);
      const first = twin.dwt(Array.from(input), LOW_PASS[wavelet]);
      const second = twin.dwt(first.approximation, LOW_PASS[wavelet]);
      const bands = signal.wavedec(input, { wavelet, levels: 2, mode: "zero" });
      for (const [i, expected] of [second.approximation, second.detail, first.detail].entries()) {
        expectClose(bands[i], expected, { absolute: type === Float32Array ? 1e-4 : 1e-11 });
      }
    });
  });

  it("firFilter and sosFilter", () => {
    holds(plain(between(0, 40)), plain(between(1, 12)), between(1, 9), (x, taps, order) => {
      const convolved = x.map((_, n) => twin.convolve(x, taps, n));
      expectClose(signal.firFilter(x, taps), convolved, { absolute: 1e-10 });
      const sections = signal.butterworth({ order, sampleRate: 128, lowpass: 30 });
      expectClose(signal.sosFilter(x, sections), twin.sosFilter(x, sections), { absolute: 1e-10 });
    });
  });

  it("firFilter through transforms, around the ends of blocks and batches", () => {
    const lengths = fc.oneof(between(1020, 1030), between(1900, 2100), between(8600, 9000));
    const property = fc.property(plain(lengths), plain(fc.constantFrom(39, 40, 41, 64, 257)), (x, taps) => {
      const convolved = x.map((_, n) => twin.convolve(x, taps, n));
      expectClose(signal.firFilter(x, taps), convolved, { absolute: 1e-9 });
    });
    fc.assert(property, { seed: 20, numRuns: 20 });
  });

  it("sections in the scorer's form, with the same bits however the calls are cut", () => {
    holds(plain(between(1, 30).map((fours) => 4 * fours)), between(1, 12), between(0, 30), (x, order, fours) => {
      const sections = signal.butterworth({ order, sampleRate: 128, highpass: 8 });
      const whole = new SectionFilter(sections).run(x);
      expectClose(whole, twin.sosFilter(x, sections), { absolute: 1e-10 });
      const filter = new SectionFilter(sections);
      expect([...filter.run(x.slice(0, 4 * fours)), ...filter.run(x.slice(4 * fours))]).toEqual([...whole]);
    });
  });

  it("the scorer's half of a wavelet level", () => {
    holds(plain(between(1, 20).map((pairs) => 2 * pairs)), fc.constantFrom(...Object.keys(LOW_PASS)), (x, wavelet) => {
      const low = LOW_PASS[wavelet];
      const ours = withScratch(() => {
        const input = rowsOf([...low.map(() => 0), ...x]).columns(low.length, x.length);
        const out = newRows(1, x.length / 2);
        waveletHalf(input, Float64Array.from(low).reverse(), out);
        return out.toArray();
      });
      expectClose(ours, twin.dwt(x, low, x.length / 2).approximation, { absolute: 1e-11 });
    });
  });

  it("the scorer's transform, as bins and as powers", () => {
    const property = fc.property(
      plain(fc.constant(256)),
      plain(fc.constant(256)),
      fc.boolean(),
      (x, taper, centred) => {
        const level = centred ? twin.mean(x) : 0;
        const { real, imag } = twin.dft(x.map((value, i) => (value - level) * taper[i]));
        const [bins, powers] = [rowOfBins(256), 129].map((width) =>
          withScratch(() => scoringFft(taper, centred)(rowsOf(x), newRows(1, width)).toArray()),
        );
        expectClose(bins.subarray(0, 129), real, { absolute: 1e-9 });
        expectClose(bins.subarray(132, 261), imag, { absolute: 1e-9 });
        const squared = real.map((value, k) => value ** 2 + imag[k] ** 2);
        expectClose(powers, squared, { absolute: 1e-6, relative: 1e-10 });
      },
    );
    fc.assert(property, { seed: 20, numRuns: 20 });
  });

  it("resample, where rows repeat and where they are interpolated", () => {
    const rates = fc.constantFrom(
      [64, 1e-10],
      [192, 1e-10],
      [160, 1e-10],
      [256, 1e-10],
      [125, 1e-10],
      [500, 1e-10],
      [173.61, 1e-3],
      [63.0167, 1e-3],
    );
    holds(plain(between(1, 45)), rates, (x, [from, absolute]) => {
      const expected = twin.resample(x, from, 128, resamplingBank(from, 128).taps);
      expectClose(signal.resample(x, { from, to: 128 }), expected, { absolute });
    });
  });

  it("permutationEntropy, with and without a class for ties", () => {
    const rules = {
      none: () => false,
      "any-pair": (pattern) => pattern.some((a, i) => pattern.some((b, j) => i < j && Math.abs(a - b) <= 2)),
      "near-first": (pattern) => pattern.every((value) => Math.abs(value - pattern[0]) < 2),
    };
    const orders = fc.constantFrom(3, 3, 3, 2, 4, 5);
    const rule = fc.constantFrom("none", ...Object.keys(rules));
    holds(signals(between(13, 60)), precision, orders, between(1, 3), rule, (x, type, order, delay, tieRule) => {
      const input = type.from(x);
      const ties = tieRule === "none" ? {} : { tieRule, tieThreshold: 2 };
      const classes = factorial(order) + (tieRule === "none" ? 0 : 1);
      const expected = twin.entropy(twin.motifCounts(input, order, delay, rules[tieRule])) / Math.log(classes);
      expect(signal.permutationEntropy(input, { order, delay, ...ties })).toBeCloseTo(expected, 12);
    });
  });

  it("approximateEntropy and sampleEntropy, ties and distances of exactly r included", () => {
    holds(signals(aroundStripes), between(1, 4), fc.constantFrom(0, 0.1, 1, 2, 9, 1e8), (x, m, r) => {
      const ours = [signal.approximateEntropy(x, { m, r }), signal.sampleEntropy(x, { m, r })];
      expectClose(ours, [twin.approximateEntropy(x, m, r), twin.sampleEntropy(x, m, r)], { absolute: 1e-12 });
    });
  });
});
