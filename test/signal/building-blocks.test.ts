import { describe, expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { median, quantile } from "../../sdk/signal/order-statistics.js";
import { expectClose } from "../support/close.js";
import { noise, sine } from "../support/signals.js";

describe("resample", () => {
  const inner = (x) => x.subarray(3 * 128, 7 * 128);

  it.each([63.0167, 100, 125, 173.61, 250, 1000, 5000])("keeps a wave's size and phase from %s Hz", (from) => {
    const frequency = Math.min(47, 0.45 * from);
    const input = sine(frequency, 50, 10, from).map((value) => value + 20000);
    const output = signal.resample(input, { from, to: 128 }).map((value) => value - 20000);
    expectClose(inner(output), inner(sine(frequency, 50, 10)), { absolute: 0.01 });
  });

  it.each([173.61, 250, 1024])("lets nothing fold into the EEG band from %s Hz", (from) => {
    const output = signal.resample(sine(82, 1000, 10, from), { from, to: 128 });
    expect(Math.max(...inner(output).map(Math.abs))).toBeLessThan(0.05);
  });

  it("stays in time over many batches", () => {
    const output = signal.resample(sine(10, 50, 900, 173.61), { from: 173.61, to: 128 });
    expectClose(output.subarray(128, 899 * 128), sine(10, 50, 899).subarray(128), { absolute: 0.01 });
  });
});

describe("published values", () => {
  it("gives Bandt and Pompe's worked example", () => {
    const series = [4, 7, 9, 10, 6, 11, 3];
    expect(signal.permutationEntropy(series, { order: 2, normalize: false })).toBeCloseTo(0.918, 3);
    expect(signal.permutationEntropy(series, { normalize: false })).toBeCloseTo(1.522, 3);
  });

  it("gives MATLAB's and NumPy's quantiles", () => {
    expect([0.25, 0.75].map((p) => quantile([1, 2, 3, 4, 5, 6, 7, 8, 9], p, "hazen"))).toEqual([2.75, 7.25]);
    expect(quantile([5, 1, 3, 2, 4], 0.25)).toBe(2);
    expect(median([4, Number.NaN, 1])).toBe(2.5);
  });

  it("nears the closed form for uniform noise on a long input", () => {
    const r = 0.2 / Math.sqrt(12);
    expect(signal.sampleEntropy(noise(100_000))).toBeCloseTo(-Math.log(2 * r - r * r), 2);
  });
});

describe("bad input", () => {
  const x = noise(300);

  it.each([Number.NaN, Infinity])("gives no number for a signal that holds %s", (bad) => {
    const spoilt = x.with(299, bad);
    for (const entropy of [signal.permutationEntropy, signal.approximateEntropy, signal.sampleEntropy]) {
      expect(entropy(spoilt)).toBeNaN();
    }
    expect(signal.welch(spoilt, { sampleRate: 128, segmentLength: 100 }).power.every(Number.isNaN)).toBe(true);
  });

  describe.each([Number.NaN, Infinity, 1e38])("one sample of %s", (bad) => {
    const clean = noise(5000);
    /** The first and the last output that it changes. */
    const reach = (run) => {
      const expected = run(clean);
      const changed = Array.from(run(clean.with(2500, bad)), (value, i) => !(Math.abs(value - expected[i]) < 1e-12));
      return [changed.indexOf(true), changed.lastIndexOf(true)];
    };

    it.each([5, 64])("spoils only what %i taps reach", (taps) => {
      expect(reach((input) => signal.firFilter(input, noise(taps)))).toEqual([2500, 2499 + taps]);
    });

    it("spoils nothing before it in a recursive filter", () => {
      const sections = signal.butterworth({ order: 8, sampleRate: 128, lowpass: 30 });
      expect(reach((input) => signal.sosFilter(input, sections))[0]).toBe(2500);
    });

    it("spoils only its neighbours in a resampled signal and in a wavelet's details", () => {
      const [first, last] = reach((input) => signal.resample(input, { from: 125, to: 128 }));
      expectClose([first, last], [2540, 2580], { absolute: 4 });
      expect(reach((input) => signal.wavedec(input, { wavelet: "db3", levels: 1 })[1])).toEqual([1250, 1252]);
    });
  });

  it.each([
    [() => signal.rfft([]), /x must hold at least 1/],
    [() => signal.rfft("abc"), /x must be a Float32Array/],
    [() => signal.welch(x), /options must be an object/],
    [() => signal.welch(x, { sampleRate: 0, segmentLength: 64 }), /sampleRate must be a number above 0/],
    [() => signal.welch(x, { sampleRate: 1, segmentLength: 512 }), /at least 512 values, but holds 300/],
    [() => signal.welch(x, { sampleRate: 1, segmentLength: 64, overlap: 64 }), /overlap must be .* 0 to 63/],
    [() => signal.wavedec(x, { wavelet: "db11", levels: 1 }), /db1-db10/],
    [() => signal.permutationEntropy(x, { oder: 4 }), /one of order, delay.*"oder"/],
    [() => signal.approximateEntropy(x, { r: -1 }), /r must be a number of at least 0/],
    [() => signal.butterworth({ order: 2, sampleRate: 128, lowpass: 64 }), /below 64 Hz/],
  ])("names the cause: case %#", (call, message) => {
    expect(call).toThrow(message);
  });
});
