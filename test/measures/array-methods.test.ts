import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { quantile } from "../../sdk/signal/order-statistics.js";
import { expectClose } from "../support/close.js";
import { noise, referenceSignals, sine } from "../support/signals.js";
import * as twin from "../twins/methods.js";
import { deviation } from "../twins/signal.js";

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns: 120 });
const between = (min, max) => fc.integer({ min, max });
const noises = (min, max) => fc.tuple(between(min, max), between(1, 1e9)).map(([n, seed]) => [...noise(n, seed)]);
const repeated = (values, times) => Array(times).fill(values).flat();
const { B } = referenceSignals();

describe("lempelZiv", () => {
  it("gives the worked example", () => {
    const bits = [..."1001111011000010"].map(Number);
    expect(signal.lempelZiv(bits, { normalize: false })).toBe(6);
    expect(signal.lempelZiv(bits)).toBeCloseTo(1.5, 12);
  });

  it("counts as its plain twin does, at any threshold", () => {
    holds(noises(2, 300), between(-6, 6), (x, tenths) => {
      const bits = x.map((value) => Number(value > tenths / 10)).join("");
      expect(signal.lempelZiv(x, { threshold: tenths / 10, normalize: false })).toBe(twin.phrases(bits));
    });
  });

  it.each([511, 512, 513, 1025, 8192, 8193])("counts %i bits of noise, waves and a pattern alike", (length) => {
    for (const x of [noise(length), B.subarray(0, length), noise(length).map((_, i) => (i % 7) - 2)]) {
      const bits = Array.from(x, (value) => Number(value > 0)).join("");
      expect(signal.lempelZiv(x, { threshold: 0, normalize: false })).toBe(twin.phrases(bits));
    }
  });

  it("splits at the median, and leaves a sequence of bits as it is", () => {
    holds(noises(2, 300), (x) => {
      const sorted = x.toSorted((a, b) => a - b);
      const median = (sorted[(x.length - 1) >> 1] + sorted[x.length >> 1]) / 2;
      expect(signal.lempelZiv(x)).toBe(signal.lempelZiv(x, { threshold: median }));
      const mostlyOnes = x.map((value) => Number(value > -0.3));
      expect(signal.lempelZiv(mostlyOnes, { normalize: false })).toBe(twin.phrases(mostlyOnes.join("")));
    });
  });
});

describe("ratioOfMeansEntropy", () => {
  const u = noise(1024);
  it.each([
    [repeated([85, 80, 89], 17), 2, 3, -3.295934e-5, -1.099654e-5, 10],
    [repeated([61, 62, 63, 64, 65], 10), 5, 1.999, 0.001888575, 0.000925553, 8],
    [u, 2, 0.2 * deviation([...u]) * Math.sqrt(1024 / 1023), 1.756313, 1.854352, 6],
  ])("gives test value %#, which is not Pincus's", (x, m, r, ratio, pincus, digits) => {
    expect(signal.ratioOfMeansEntropy(x, { m, r })).toBeCloseTo(ratio, digits);
    expect(signal.approximateEntropy(x, { m, r })).toBeCloseTo(pincus, digits);
  });

  it("does not match samples that are exactly r apart", () => {
    holds(noises(5, 60), between(1, 3), between(1, 3), (values, m, r) => {
      const x = values.map((value) => Math.round(8 * value));
      expect(signal.ratioOfMeansEntropy(x, { m, r })).toBeCloseTo(twin.ratioOfMeans(x, m, r), 12);
    });
  });
});

describe("compositePermutationEntropy", () => {
  it("gives the test values", () => {
    const x = B.subarray(0, 1024);
    const nats = (delay) => signal.permutationEntropy(x, { delay, tieThreshold: 0.5 }) * Math.log(7);
    expectClose([nats(1), nats(2)], [1.487744, 1.637073], { absolute: 5e-7 });
    expect(signal.compositePermutationEntropy(x)).toBeCloseTo(0.802919, 6);
  });
});

