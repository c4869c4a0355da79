import { describe, expect, it } from "vitest";
import { joinScores } from "../../../sdk/scoring/join.js";
import { createScorer, score } from "../../../sdk/scoring/scorer.js";
import { resample } from "../../../sdk/signal/filter/resample.js";
import { createRandom } from "../../../sdk/signal/random.js";
import { readPair } from "../../../tools/validation/cases.js";
import { blinks, heartbeats, noiseOf, sum, suppressed, withSuppression } from "../../../tools/validation/stand-ins.js";
import { judged, shareOf, simulated, surgery } from "../../quality/recordings.js";
import { describeWith, sharedData } from "../../support/needs.js";

const asleep = Float64Array.from(simulated("maintenance"));
const { length } = asleep;
const SEEDS = [1, 2, 3, 4, 5, 6];
const mean = (values) => values.reduce((total, value) => total + value) / values.length;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const highest = (values) => Math.max(0, ...values.filter(Number.isFinite));

describe("bsr on conditioned signal", () => {
  describe.each([
    ["a wandering baseline", 0, 0],
    ["ECG of 20 µV", 20, 0.03],
    ["ECG of 35 µV", 35, 0.03],
    ["an irregular ECG", 25, 0.3],
  ])("with %s", (_, size, jitter) => {
    it("reads shares of 13, 43 and 69% with a mean error under 6 points", () => {
      const errors = [...SEEDS, ...SEEDS, ...SEEDS].map((seed, i) => {
        const share = [0.13, 0.43, 0.69][Math.floor(i / SEEDS.length)];
        const random = createRandom(seed);
        const { samples, marks } = withSuppression(asleep, share, random);
        const { bsr } = judged(sum(samples, heartbeats(length, random, size, jitter)), 128);
        return Math.abs(bsr[119] - 100 * mean(marks.subarray(60 * 128)));
      });
      expect(mean(errors)).toBeLessThan(6);
    });
  });

  it("takes the lulls of small continuous EEG for none, where the formula does", () => {
    const small = noiseOf(length, createRandom(1), 3, { order: 2, highpass: 2, lowpass: 14 });
    expect(judged(small, 128, [], { raw: true }).bsr[119]).toBeGreaterThan(5);
    expect(highest(judged(small, 128).bsr)).toBeLessThan(2);
  });

  describe.each([
    ["faint white noise", (random) => noiseOf(length, random, 0.5)],
    ["white noise", (random) => noiseOf(length, random, 1.5)],
    ["a wandering line", (random) => suppressed(length, random, 1, 8)],
    ["ECG alone", (random) => sum(suppressed(length, random, 0.7, 3), heartbeats(length, random, 30))],
  ])("of an isoelectric brain that leaves %s", (_, make) => {
    const line = make(createRandom(3));
    it("is 100 from the start", () => expect(judged(line, 128).bsr[119]).toBeGreaterThan(99));
    it("is 100 after anaesthesia", () =>
      expect(judged(Float64Array.of(...asleep, ...line), 128).bsr[239]).toBeGreaterThan(99));
  });

  it("loses no deep suppression on a clean amplifier as a dead line", () => {
    for (const seed of SEEDS) {
      const line = suppressed(length, createRandom(seed), 0.25, 5);
      const { reasons } = judged(
        asleep.map((value, i) => (i < 59 * 128 ? value : i < 60 * 128 ? 2 * value : line[i])),
        128,
      );
      expect(shareOf(reasons.slice(60), "dead line")).toBeLessThan(0.1);
    }
  });

  it.each([6, 25])("does not count %s s of flat line before a waking patient's electrodes are on", (seconds) => {
    const random = createRandom(1);
    const awake = sum(Float64Array.from(simulated("awake")), blinks(length, random));
    const { bsr } = judged(Float64Array.of(...noiseOf(seconds * 128, random, 0.3), ...awake), 128);
    expect(highest(bsr.slice(0, 10))).toBe(0);
    expect(new Set(bsr.slice(seconds + 5))).toEqual(new Set([0]));
  });

  it("says so where waking muscle at 64 Hz cannot be told from an amplifier's noise", () => {
    const hiss = noiseOf(length, createRandom(1), 2.6);
    expect(judged(hiss, 128).bsr[119]).toBe(0);
    const result = judged(resample(hiss, { from: 128, to: 64 }), 64);
    expect(highest(result.bsr)).toBe(0);
    expect(result.bsr[119] === 0 || codesOf(result).includes("low-voltage")).toBe(true);
  });

  it("is the same live as in one piece, with ECG", () => {
    const random = createRandom(2);
    const samples = sum(withSuppression(asleep, 0.5, random).samples, heartbeats(length, random, 30));
    const scorer = createScorer({ sampleRate: 128 });
    const parts = [];
    for (let start = 0; start < length; start += 173) parts.push(scorer.push(samples.subarray(start, start + 173)));
    expect(joinScores([...parts, scorer.end()])).toEqual(score(samples, { sampleRate: 128 }));
  });
});

describeWith(["shared"], "bsr on recordings", () => {
  async function scorePair(path) {
    const { samples, sampleRate } = await readPair(sharedData(path), "Fp1", "F7");
    return judged(samples, sampleRate);
  }

  it.each(["01", "34"])("is empty, with the reason, for the tiny waking EEG of person %s", async (person) => {
    const result = await scorePair(`awake/arithmetic/${person}-rest.edf`);
    expect([highest(result.bsr), codesOf(result)]).toEqual([0, ["low-voltage"]]);
  });

  it("takes no waking at 64 Hz for suppression", async () => {
    const { bsr } = judged(resample(await surgery(23, 0, 380), { from: 125, to: 64 }), 64);
    expect(highest(bsr)).toBeLessThan(20);
  });

  it.each([
    ["low-voltage2", 99, 100],
    ["burst-suppression1", 30, 50],
    ["normal1", 0, 0],
  ])("reads the 15 s of %s as %s to %s", async (name, low, high) => {
    const { bsr } = await scorePair(`critical-care/backgrounds/${name}.edf`);
    expect(bsr[14]).toBeGreaterThanOrEqual(low);
    expect(bsr[14]).toBeLessThanOrEqual(high);
  });
});
