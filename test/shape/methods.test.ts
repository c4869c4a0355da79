import { describe, expect, it } from "vitest";
import { halfWaves, phaseRandomise, splineResample, waveShape, whittakerSmooth } from "../../sdk/entries/node.js";
import { quartiles } from "../../sdk/shape/quartiles.js";
import { rfft } from "../../sdk/signal/spectral/rfft.js";
import { expectClose } from "../support/close.js";
import { noise, sine } from "../support/signals.js";
import * as twin from "../twins/shape.js";
import { alphaNoise, wave } from "./waves.js";

const median = (values) => quartiles(values).median;
const at500 = (x, options = {}) => waveShape(x, { sampleRate: 500, ...options });

describe("the steps of Pullon 2019", () => {
  it("takes quartiles by MATLAB's rule", () => {
    expect(quartiles([9, 8, 7, 6, 5, 4, 3, 2, 1])).toMatchObject({ lower: 2.75, upper: 7.25 });
    expect(quartiles([1, 2, 3, 4, 5])).toMatchObject({ lower: 1.75, upper: 4.25 });
  });

  it("smooths an impulse to (1, 6, 10, 6, 1)/24", () => {
    const expected = [1, 6, 10, 6, 1].map((value) => value / 24);
    expectClose(whittakerSmooth([0, 0, 1, 0, 0], { lambda: 1 }), expected, { absolute: 1e-14 });
  });

  it.each([
    [10, 0.9526],
    [17, 0.7075],
    [30, 0.2022],
  ])("smooths %d Hz by a gain of %d, with no delay", (frequency, gain) => {
    const x = sine(frequency, 1, 4, 500);
    const expected = x.map((value) => gain * value).subarray(500, 1500);
    expectClose(whittakerSmooth(x, { lambda: 200 }).subarray(500, 1500), expected, { absolute: 5e-5 });
  });

  it("interpolates a cubic exactly, to its ends", () => {
    const cubic = (t) => 2 - 30 * t + 400 * t ** 2 - 900 * t ** 3;
    const sampled = (length, rate) => Array.from({ length }, (_, i) => cubic(i / rate));
    expectClose(splineResample(sampled(33, 128), { from: 128, to: 500 }), sampled(126, 500), { absolute: 1e-12 });
  });

  it.each([
    ["midpoints", 0],
    ["ends", 0.213],
  ])("scores a 10 Hz sine against the %s reference as %d", (reference, expected) => {
    const x = wave((phase) => Math.sin(phase + Math.PI / 50));
    expect(median(halfWaves(x, { reference }).triangularity)).toBeCloseTo(expected, 3);
    expect(at500(x, { reference }).triangularity).toBeCloseTo(expected, 3);
  });

  it("finds the spread of a half-sine's slopes to be 0.541196 of the steepest", () => {
    // A parabola of height 1 has slopes spread evenly up to 4/m, so their IQR is 2/m. The sine's steepest is π/m.
    const parabola = Array.from({ length: 4000 }, (_, i) => 1 - ((2 * i + 1) / 4000 - 1) ** 2);
    const [value] = halfWaves([-1, ...parabola, -1]).triangularity;
    expect(value).toBeCloseTo(10 * Math.log10((0.541196 * Math.PI) / 2), 2);
  });

  it("gives no value where slopes do not spread, or a half-wave has under five samples", () => {
    const square = wave((phase) => Math.sign(Math.sin(phase + 0.01)));
    const triangle = wave((phase) => Math.asin(Math.sin(phase + Math.PI / 50)));
    for (const x of [square, triangle, sine(71, 1, 4, 500)]) {
      const { triangularity } = halfWaves(x);
      expect(triangularity.length).toBeGreaterThan(500);
      expect(triangularity.every(Number.isNaN)).toBe(true);
    }
  });
});

