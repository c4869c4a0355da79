import { describe, expect, it } from "vitest";
import { scoreChannel } from "../../sdk/scoring/channel.js";
import { joinScores } from "../../sdk/scoring/join.js";
import { score } from "../../sdk/scoring/scorer.js";
import { butterworth } from "../../sdk/signal/filter/butterworth.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { sosFilter } from "../../sdk/signal/filter/sos.js";
import { sine } from "../support/signals.js";
import { median, simulated } from "./recordings.js";

const asleep = simulated("maintenance");
const NAMES = ["power_alpha", "power_beta", "power_gamma", "sef95", "state_entropy", "muscle", "aperiodic_slope"];
const scored = (samples, options = {}) => score(samples, { sampleRate: 128, measures: NAMES, ...options });
const emptyAt = ({ columns }, second) => NAMES.filter((name) => Number.isNaN(columns[name][second - 1]));
const messages = ({ warnings }) => warnings.map(({ code, message }) => `${code}: ${message}`).join("\n");
const lowPassed = (samples, lowpass) => sosFilter(samples, butterworth({ order: 8, sampleRate: 128, lowpass }));

describe("the usable band", () => {
  it("is whole in unfiltered EEG, and around a pure tone", () => {
    for (const samples of [asleep, simulated("awake"), simulated("induction"), sine(20.25, 30, 120)]) {
      expect(messages(scored(samples))).not.toMatch(/band-/);
    }
  });

  it("ends just above a stated low-pass, unless the scores are raw", () => {
    const result = scored(asleep, { filters: { lowpass: 30 } });
    expect(emptyAt(result, 60)).toEqual(["power_gamma", "muscle", "aperiodic_slope"]);
    expect(messages(result)).toMatch(/band-unavailable: .* above 33 Hz \(it was low-passed at 30 Hz\)/);
    expect(emptyAt(scored(asleep, { filters: { lowpass: 45 } }), 60)).toEqual([]);
    expect(emptyAt(scored(asleep, { filters: { lowpass: 30 }, raw: true }), 60)).toEqual([]);
  });

  it.each(["awake", "maintenance"])("ends at a low-pass that only the spectrum shows, in %s EEG", (stage) => {
    const result = scored(lowPassed(simulated(stage), 30));
    expect(emptyAt(result, 20)).toEqual(expect.arrayContaining(["power_gamma", "muscle"]));
    expect(emptyAt(result, 100)).not.toContain("sef95");
    expect(messages(result)).toMatch(/band-unavailable: .* above (28|32) Hz, first at 1\d s \(its spectrum falls/);
  });

  it("leaves the spectral edges what there is of it, with a warning", () => {
    const slow = resample(asleep, { from: 128, to: 63 });
    const result = scored(slow, { sampleRate: 63 });
    const expected = scored(asleep, { set: { "sef95.band": [0.5, 31.5] } }).columns.sef95;
    expect(Math.abs(median(result.columns.sef95) - median(expected))).toBeLessThanOrEqual(0.5);
    expect(messages(result)).toMatch(/band-shortened: .* above 31.5 Hz \(half its sample rate\)/);
    expect(emptyAt(scored(resample(asleep, { from: 128, to: 40 }), { sampleRate: 40 }), 60)).toContain("sef95");
  });

  it.each([1, 5])("is narrow only in the slow part of a joined case, at step %s", async (step) => {
    const slow = resample(resample(asleep, { from: 128, to: 64 }), { from: 64, to: 128 });
    const samples = Float64Array.from([...asleep, ...slow, ...asleep]);
    const parts = [128, 64, 128].map((sampleRate, i) => ({ from: 120 * i, sampleRate }));
    const channels = [{ name: "EEG", kind: "eeg", sampleRate: 128, sampleCount: samples.length, parts }];
    const recording = { channels, readSamples: async (_, first, count) => samples.slice(first, first + count) };
    const stretches = [];
    for await (const scores of scoreChannel(recording, 0, { measures: [...NAMES, "spectrum_40"], step })) {
      stretches.push(scores);
    }
    const result = joinScores(stretches);
    const emptyTimes = (name) =>
      [...result.time].filter((time, row) => time > 20 && Number.isNaN(result.columns[name][row]));
    const between = (from, to) => [...result.time].filter((time) => time >= from && time <= to);
    expect(emptyTimes("power_gamma")).toEqual(between(121, 259));
    expect(emptyTimes("spectrum_40")).toEqual(between(121, 240));
    expect([emptyTimes("power_beta"), emptyTimes("sef95")]).toEqual([[], []]);
    expect(result.events).toContainEqual({ onset: 120, duration: 120, kind: "narrow band" });
    expect(messages(result)).toMatch(/above 32 Hz, first at 120 s \(half its sample rate\)/);
  });
});
