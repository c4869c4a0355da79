import { describe, expect, it } from "vitest";
import { builtInWeights } from "../../../sdk/measures/depth/weights.js";
import { score } from "../../../sdk/scoring/scorer.js";
import { butterworth } from "../../../sdk/signal/filter/butterworth.js";
import { resample } from "../../../sdk/signal/filter/resample.js";
import { sosFilter } from "../../../sdk/signal/filter/sos.js";
import { createRandom } from "../../../sdk/signal/random.js";
import { simulate } from "../../../sdk/simulation/simulate.js";
import { blinks, sum, withSuppression } from "../../../tools/validation/stand-ins.js";
import { hiss, judged, median, simulated } from "../../quality/recordings.js";
import { expectClose } from "../../support/close.js";

const depthOf = (samples, sampleRate = 128, options = {}) =>
  score(samples, { sampleRate, measures: ["depth"], ...options }).columns.depth;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const awake = simulated("awake");
const asleep = simulated("maintenance");

describe("depth", () => {
  it.each([0.5, 0.8, 1])("is 50 − bsr/2 when %s of the time is suppressed", (share) => {
    const white = hiss(asleep.length);
    const samples = asleep.map((value, i) => (i % 1280 >= 1280 * (1 - share) ? 0.7 * white[i] : value));
    const { depth, bsr } = judged(samples, 128, ["depth"]);
    expect(Math.abs(bsr[119] - 100 * share)).toBeLessThan(5);
    expectClose(
      depth.slice(60),
      bsr.slice(60).map((ratio) => 50 - ratio / 2),
      { absolute: 1e-9 },
    );
  });

  it.each([1, 2, 3])(
    "does not take suppression on a wandering baseline for waking, and ends at 25 or less (%s)",
    (seed) => {
      const depth = depthOf(withSuppression(asleep, 0.7, createRandom(seed)).samples);
      expect(Math.max(...depth.slice(30))).toBeLessThan(65);
      expect(median(depth.slice(95))).toBeLessThanOrEqual(25);
    },
  );

  it("does not depend on the gain", () => {
    const tripled = (samples) => samples.map((value) => 3 * value);
    for (const samples of [asleep, awake]) expectClose(depthOf(tripled(samples)), depthOf(samples), { absolute: 0.01 });
  });

  it("has a waking value in every second of a train of blinks", () => {
    const { depth, quality } = judged(sum(awake, blinks(awake.length, createRandom(1))), 128, ["depth"]);
    expect(median(quality)).toBeLessThan(50);
    expect(Math.min(...depth.slice(10))).toBeGreaterThan(80);
  });

  it.each([0, 6, -40])("is empty on a flat line at %s µV, raw too", (level) => {
    const faint = hiss(60 * 128).map((value) => level + 0.02 * value);
    for (const samples of [faint, faint.map(() => level)]) {
      for (const raw of [false, true]) expect(depthOf(samples, 128, { raw }).some(Number.isFinite)).toBe(false);
    }
    const dying = depthOf(Float64Array.from([...asleep, ...faint]), 128, { raw: true });
    expect(dying.slice(122).some(Number.isFinite)).toBe(false);
  });

  it("does not call waking anaesthetised for a flat lead-in, which raw scores count as suppression", () => {
    const result = score(Float64Array.from([...new Float64Array(20 * 128), ...awake]), {
      sampleRate: 128,
      raw: true,
      measures: ["depth"],
    });
    expect(Math.min(...result.columns.depth.filter(Number.isFinite))).toBeGreaterThan(80);
    expect(codesOf(result)).toContain("depth-in-doubt");
  });

  it.each([
    ["at 63 Hz", (samples) => score(resample(samples, { from: 128, to: 63 }), { sampleRate: 63, measures: ["depth"] })],
    [
      "behind a stated low-pass",
      (samples) => {
        const filtered = sosFilter(samples, butterworth({ order: 4, sampleRate: 128, lowpass: 30 }));
        return score(filtered, { sampleRate: 128, measures: ["depth"], filters: { lowpass: 30 } });
      },
    ],
  ])("goes by the lower band %s, and says so", (_, scored) => {
    const [high, low] = [awake, asleep].map(scored);
    expect(Math.min(...high.columns.depth.filter(Number.isFinite))).toBeGreaterThan(65);
    expect(median(low.columns.depth)).toBeLessThan(50);
    expect(codesOf(low)).toContain("depth-narrow-band");
  });

  it("is empty where the recording does not reach 28 Hz", () => {
    const result = score(resample(asleep, { from: 128, to: 50 }), { sampleRate: 50, measures: ["depth"] });
    expect([result.columns.depth.some(Number.isFinite), codesOf(result)]).toEqual([false, ["band-unavailable"]]);
  });

  it("forgets its start within ten minutes", () => {
    const [eeg] = simulate({ duration: 1500 }).eeg;
    const whole = depthOf(eeg);
    for (const start of [50, 300, 800]) {
      expectClose(depthOf(eeg.subarray(128 * start)).slice(600), whole.slice(start + 600), { absolute: 0.5 });
    }
  });

  it("gives way to a model, which is checked", () => {
    const { scale, guard } = builtInWeights();
    const model = {
      format: "eeg-depth/depth",
      version: 2,
      weights: [...scale.with(-1, scale.at(-1) + 7)],
      guard: [...guard],
    };
    expect(median(depthOf(asleep, 128, { models: [model] }))).toBeCloseTo(median(depthOf(asleep)) + 7, 1);
    const alarmed = { ...model, guard: model.guard.with(-1, 100) };
    expect(median(depthOf(asleep, 128, { models: [alarmed] }))).toBe(90);
    expect(() => depthOf(asleep, 128, { models: [{ ...model, weights: [1] }] })).toThrow(
      /weights must be a list of 1729/,
    );
    expect(() => depthOf(asleep, 128, { models: [{ ...model, guard: undefined }] })).toThrow(/guard must be a list/);
    expect(() => depthOf(asleep, 128, { models: [{ ...model, weights: model.weights.with(3, null) }] })).toThrow(
      /weight/,
    );
    expect(() => depthOf(asleep, 128, { models: [{ ...model, version: 3 }] })).toThrow(/Update eeg-depth/);
  });
});
