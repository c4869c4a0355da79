import { describe, expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { fitSimilarState, fitTwoLimitStates } from "../../sdk/scoring/fit-states.js";
import { bandDistribution } from "../../sdk/scoring/methods.js";
import { score } from "../../sdk/scoring/scorer.js";
import { expectClose } from "../support/close.js";
import { noise, referenceSignals, sine } from "../support/signals.js";
import { range } from "../twins/methods.js";
import { deviation, mean, sum } from "../twins/signal.js";

const { A, B, C } = referenceSignals();
const sampleRate = 128;
const RAW = { sampleRate, raw: true };
const windowAt = (x, t) => x.subarray(128 * (t - 20), 128 * t);

/** 40 s with a wave in each of delta, theta, alpha and beta, of these powers in µV². */
function mixture(...powers) {
  const waves = [2, 6, 10, 20].map((hertz, b) => sine(hertz, Math.sqrt(2 * powers[b]), 40));
  return waves[0].map((_, n) => sum(waves.map((wave) => wave[n])));
}

describe("band distribution", () => {
  it.each([
    ["alpha leads", [20, 10, 50, 20], 100],
    ["beta is over a third", [45, 5, 10, 40], 80],
    ["alpha and theta make 80%", [10, 55, 30, 5], 60],
    ["delta and theta make 80%", [35, 50, 10, 5], 40],
    ["delta leads", [60, 25, 10, 5], 20],
    ["the signal is nearly flat", [1, 1, 3, 1], 0],
    ["no rule has applied yet", [22, 40, 18, 20], Number.NaN],
  ])("where %s, %j gives %s", (_, powers, level) => {
    expect(bandDistribution(mixture(...powers), RAW).columns.band_distribution_level[39]).toBe(level);
  });

  it("keeps the last level where no rule applies, and smooths by equation 9", () => {
    const x = [...mixture(20, 10, 50, 20), ...mixture(600, 250, 100, 50), ...mixture(22, 40, 18, 20)];
    const { band_distribution: index, band_distribution_level: level } = bandDistribution(x, RAW).columns;
    expect([index[18], index[19], level[79], level[119]]).toEqual([Number.NaN, 100, 20, level[100]]);
    const expected = range(100, 20).map((i) => level[i] / 30 + (1 - 1 / 30) * index[i - 1]);
    expectClose(index.subarray(20), expected, { absolute: 1e-12 });
  });
});

describe("the study's entropies and indices", () => {
  it("scale the corrected measures to 0-100", () => {
    const measures = ["sef95_bs", "sef95_bs_index", "perm_entropy_bs", "perm_entropy_bs_index"];
    const [edge, edgeIndex, entropy, entropyIndex] = Object.values(score(C, { ...RAW, measures }).columns).map(
      (v) => v[99],
    );
    expectClose([edgeIndex, entropyIndex], [2.5 * edge, 100 * entropy], { relative: 1e-14 });
  });

  it("can take the tie threshold from the deviation of the record so far", () => {
    const set = { "perm_entropy.tieRule": "near-first", "perm_entropy.tieFactor": 0.2 };
    const { perm_entropy } = score(C, { ...RAW, measures: ["perm_entropy"], set }).columns;
    const rule = { tieRule: "near-first", tieThreshold: 0.2 * deviation([...C]) };
    expect(perm_entropy[119]).toBeCloseTo(signal.permutationEntropy(windowAt(C, 120), rule), 2);
  });

  it("the preset comes close to the study's own steps at 500 Hz, with an offset", () => {
    const x = signal.resample(B, { from: 128, to: 500 }).map((value) => value + 300);
    const { columns } = score(x, { sampleRate: 500, preset: "animal" });
    const { samples } = signal.animalPreprocessing(x, { sampleRate: 500 });
    const last = samples.subarray(-2500);
    const rule = { tieRule: "near-first", tieThreshold: 0.2 * deviation([...samples]) };
    const edge = signal.spectralEdge(signal.welch(last, { sampleRate: 125, segmentLength: 2500, window: "boxcar" }));
    expect(Math.abs(columns.sef95[119] - edge)).toBeLessThan(0.5);
    expectClose(
      ["perm_entropy", "shannon_entropy", "ratio_of_means_entropy"].map((name) => columns[name][119]),
      [signal.permutationEntropy(last, rule), signal.shannonEntropy(last), signal.ratioOfMeansEntropy(last)],
      { absolute: 0.03 },
    );
  });
});

describe("fitted states", () => {
  const quiet = noise(128 * 40, 5).map((value) => 2 * value);
  const marked = (state, samples) => ({ state, samples: samples.subarray(0, 128 * 25), sampleRate });
  const stretches = [marked("deep", B), marked("awake", A)];
  const blend = A.map((value, n) => (1 - n / A.length) * value + (n / A.length) * B[n]);
  const valuesOf = (x, model) =>
    score(x, { ...RAW, measures: ["bsr"], models: [JSON.parse(JSON.stringify(model))] }).columns;

  it.each(["spectrum", "histogram"])("two limit states on the %s follow equations 12 to 17", (feature) => {
    const model = fitTwoLimitStates(stretches, { feature, raw: true });
    const featureOf = (x, t) => {
      const bin = (value) => Math.min(49, Math.max(0, Math.floor(value / model.binWidth + 25)));
      const weights =
        feature === "spectrum"
          ? [...signal.burg(windowAt(x, t), { sampleRate }).power.subarray(1, 81)]
          : range(50).map((k) => windowAt(x, t).filter((value) => bin(value) === k).length);
      return weights.map((weight) => weight / sum(weights));
    };
    const sets = [A, B].map((x) => range(6, 20).map((t) => featureOf(x, t)));
    const [fa, fb] = sets.map((set) => set[0].map((_, k) => mean(set.map((f) => f[k]))));
    const g = (f) => sum(f.map((value, k) => Math.abs(value - fb[k]) - Math.abs(value - fa[k])));
    const [ja, jb] = sets.map((set) => mean(set.map(g)));
    const times = [45, 60, 75, 90];
    const expected = times.map((t) => Math.min(100, Math.max(0, (100 * (g(featureOf(blend, t)) - jb)) / (ja - jb))));
    const values = valuesOf(blend, model)[`two_limit_states_${feature}`];
    expect(expected.some((value) => value > 10 && value < 90)).toBe(true);
    expectClose(
      times.map((t) => values[t - 1]),
      expected,
      { absolute: 1e-8 },
    );
  });

  it("the similar state is found in samples that were not marked", () => {
    const three = [...stretches, marked(5, quiet)];
    const model = fitSimilarState(three, { feature: "histogram", raw: true, name: "state", smoothing: 10 });
    const { state, state_level } = valuesOf(
      [A, B, quiet].flatMap((x) => [...x.subarray(-128 * 40)]),
      model,
    );
    expect([18, 39, 79, 119].map((row) => state_level[row])).toEqual([Number.NaN, 100, 20, 5]);
    expect(state[60]).toBeCloseTo(0.9 * state[59] + 0.1 * state_level[60], 12);
    expect(state[60]).toBeGreaterThan(20);
  });

  it("warn when scored with other conditioning than they were fitted with", () => {
    const { warnings } = score(B, { sampleRate, models: [fitTwoLimitStates(stretches, { raw: true })] });
    expect(warnings.map(({ code }) => code)).toContain("model-mismatch");
  });

  it.each([
    [[marked("awake", A)], {}, /marked states must be 2, but is 1/],
    [[...stretches, marked("light", C)], {}, /must be 2, but is 3/],
    [[marked("asleep", A)], {}, /A state must be awake, .*"asleep"/],
    [[marked("awake", A), marked("deep", A)], {}, /same spectrum/],
    [[marked("awake", A), marked("deep", B.subarray(0, 1000))], {}, /marked deep holds a usable window of 20 s/],
    [stretches, { name: "bsr" }, /bsr is taken/],
  ])("refuse bad marks, case %#", (given, options, message) => {
    expect(() => fitTwoLimitStates(given, options)).toThrow(message);
  });

  it.each([
    [{ version: 2 }, /version 2, and this release reads up to 1/],
    [{ feature: "histogram" }, /binWidth/],
    [{ states: [{ level: 100, mean: [1] }, null] }, /mean must be a list of 80/],
    [{ contrasts: [0, 0] }, /contrast/],
    [{ name: "=cmd" }, /lower-case letters/],
  ])("refuse a model with %j", (change, message) => {
    expect(() => valuesOf(B, { ...fitTwoLimitStates(stretches, { raw: true }), ...change })).toThrow(message);
  });
});