describe("shared conventions", () => {
  it("the test noise, MATLAB's percentiles and the normalised worked example", () => {
    expectClose(noise(3), [-0.26354447, -0.13072933, 0.00424203], { absolute: 5e-9 });
    expect([0.25, 0.75, 0.2].map((p) => quantile([1, 2, 3, 4, 5], p, "hazen"))).toEqual([1.75, 4.25, 1.5]);
    expect([0.25, 0.75].map((p) => quantile(twin.range(9, 1), p, "hazen"))).toEqual([2.75, 7.25]);
    expect(signal.permutationEntropy([4, 7, 9, 10, 6, 11, 3], { order: 2, normalize: false })).toBeCloseTo(0.9183, 4);
    expect(signal.permutationEntropy([4, 7, 9, 10, 6, 11, 3])).toBeCloseTo(0.5888, 4);
  });
});

describe("shannonEntropy", () => {
  it("is 1 for even counts and 0 for one bin, at an odd length too", () => {
    expect(signal.shannonEntropy([0, 1, 2], { bins: 3 })).toBeCloseTo(1, 12);
    expect(signal.shannonEntropy([0.1, 0.2, 0.3], { bins: 4, binWidth: 1 })).toBeCloseTo(0, 12);
  });

  it("grows with the amplitude only in bins of fixed width", () => {
    const [small, large] = [8, 32].map((width) => noise(20000).map((value) => width * value));
    const fixed = [small, large].map((x) => signal.shannonEntropy(x, { bins: 64, binWidth: 1 }));
    expectClose(fixed, [3 / 6, 5 / 6], { absolute: 1e-3 });
    expect(signal.shannonEntropy(small)).toBe(signal.shannonEntropy(large));
  });
});

describe("burg", () => {
  it("fits as its plain twin does", () => {
    holds(noises(12, 60), between(1, 6), (x, order) => {
      const [ours, expected] = [signal.burg(x, { sampleRate: 1, order }), twin.burg(x, order)];
      expectClose(ours.coefficients, expected.coefficients, { absolute: 1e-12 });
      expect(ours.noiseVariance).toBeCloseTo(expected.noiseVariance, 12);
    });
  });

  it("recovers a known process, and its density sums to the variance", () => {
    const x = signal.sosFilter(noise(50000), [[1, 0, 0, 1, -1.2, 0.8]]);
    const spectrum = signal.burg(x, { sampleRate: 100, order: 2, points: 1000 });
    expectClose(spectrum.coefficients, [1, -1.2, 0.8], { absolute: 0.01 });
    expect(spectrum.noiseVariance).toBeCloseTo(1 / 12, 2);
    expect(signal.bandPower(spectrum, [0, 50.05])).toBeCloseTo(deviation([...x]) ** 2, 9);
  });
});

describe("the aperiodic line and the alpha peak", () => {
  const frequencies = Float64Array.from(twin.range(129), (k) => k / 2);
  const withPeak = (centre, decibels) => ({
    frequencies,
    power: frequencies.map((f) => 100 * f ** -2 * 10 ** ((decibels / 10) * Math.exp(-((f - centre) ** 2) / 2))),
  });

  it("finds an exact power law, and no peak on it", () => {
    const { slope, offset } = signal.aperiodicFit(withPeak(10, 0));
    expectClose([slope, offset], [-2, 2], { absolute: 1e-9 });
    expect(signal.alphaPeak(withPeak(10, 0)).frequency).toBeNaN();
  });

  it("is hardly moved by a peak, and places that between the bins", () => {
    expect(signal.aperiodicFit(withPeak(9.8, 15)).slope).toBeCloseTo(-2, 1);
    const { frequency, prominence } = signal.alphaPeak(withPeak(9.8, 15));
    expect(frequency).toBeCloseTo(9.8, 1);
    expect(prominence).toBeCloseTo(14.6, 0);
  });

  it("takes no flank of a peak outside the band for a peak", () => {
    expect(signal.alphaPeak(withPeak(6, 15)).frequency).toBeNaN();
  });

  it("fits as its plain twin does", () => {
    holds(between(1, 1e9), between(20, 60), (seed, last) => {
      const power = noise(129, seed).map((value, k) => 10 ** (1.5 * value) / k);
      const expected = twin.aperiodicFit([...frequencies.slice(2, last + 1)], power.slice(2));
      const { slope, offset } = signal.aperiodicFit({ frequencies, power }, { band: [1, last / 2] });
      expectClose([slope, offset], [expected.slope, expected.offset], { absolute: 1e-9 });
    });
  });

  it("gives nothing for a band that the spectrum does not reach", () => {
    const short = { frequencies: frequencies.slice(0, 65), power: withPeak(10, 15).power.slice(0, 65) };
    const values = [signal.aperiodicFit(short).slope, signal.bandPower(short, [30, 47]), signal.spectralEdge(short)];
    expect(values).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  });
});

