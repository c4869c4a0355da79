// Each measure must give, a second at a time, what its function gives on that window's samples.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { misleadingReadings, waveletSubbandEntropy } from "../../sdk/scoring/methods.js";
import { createScorer, score } from "../../sdk/scoring/scorer.js";
import { factoredLowPass } from "../../sdk/signal/wavelet/factored-wavelets.js";
import { LOW_PASS } from "../../sdk/signal/wavelet/wavelet-filters.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { referenceSignals } from "../support/signals.js";
import * as twin from "../twins/methods.js";

const { B, C, D } = referenceSignals();
const x = Float64Array.from([...D, ...C.subarray(0, 3000)]);
const sampleRate = 128;
const RAW = { sampleRate, raw: true };
const welch = (part) => signal.welch(part, { sampleRate, segmentLength: 256 });
const powerIn = (part, ...band) => signal.bandPower(welch(part), band);
const EDGES = [0.5, 4, 8, 13, 30, 47];
const SINGLE_PRECISION = ["shannon_entropy", "synch_fast_slow"];

describe("measures beside their functions", () => {
  it.each([
    ["sample_entropy", 8, {}, (part) => [signal.sampleEntropy(part)]],
    ["ratio_of_means_entropy", 8, {}, (part) => [signal.ratioOfMeansEntropy(part)]],
    ["composite_perm_entropy", 8, {}, (part) => [signal.compositePermutationEntropy(part)]],
    ["lempel_ziv", 8, {}, (part) => [signal.lempelZiv(part)]],
    ["shannon_entropy", 20, { binWidth: 2.5 }, (part) => [signal.shannonEntropy(part, { binWidth: 2.5 })]],
    ...["any-pair", "near-first"].map((tieRule) => {
      const rule = { tieRule, tieThreshold: 2 };
      return ["perm_entropy", 20, rule, (part) => [signal.permutationEntropy(part, rule)]];
    }),
    ["aperiodic", 20, {}, (part) => Object.values(signal.aperiodicFit(welch(part)))],
    ["alpha_peak", 20, {}, (part) => Object.values(signal.alphaPeak(welch(part)))],
    ["synch_fast_slow", 59.5, {}, (part) => [signal.synchFastSlow(part, { sampleRate })]],
    [
      "synch_fast_slow",
      6.5,
      { window: 7, region: "larger" },
      (part) => [signal.synchFastSlow(part, { sampleRate, region: "larger" })],
    ],
    [
      "relative_power",
      20,
      {},
      (part) => EDGES.slice(1).map((top, b) => powerIn(part, EDGES[b], top) / powerIn(part, 0.5, 47)),
    ],
    ...["spindle:11-16", { spindle: [11, 16] }].map((bands) => [
      "custom_bands",
      20,
      { bands, ratios: "spindle/delta" },
      (part) => [1, powerIn(part, 0.5, 47), powerIn(part, 0.5, 4)].map((under) => powerIn(part, 11, 16) / under),
    ]),
    ["burg_spectrum", 20, {}, (part) => signal.burg(part, { sampleRate }).power.subarray(1, 95)],
    ["multitaper", 2, {}, (part) => signal.multitaperSpectrogram(part, { sampleRate }).power.subarray(1, 95)],
  ])("%s over %s s, with %j", (name, seconds, parameters, expected) => {
    const set = Object.fromEntries(Object.entries(parameters).map(([key, value]) => [`${name}.${key}`, value]));
    const columns = Object.values(score(x, { ...RAW, measures: [name], set }).columns);
    expect(columns[0].findIndex(Number.isFinite) + 1).toBe(Math.ceil(seconds));
    for (const t of [60, 61, 117, 129, 143]) {
      const row = columns.map((values) => values[t - 1]);
      expectClose(
        row,
        expected(x.subarray(128 * (t - seconds), 128 * t)),
        { absolute: SINGLE_PRECISION.includes(name) ? 2e-6 : 1e-10, relative: 1e-9 },
        `${t} s`,
      );
    }
  });

  it("synch_fast_slow equals its plain twin at any amplitude and window", () => {
    const settings = [fc.integer({ min: 3, max: 7 }), fc.constantFrom("sum", "larger"), fc.constantFrom(1e-6, 1, 1e6)];
    const property = fc.property(...settings, fc.integer({ min: 7, max: 40 }), (window, region, gain, t) => {
      const samples = D.slice(0, 128 * t).map((value) => gain * value);
      const set = { "synch_fast_slow.window": window, "synch_fast_slow.region": region };
      const { columns } = score(samples, { ...RAW, measures: ["synch_fast_slow"], set });
      const expected = twin.synchFastSlow([...samples.subarray(128 * (t - window) + 64)], region);
      expectClose([columns.synch_fast_slow[t - 1]], [expected], { absolute: 2e-6 });
    });
    fc.assert(property, { seed: 3, numRuns: 12 });
  });

  it("the wide measures do not depend on the chunks", () => {
    const options = { sampleRate: 125, measures: ["wse", "burg_spectrum_10", "multitaper_10"] };
    const samples = x.with(5000, Number.NaN);
    const scorer = createScorer(options);
    const parts = [0, 1, 2].map((i) => scorer.push(samples.subarray(6133 * i, 6133 * (i + 1)))).concat(scorer.end());
    for (const [name, values] of Object.entries(score(samples, options).columns)) {
      expect(parts.flatMap(({ columns }) => [...columns[name]])).toEqual([...values]);
    }
  });

  it("a flat line and a slow rate give no number", () => {
    const measures = ["alpha_peak", "aperiodic", "relative_power", "synch_fast_slow", "lempel_ziv", "sample_entropy"];
    const filled = (...call) =>
      Object.entries(score(...call).columns).filter(([, values]) => values.some(Number.isFinite));
    expect(
      filled(new Float64Array(9000).fill(3.3), { ...RAW, measures: [...measures, "wse", "burg_spectrum"] }),
    ).toEqual([]);
    expect(filled(B, { sampleRate: 50, measures: [...measures.slice(0, 4), "openibis", "band_distribution"] })).toEqual(
      [],
    );
  });

  it.each([
    [{ "wse.wavelets": "db11" }, /wavelet must be haar/],
    [{ "wse.wavelets": [] }, /at least one name/],
    [{ "custom_bands.bands": "Spindle:11-16" }, /lower-case names with bands/],
    [{ "custom_bands.bands": "spindle:16-11" }, /spindle must be two rising/],
    [{ "custom_bands.ratios": "alpha/sigma" }, /one of delta.*"sigma"/],
    [{ "custom_bands.ratios": "alpha" }, /Each side of a ratio/],
    [{ "bsr.detector": "westover" }, /one of amplitude, energy, variance/],
  ])("refuses %j", (set, message) => {
    expect(() => score([], { sampleRate, measures: ["wse", "custom_bands"], set })).toThrow(message);
  });
});