describe("waveShape", () => {
  it("is above 0 for peaked waves and below it for flat ones", () => {
    expect(at500(wave((phase) => Math.asin(Math.sin(phase)))).triangularity).toBeGreaterThan(0.5);
    expect(at500(wave((phase) => Math.tanh(4 * Math.sin(phase)))).triangularity).toBeLessThan(-0.5);
  });

  it.each([100, 125, 128, 173.61, 256, 1024])(
    "finds a sine and its frequency at %d Hz, under delta and drift",
    (rate) => {
      const delta = sine(1.3, 60, 40, rate);
      const x = sine(10.4, 15, 40, rate).map((value, i) => value + delta[i] + 300 + (5 * i) / rate);
      const shape = waveShape(x, { sampleRate: rate });
      // Half-waves are not a whole number of samples wide here, so the sine alone scores a little off 0.
      const alone = twin.halfWaves([...sine(10.4, 15, 40, 500)], "midpoints");
      expect(shape.triangularity).toBeCloseTo(median(alone.triangularity), 2);
      expect(Math.abs(shape.alphaFrequency - 10.4)).toBeLessThan(0.35);
      expect(Math.abs(shape.extrema - 2 * 10.4 * 40)).toBeLessThan(6);
      expectClose([shape.riseDecay, shape.peakTrough], [0.5, 0.5], { absolute: 0.002 });
    },
  );

  it("measures the symmetries that a second harmonic gives in closed form", () => {
    const gain = (hertz) => 1 / (1 + 200 * (2 * Math.sin((Math.PI * hertz) / 500)) ** 4);
    const a = (0.2 * gain(20)) / gain(10);
    // sin θ + a sin 2θ peaks, and cos θ + a cos 2θ is halfway between its extremes, at these angles.
    const peak = Math.acos((Math.sqrt(1 + 32 * a * a) - 1) / (8 * a));
    const halfway = Math.acos((Math.sqrt(1 + 16 * a * a) - 1) / (4 * a));
    const steep = at500(wave((phase) => Math.sin(phase) + 0.2 * Math.sin(2 * phase)));
    const arched = at500(wave((phase) => Math.cos(phase) + 0.2 * Math.cos(2 * phase)));
    expectClose([steep.riseDecay, steep.peakTrough], [peak / Math.PI, 0.5], { absolute: 0.002 });
    expectClose([arched.riseDecay, arched.peakTrough], [0.5, halfway / Math.PI], { absolute: 0.002 });
  });

  it("scores linear noise as sawtooth, as its baseline does", () => {
    const shapes = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
      waveShape(alphaNoise(40, seed), { sampleRate: 128, surrogates: 4 }),
    );
    const typical = median(shapes.map(({ triangularity }) => triangularity));
    expect(typical).toBeGreaterThan(0.4);
    expect(typical).toBeLessThan(0.69);
    expect(Math.abs(typical - median(shapes.map(({ baseline }) => baseline)))).toBeLessThan(0.06);
  });

  it("sets a true wave shape apart from its baseline", () => {
    let wander = 0;
    const steps = noise(20_000);
    const x = wave((phase, i) => {
      wander += 0.15 * steps[i];
      return Math.tanh(4 * Math.sin(phase + wander));
    });
    const { triangularity, baseline } = at500(x, { surrogates: 3 });
    expect(baseline - triangularity).toBeGreaterThan(0.7);
  });

  it("redraws alpha with the odd harmonics of a triangle, 1/k², and of a square, 1/k", () => {
    const x = wave((phase) => 20 * Math.sin(phase + Math.PI / 50));
    const { original, sawtooth, square } = at500(x, { reconstruct: true, signals: true }).reconstruction;
    const amplitude = ({ eeg }, hertz) => {
      const { real, imag } = rfft(eeg.subarray(5000, 15_000));
      return Math.hypot(real[20 * hertz], imag[20 * hertz]) / 5000;
    };
    const harmonics = (form) => [10, 20, 30].map((hertz) => amplitude(form, hertz));
    expectClose(harmonics(original), [20, 0, 0], { absolute: 1e-3 });
    expectClose(harmonics(sawtooth), [20, 0, 20 / 9], { absolute: 0.06 });
    expectClose(harmonics(square), [20, 0, 20 / 3], { absolute: 0.06 });
    expect(square.betaRatio - sawtooth.betaRatio).toBeCloseTo(Math.log10(9), 1);
  });

  it("gives no ratio that needs frequencies the recording cannot hold", () => {
    const { original } = waveShape(noise(64 * 40), { sampleRate: 64, reconstruct: true }).reconstruction;
    expect([original.betaRatio, original.powerFastSlow]).toEqual([NaN, NaN]);
  });

  it("does not depend on the signal's scale, and leaves the caller's array alone", () => {
    const x = alphaNoise(40, 3);
    const [before, shape] = [x.slice(), waveShape(x, { sampleRate: 128, reconstruct: true, surrogates: 1 })];
    expect(x).toEqual(before);
    const volts = x.map((value) => value / 1e6);
    expect(waveShape(volts, { sampleRate: 128 }).triangularity).toBeCloseTo(shape.triangularity, 5);
  });

  it.each([
    ["flat", new Float64Array(5120).fill(3)],
    ["a ramp", Float64Array.from({ length: 5120 }, (_, i) => 0.1 * i)],
    ["missing a sample", noise(5120).with(77, NaN)],
  ])("is all NaN for an epoch that is %s", (_, x) => {
    expect(new Set(Object.values(waveShape(x, { sampleRate: 128 })))).toEqual(new Set([NaN]));
  });

  it("names what is wrong with a call", () => {
    expect(() => waveShape(noise(100), { sampleRate: 128 })).toThrow(/512/);
    expect(() => waveShape(noise(5120), { sampleRate: 40 })).toThrow(/sampleRate.*60/);
    expect(() => waveShape(noise(5120), { sampleRate: 128, reference: "middle" })).toThrow(/midpoints/);
    expect(() => whittakerSmooth([1, NaN, 3], { lambda: 1 })).toThrow(/x\[1\]/);
  });
});

describe("phaseRandomise", () => {
  it.each([1, 2, 255, 256, 1000])("keeps the amplitude spectrum of %d samples", (n) => {
    const amplitudes = (x) => {
      const { real, imag } = rfft(x);
      return real.map((value, k) => Math.hypot(value, imag[k]));
    };
    expectClose(amplitudes(phaseRandomise(noise(n))), amplitudes(noise(n)), { absolute: 1e-11 });
  });

  it("gives another signal for each seed, and the same for the same", () => {
    const [first, again, second] = [1, 1, 2].map((seed) => phaseRandomise(noise(4096), { seed }));
    const correlation = (a, b) => (12 * a.reduce((sum, value, i) => sum + value * b[i], 0)) / a.length;
    expect(again).toEqual(first);
    expectClose([correlation(first, second), correlation(first, noise(4096))], [0, 0], { absolute: 0.08 });
  });
});