describe("spectralEdge", () => {
  it("lies at that share of the band in a flat spectrum", () => {
    const frequencies = Float64Array.from(twin.range(129), (k) => k / 2);
    const flat = { frequencies, power: frequencies.map(() => 1) };
    expect([signal.spectralEdge(flat), signal.spectralEdge(flat, { share: 0.5 })]).toEqual([38, 20]);
  });
});

describe("synchFastSlow", () => {
  it.each([
    ["sum", 256],
    ["sum", 400],
    ["larger", 330],
  ])("sums the region %s of %i samples as its plain twin does", (region, length) => {
    const x = [...B.subarray(0, length)];
    expect(signal.synchFastSlow(x, { sampleRate: 128, region })).toBeCloseTo(twin.synchFastSlow(x, region), 9);
  });

  it("tells coupled waves from uncoupled ones of the same power", () => {
    const parts = [sine(25.1, 5, 60), sine(17.2, 5, 60), noise(7680).map((value) => 20 * value)];
    const [coupled, free] = [42.3, 42.4].map((third) => {
      const x = sine(third, 5, 60).map((value, n) => value + parts[0][n] + parts[1][n] + parts[2][n]);
      return signal.synchFastSlow(x, { sampleRate: 128 });
    });
    expect(coupled).toBeGreaterThan(free + 0.1);
  });
});

describe("gaps and wrong calls", () => {
  const gapped = B.slice(0, 1024).fill(Number.NaN, 500, 501);

  it("a gap gives NaN", () => {
    const values = [
      signal.lempelZiv(gapped),
      signal.ratioOfMeansEntropy(gapped),
      signal.shannonEntropy(gapped),
      signal.compositePermutationEntropy(gapped),
      signal.synchFastSlow(gapped, { sampleRate: 128 }),
      signal.burg(gapped, { sampleRate: 128 }).power[20],
      signal.coherence(gapped, B.slice(0, 1024), { sampleRate: 128, segmentLength: 256 }).coherence[20],
      signal.alphaPeak(signal.welch(gapped, { sampleRate: 128, segmentLength: 256 })).frequency,
    ];
    expect(values.filter((value) => !Number.isNaN(value))).toEqual([]);
  });

  it("a gap spoils only the windows of a spectrogram that hold it", () => {
    const { time, frequencies, power } = signal.multitaperSpectrogram(gapped, { sampleRate: 128 });
    expect([...time].filter((_, row) => Number.isNaN(power[row * frequencies.length + 20]))).toEqual([4, 5]);
  });

  it.each([
    [() => signal.coherence(B, gapped, { sampleRate: 128, segmentLength: 256 }), /y.length must be x.length/],
    [() => signal.multitaperSpectrogram(B, { sampleRate: 128, tapers: 9 }), /tapers must be .* 1 to 6/],
    [() => signal.animalPreprocessing(gapped, { sampleRate: 128 }), /x\[500\] must be finite/],
    [() => signal.animalPreprocessing(B, { sampleRate: 128, decimation: 4 }), /decimation must be/],
    [() => signal.bandPower({ frequencies: [1, 2, 4], power: [1, 1, 1] }, [1, 2]), /evenly spaced/],
  ])("refuses wrong call %#", (call, message) => expect(call).toThrow(message));
});