describe("the scorer's wavelets", () => {
  it("are those of the tables", () => {
    for (const [name, taps] of Object.entries(LOW_PASS)) {
      expectClose(factoredLowPass(name), taps, { absolute: name.startsWith("sym") ? 2e-11 : 2e-15 }, name);
    }
    expect(["db0", "db11", "sym1", "sym21", "db02", "constructor"].map(factoredLowPass)).toEqual(
      Array(6).fill(undefined),
    );
  });
});

describeWith(["python"], "wavelet subband entropy beside PyWavelets", () => {
  it.each([[undefined], [["sym8", "coif2", "haar"]]])("gives 30 features for %j", (wavelets) => {
    const code = `import pywt
from scipy.stats import entropy
result = {}
for name in wavelets:
    a = x
    for level in range(1, 6):
        a, d = [band[:len(a) // 2] for band in pywt.dwt(a, name, "zero")]
        n = 128 >> level
        for part, c in ("a", a), ("d", d):
            result[f"wse_{name}_{part}{level}"] = [entropy(c[n * (t - 5):n * t] ** 2) / np.log(5 * n) for t in (5, 130)]`;
    const expected = python(code, { x, wavelets: wavelets ?? ["db1", "db2", "db3"] });
    const { columns } = waveletSubbandEntropy(x, { ...RAW, wavelets });
    expect(Object.keys(columns).sort()).toEqual(Object.keys(expected).sort());
    for (const [name, values] of Object.entries(columns)) {
      expectClose([values[4], values[129]], expected[name], { absolute: 2e-6 }, name);
    }
  });
});

describe("misleadingReadings", () => {
  it("needs a reading above 60 and either flag, and is NaN where what is missing could decide", () => {
    const columns = { monophasic: [1, 0, 0, 1, 1, NaN, NaN, NaN], spike: [0, 1, 0, 1, 1, 1, 0, NaN] };
    const scores = { time: Float64Array.from([5, 10, 15, 20, 25, 30, 35, 40]), columns };
    const flags = misleadingReadings(scores, [61, 100, 90, 60, -1, 70, 70, 20], { sampleRate: 0.2 });
    expect([...flags]).toEqual([1, 1, 0, 0, NaN, 1, NaN, 0]);
    expect(() => misleadingReadings(score(B, { ...RAW, measures: ["bsr"] }), [1], { sampleRate: 1 })).toThrow(
      /monophasic/,
    );
  });
});
