import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rowsOf, withScratch } from "../../bindings/rows.js";
import * as spectral from "../../bindings/spectral.js";
import { mixIndex } from "../../sdk/measures/depth/openibis/mixing.js";
import { openibis } from "../../sdk/scoring/methods.js";
import { butterworth } from "../../sdk/signal/filter/butterworth.js";
import { expectClose } from "../support/close.js";
import { noise, referenceSignals } from "../support/signals.js";
import { range } from "../twins/methods.js";
import * as twin from "../twins/openibis.js";

const SIGNALS = referenceSignals();
const RAW = { sampleRate: 128, raw: true };
const rowAt = ({ columns }, second) => Object.values(columns).map((values) => values[second - 1]);
const hasKComplex = (segment) => withScratch(() => spectral.hasKComplex(rowsOf(segment)));

describe("openibis", () => {
  it.each([
    [-5, -15, 5, 0, 96.6553],
    [-20, -30, 10, 0, 43.108],
    [-20, -35, 2.5, 0, 38.9498],
    [-20, -35, 10, 30, 32.3245],
    [-20, -35, 10, 80, 10],
  ])("mixes %s, %s, %s dB and %s%% to %s", (c1, c2, c3, bsr, index) => {
    expect(mixIndex(c1, c2, c3, bsr)).toBeCloseTo(index, 4);
  });

  it("has the published high-pass", () => {
    const [section] = butterworth({ order: 2, sampleRate: 128, highpass: 0.65 });
    expectClose(section, [0.97769106, -1.95538212, 0.97769106, 1, -1.95488437, 0.95587987], { absolute: 1e-8 });
  });

  // The 228th epoch ends the row at 119 s.
  it.each([
    ["A", [97.943, 0.0254, -0.2279, -0.9956, 0], 0],
    ["B", [45.7011, -2.3407, -29.1136, 16.4105, 0], 0],
    ["C", [41.1157, -3.1726, -28.3258, 13.9904, 30.9524], 23],
    ["D", [83.1077, -5.6877, -21.166, 4.1069, 0], 108],
  ])("gives the test values of signal %s", (name, expected, complexes) => {
    expectClose(rowAt(openibis(SIGNALS[name], RAW), 119), expected, { absolute: 5e-5 });
    const x = [...SIGNALS[name]];
    const valid = range(228, 1).filter((n) => twin.isValid(x, n));
    expect(valid.filter((n) => hasKComplex(x.slice(64 * n + 256, 64 * n + 512))).length).toBe(complexes);
  });

  it.each([30, 47])("follows its twin at %s s, through suppressions and spikes", { timeout: 60_000 }, (second) => {
    const x = [...SIGNALS.C.subarray(0, 3000), ...SIGNALS.D.subarray(3000, 6100)];
    expectClose(rowAt(openibis(x, RAW), second).slice(1), twin.components(x, 2 * second - 10), { absolute: 1e-4 });
  });

  it("finds K-complexes like its twin, at any place and either way round", () => {
    const outcomes = new Set();
    const cases = fc.tuple(fc.integer({ min: 0, max: 251 }), fc.integer({ min: -12, max: 12 }), fc.boolean());
    const property = fc.property(cases, ([at, step, reversed]) => {
      const x = [...noise(256, at + 1)].map(
        (value, i) => 9 * value + (i >= at && i < at + 5 ? step * (i - at + 1) : 0),
      );
      if (reversed) x.reverse();
      outcomes.add(hasKComplex(x));
      expect(hasKComplex(x)).toBe(twin.hasKComplex(x));
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
    expect(outcomes.size).toBe(2);
  });

  it("is 0 in unbroken suppression, and empty before 30 s and over a gap", () => {
    const quiet = noise(128 * 70).map((value) => 2 * value);
    expect(openibis(quiet, RAW).columns.openibis[69]).toBe(0);
    const { time, columns } = openibis(SIGNALS.B.with(60 * 128, Number.NaN), RAW);
    const empty = [...time.filter((_, row) => Number.isNaN(columns.openibis[row]))];
    expect(empty).toEqual([...range(29, 1), ...range(30, 61)]);
  });
});
