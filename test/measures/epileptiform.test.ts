import { describe, expect, it } from "vitest";
import { joinScores } from "../../sdk/scoring/join.js";
import { createScorer, score } from "../../sdk/scoring/scorer.js";
import { createRandom } from "../../sdk/signal/random.js";
import { simulateDischarges } from "../../sdk/simulation/discharges.js";
import { readPair } from "../../tools/validation/cases.js";
import { blinks, heartbeats, spikeWaves, sum, withSuppression } from "../../tools/validation/stand-ins.js";
import { altered, hiss, judged, shareOf, simulated, surgery } from "../quality/recordings.js";
import { describeWith, sharedData } from "../support/needs.js";

const asleep = Float64Array.from(simulated("maintenance"));
const { length } = asleep;
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const flagged = (samples, rate = 128, options = {}) => judged(samples, rate, ["epileptiform", "spike"], options);
const mean = (values) => values.reduce((total, value) => total + value) / values.length;
const discharges = ({ events }) => events.filter(({ kind }) => kind === "spike" || kind === "monophasic");

describe("epileptiform", () => {
  it.each([
    [0, 120, false],
    [60, 90, false],
    [0, 120, true],
  ])("holds 85%% of spike-waves from %s to %s s, and ends with them (raw: %s)", (start, end, raw) => {
    const shares = SEEDS.map((seed) => {
      const waves = spikeWaves(length, createRandom(seed));
      const samples = altered(asleep, 128, [start, end], (value, i) => value + waves[i]);
      const { epileptiform, reasons } = flagged(samples, 128, { raw });
      expect([...epileptiform.slice(0, start), ...epileptiform.slice(end + 10)]).not.toContain(1);
      expect(shareOf(reasons, "")).toBe(1);
      return shareOf(epileptiform.slice(start, end), 1);
    });
    expect(mean(shares)).toBeGreaterThan(0.85);
  });

  it("does not take slow periodic discharges for every other beat of a heart that it was following", () => {
    const BEAT = 0.7;
    const samples = altered(asleep, 128, [0, 120], (value, _, time) => {
      const beat = Math.round(time / BEAT);
      const height = time < 40 || beat % 2 === 0 ? 100 : 0;
      return value + height * Math.exp(-(((time - beat * BEAT) / 0.014) ** 2));
    });
    const { epileptiform } = flagged(samples);
    expect(shareOf(epileptiform.slice(25, 40), 1)).toBe(0);
    expect(shareOf(epileptiform.slice(70), 1)).toBeGreaterThan(0.85);
  });

  it("alone gives the events, which are its runs", () => {
    const lone = altered(asleep, 128, [60, 60.03], (value) => value + 150);
    const result = flagged(lone);
    expect([result.spike[61], shareOf(result.epileptiform, 0), discharges(result)]).toEqual([1, 1, []]);
    const train = flagged(sum(asleep, spikeWaves(length, createRandom(1))));
    const [{ onset, duration, kind }, ...others] = discharges(train);
    expect([kind, onset, onset + duration, others]).toEqual(["spike", train.epileptiform.indexOf(1), 120, []]);
  });

  it("calls broad waves monophasic", () => {
    const waves = simulateDischarges("monophasic", { sampleRate: 128, duration: 60, amplitude: 130 });
    const [longest] = discharges(flagged(asleep.map((value, i) => value + (waves[i - 60 * 128] ?? 0)))).sort(
      (a, b) => b.duration - a.duration,
    );
    expect([longest.kind, longest.duration > 30]).toEqual(["monophasic", true]);
  });

  it.each([
    ["blinks", (random) => sum(Float64Array.from(simulated("awake")), blinks(length, random))],
    ["burst suppression", (random) => withSuppression(asleep, 0.5, random).samples],
    ["an ECG of 40 µV", (random) => sum(asleep, heartbeats(length, random, 40))],
  ])("stays under 2%% in %s", (_, make) => {
    expect(mean(SEEDS.map((seed) => shareOf(flagged(make(createRandom(seed))).epileptiform, 1)))).toBeLessThan(0.02);
  });

  it("lets go of an ECG as tall as a spike, once it knows its shape", () => {
    const results = SEEDS.map((seed) => flagged(sum(asleep, heartbeats(length, createRandom(seed), 80))));
    expect(mean(results.map(({ epileptiform }) => shareOf(epileptiform.slice(40), 1)))).toBeLessThan(0.15);
  });

  it("finds discharges beside an ECG", () => {
    const random = createRandom(2);
    const waves = spikeWaves(length, random);
    const samples = altered(
      sum(asleep, heartbeats(length, random, 25)),
      128,
      [50, 120],
      (value, i) => value + waves[i],
    );
    expect(shareOf(flagged(samples).epileptiform.slice(50), 1)).toBeGreaterThan(0.85);
  });

  it("is empty in a second that was set aside, and 0 on a raw flat line", () => {
    const white = hiss(length);
    const { epileptiform } = flagged(altered(asleep, 128, [60, 70], (value, i) => value + 300 * white[i]));
    expect([...new Set(epileptiform.slice(59, 71))]).toEqual([0, Number.NaN]);
    expect(shareOf(flagged(new Float64Array(30 * 128), 128, { raw: true }).epileptiform, 0)).toBe(1);
  });

  it("is the same live as in one piece", () => {
    const samples = sum(asleep, spikeWaves(length / 2, createRandom(3)));
    const scorer = createScorer({ sampleRate: 128 });
    const parts = [];
    for (let start = 0; start < length; start += 301) parts.push(scorer.push(samples.subarray(start, start + 301)));
    expect(joinScores([...parts, scorer.end()])).toEqual(score(samples, { sampleRate: 128 }));
  });
});

describeWith(["shared"], "epileptiform on recordings", () => {
  it("leaves the ECG of case03 alone, which spike does not", async () => {
    const { epileptiform, spike } = flagged(await surgery(3, 5000, 9000), 125);
    expect(shareOf(spike, 1)).toBeGreaterThan(0.5);
    expect(shareOf(epileptiform, 1)).toBeLessThan(0.02);
  });

  it.each([
    ...["seizure1", "seizure2", "seizure3", "seizure4", "gpd1", "gpd2"].map((name) => [name, true]),
    ...["grda1", "grda2", "grda4", "lrda1", "lrda2", "lrda3"].map((name) => [name, false]),
  ])("in the clip %s: %s", async (name, expected) => {
    const { samples, sampleRate } = await readPair(sharedData(`critical-care/patterns/${name}.edf`), "Fp1", "Cz");
    const share = shareOf(flagged(samples, sampleRate).epileptiform.slice(20), 1);
    expect(expected ? share > 0.7 : share < 0.1, `${share}`).toBe(true);
  });
});
