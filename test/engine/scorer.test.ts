import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { registerMeasure } from "../../sdk/measures/registry.js";
import { joinScores } from "../../sdk/scoring/join.js";
import { createScorer, score } from "../../sdk/scoring/scorer.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { expectClose } from "../support/close.js";
import { referenceSignals } from "../support/signals.js";
import { deviation } from "../twins/signal.js";

const { B, C, D } = referenceSignals();
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("chunking", () => {
  const troubled = Float64Array.from([...C, ...D.subarray(0, 5000)]);

  it.each([
    [128, true],
    [128, false],
    [125, false],
    [173.61, true],
    [63.0167, false],
    [1000, false],
  ])("changes no bit of any measure at %s Hz, raw %s", { timeout: 120_000 }, (sampleRate, raw) => {
    const samples = resample(troubled, { from: 128, to: sampleRate });
    const at = (seconds) => Math.round(seconds * sampleRate);
    samples.fill(Number.NaN, at(31.02), at(31.3)).fill(7, at(50.5), at(54)).fill(Infinity, at(127.9), at(127.95));
    const options = { sampleRate, raw, measures: ["all"] };
    const whole = score(samples, options);
    expect(whole.time.length).toBe(159);
    const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: at(40) })), {
      minLength: 1,
    });
    const property = fc.property(sizes, (lengths) => {
      const scorer = createScorer(options);
      const parts = [scorer.push([])];
      for (let start = 0, i = 0; start < samples.length; start += lengths[i++ % lengths.length]) {
        parts.push(scorer.push(samples.subarray(start, start + lengths[i % lengths.length])));
      }
      expect(joinScores([...parts, scorer.end()])).toEqual(whole);
    });
    fc.assert(property, { seed: 3, numRuns: 4, endOnFailure: true, examples: [[[at(1)]]] });
  });

  it("keeps two scorers on one thread apart", () => {
    const scorers = [B, D].map(() => createScorer({ sampleRate: 128 }));
    const halves = [0, 7000].map((start) =>
      [B, D].map((x, i) => scorers[i].push(x.subarray(start, start ? undefined : 7000))),
    );
    expect(joinScores([halves[0][1], halves[1][1], scorers[1].end()])).toEqual(score(D, { sampleRate: 128 }));
  });
});

describe("settings", () => {
  it("chooses measures and single columns, in the order given", () => {
    const { columns } = score(B, { sampleRate: 128, measures: ["sef95_bs", "power_alpha", "bsr", "sef95_bs"] });
    expect(Object.keys(columns)).toEqual(["sef95_bs", "power_alpha", "bsr"]);
    expect(columns.sef95_bs).toEqual(score(B, { sampleRate: 128 }).columns.sef95_bs);
  });

  it("takes other bands and windows", () => {
    const set = { "power.alpha": [1, 2], "power.window": 10 };
    const { columns } = score(B, { sampleRate: 128, raw: true, set });
    expect(columns.power_alpha.findIndex(Number.isFinite)).toBe(9);
    expect(columns.power_alpha[50] / 450).toBeCloseTo(0.97, 1);
  });

  it("scores a registered measure", () => {
    registerMeasure({ name: "spread", window: 3, compute: deviation });
    const { columns } = score(B, { sampleRate: 128, raw: true, measures: ["spread"] });
    expectClose(columns.spread.subarray(1, 3), [Number.NaN, deviation(B.subarray(0, 384))], { absolute: 0 });
    expect(() => registerMeasure({ name: "bsr", window: 3, compute: deviation })).toThrow(/taken/);
  });

  it.each([
    [{ sampleRate: 0 }, /sampleRate must be a number above 0, but is 0/],
    [{ sampleRate: undefined }, /sampleRate/],
    [{ measures: ["zzz"] }, /no measure "zzz". `eeg-depth measures`/],
    [{ measures: ["SEF95"] }, /^There is no measure "SEF95". Did you mean sef95\? .{0,60}$/],
    [{ measures: ["power_alhpa"] }, /Did you mean power_alpha\?/],
    [{ start: 60, end: 30 }, /end must be later than start/],
    [{ measures: "bsr" }, /measures must be an array/],
    [{ step: 0.5 }, /step must be a whole number/],
    [{ set: { "bsr.treshold": 3 } }, /one of bsr.window, bsr.threshold/],
    [{ set: { "power.alpha": [13, 8] } }, /power.alpha must be two rising frequencies/],
    [{ samplerate: 128 }, /"samplerate"/],
  ])("refuses %j", (options, message) => {
    expect(() => score(B, { sampleRate: 128, ...options })).toThrow(message);
  });
});

describe("signals that cannot be scored", () => {
  it("empties exactly the raw windows that hold a missing sample", () => {
    const result = score(B.with(40 * 128 + 5, Number.NaN), { sampleRate: 128, raw: true });
    const emptyRows = (name) =>
      Array.from(result.time.filter((t) => t > 20 && Number.isNaN(result.columns[name][t - 1])));
    const from41 = (length) => Array.from({ length }, (_, i) => 41 + i);
    expect(["sef95", "perm_entropy", "approx_entropy", "cwse_4_16"].map(emptyRows)).toEqual([20, 20, 8, 5].map(from41));
    expect(codesOf(result)).toContain("missing-samples");
    expect(result.events).toContainEqual({ onset: 40, duration: 1, kind: "gap" });
  });

  it("bridges a short gap when conditioning, with the clean part of the window", () => {
    const [whole, broken] = [B, B.with(40 * 125, Infinity)].map((x) => score(x, { sampleRate: 125 }).columns);
    for (const name of ["power_alpha", "perm_entropy"])
      expectClose(broken[name], whole[name], { relative: 0.03 }, name);
  });

  it.each([125, 128])("gives no number for a flat line at %s Hz", (sampleRate) => {
    const result = score(new Float32Array(40 * sampleRate).fill(3.3), { sampleRate });
    for (const name of ["bsr", "sef95", "power_total", "approx_entropy", "spike"]) {
      expect(result.columns[name].some(Number.isFinite), name).toBe(false);
    }
    expect(codesOf(result)).toContain("flat-line");
    const raw = score(new Float32Array(40 * sampleRate).fill(3.3), { sampleRate, raw: true }).columns;
    for (const name of [
      "sef95",
      "spectral_entropy",
      "perm_entropy",
      "shannon_entropy",
      "approx_entropy",
      "wse_16_32",
    ]) {
      expect(raw[name].some(Number.isFinite), name).toBe(false);
    }
  });

  it("leaves bands above the Nyquist frequency empty", () => {
    const result = score(resample(B, { from: 128, to: 64 }), { sampleRate: 64 });
    const hasValue = (name) => result.columns[name].some(Number.isFinite);
    expect(["power_beta", "power_gamma", "power_total", "sef95", "beta_ratio"].filter(hasValue)).toEqual([
      "power_beta",
      "sef95",
    ]);
    expect(codesOf(result)).toContain("band-unavailable");
  });

  it.each([0, 100, 1000])("warns that %s samples are too few", (length) => {
    const result = score(B.subarray(0, length), { sampleRate: 128 });
    expect(result.time.length).toBe(Math.floor(length / 128));
    expect(codesOf(result)).toContain("too-short");
  });

  it("takes nothing after its end", () => {
    const scorer = createScorer({ sampleRate: 128 });
    scorer.end();
    expect(() => scorer.push([1])).toThrow(/has ended/);
  });
});
