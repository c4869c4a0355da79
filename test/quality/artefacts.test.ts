import { describe, expect, it } from "vitest";
import { joinScores } from "../../sdk/scoring/join.js";
import { createScorer, score } from "../../sdk/scoring/scorer.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { sine } from "../support/signals.js";
import { altered, hiss, judged, median, muscleNoise, shareOf, simulated } from "./recordings.js";

const SPELL = [60, 70];
const during = (values) => values.slice(60, 70);
const hump = (t, width) => Math.exp(-0.5 * (t / width) ** 2);

describe.each([
  [128, 1],
  [250, 2.5],
  [500, 0.6],
])("artefacts at %s Hz and a gain of %s", (rate, gain) => {
  const asleep = simulated("maintenance", rate).map((value) => gain * value);
  const [white, muscle] = [hiss(asleep.length), muscleNoise(asleep.length, rate)];
  const inject = (change, measures = []) => judged(altered(asleep, rate, SPELL, change), rate, measures);

  it("finds none in clean EEG", () => {
    const { reasons, quality, warnings } = judged(asleep, rate);
    expect([shareOf(reasons, ""), Math.min(...quality), warnings]).toEqual([1, 100, []]);
  });

  it.each([
    ["gap", () => Number.NaN],
    ["dead line", () => 0],
    ["dead line", (_, i) => 0.05 * white[i]],
    ["clipping", () => 800],
    ["clipping", (value) => Math.max(-100, Math.min(100, (12 * value) / gain))],
    ["diathermy", (value, i) => value + 300 * white[i]],
    ["movement", (value, _, t) => value + 1200 * Math.sin(2 * Math.PI * t)],
  ])("names %s, and keeps it out of the measures", (reason, change) => {
    const result = inject(change, ["sef95", "depth"]);
    expect(shareOf(during(result.reasons), reason)).toBeGreaterThanOrEqual(0.8);
    expect(shareOf(result.reasons.slice(73), "")).toBe(1);
    expect(result.quality[69]).toBeLessThan(30);
    expect(result.quality[95]).toBe(100);
    expect(result.events.some(({ kind, onset }) => kind === reason && Math.abs(onset - 60) <= 1)).toBe(true);
    expect(Math.max(...result.bsr)).toBeLessThan(3);
    expect(Math.abs(result.depth[75] - judged(asleep, rate, ["depth"]).depth[75])).toBeLessThan(4);
  });

  it("measures muscle and does not reject it", () => {
    const result = judged(
      altered(asleep, rate, [60, 120], (value, i) => value + 15 * gain * muscle[i]),
      rate,
      ["muscle", "depth"],
    );
    expect(shareOf(result.reasons.slice(60), "")).toBeGreaterThan(0.9);
    expect(result.muscle[100] - result.muscle[55]).toBeGreaterThan(10);
    expect(result.depth[110] - result.depth[55]).toBeGreaterThan(15);
  });

  it("takes a suppression for one, on a wandering baseline too", () => {
    const { reasons, bsr } = inject((_, i, t) => white[i] * Math.sqrt(rate / 256) + 12 * Math.sin(0.6 * t));
    expect(shareOf(reasons, "")).toBe(1);
    expect(bsr[70]).toBeGreaterThan(13);
    expect(bsr[70]).toBeLessThan(18);
  });

  it("takes the same quiet for a dead line after a jolt", () => {
    const jolt = (t) => (t < 0.1 ? 400 : t < 0.2 ? -400 : 0);
    const { reasons, bsr } = inject((_, i, t) => jolt(t) + 0.5 * white[i]);
    expect(shareOf(during(reasons), "dead line")).toBeGreaterThanOrEqual(0.9);
    expect(Math.max(...bsr)).toBeLessThan(3);
  });
});

describe("the judge", () => {
  const [awake, asleep] = [simulated("awake"), simulated("maintenance")];

  it("names blinks in waking EEG, where the flags are withheld", () => {
    const blinking = altered(awake, 128, [60, 100], (value, _, t) => value + 150 * hump((t % 5) - 0.5, 0.08));
    const { reasons, monophasic, spike } = judged(blinking, 128, ["monophasic", "spike"]);
    expect([60, 65, 70, 75, 80, 85, 90, 95].map((second) => reasons[second])).toEqual(new Array(8).fill("blink"));
    expect([...monophasic, ...spike].some(Number.isFinite)).toBe(false);
    expect(
      shareOf(score(blinking, { sampleRate: 128, raw: true }).columns.monophasic.slice(60, 100), 1),
    ).toBeGreaterThan(0.9);
  });

  it.each([128, 64])("names every blink of a train at %s Hz, and still measures muscle", (rate) => {
    const train = altered(awake, 128, [30, 120], (value, _, t) => value + 100 * hump((t % 1) - 0.5, 0.07));
    const { reasons, muscle } = judged(resample(train, { from: 128, to: rate }), rate, ["muscle"]);
    expect([shareOf(reasons.slice(0, 30), "") > 0.9, shareOf(reasons.slice(30), "blink")]).toEqual([true, 1]);
    expect(muscle.slice(30).every(Number.isFinite)).toBe(rate === 128);
  });

  it("names steps of the eyes, and leaves the same waves alone under anaesthesia", () => {
    const glancing = (samples) =>
      altered(
        samples,
        128,
        [30, 120],
        (value, _, t) => value + 45 * Math.tanh(20 * Math.sin((Math.PI * (t - 1.5)) / 2)),
      );
    const { reasons } = judged(glancing(awake), 128);
    expect(
      shareOf(
        reasons.slice(31).filter((_, i) => i % 2 === 0),
        "blink",
      ),
    ).toBe(1);
    const slow = asleep.map((value, i) => value + 80 * Math.sin((2 * Math.PI * 0.6 * i) / 128));
    for (const samples of [glancing(asleep), slow]) expect(shareOf(judged(samples, 128).reasons, "")).toBe(1);
  });

  it("withholds the flags in burst suppression, and rejects none of it", () => {
    const samples = simulated("burst suppression");
    const { reasons, spike } = judged(samples, 128, ["spike"]);
    expect(shareOf(reasons, "")).toBe(1);
    expect(shareOf(spike.slice(30), 1)).toBe(0);
    expect(shareOf(score(samples, { sampleRate: 128, raw: true }).columns.spike.slice(30), 1)).toBeGreaterThan(0.4);
  });

  it("finds clipping at a stated range, where no two samples in a row are equal", () => {
    const waves = altered(asleep, 128, SPELL, (_, i) => 100 * Math.sin((2 * Math.PI * i) / 8));
    const clipped = (options) => shareOf(during(judged(waves, 128, [], options).reasons), "");
    expect([clipped({ range: [-100, 100] }), clipped({}) > 0.8]).toEqual([0, true]);
  });

  it("finds clipping that was resampled afterwards", () => {
    const lurching = altered(asleep, 128, [40, 100], (value, _, t) =>
      Math.min(120, value + 400 * hump((t % 6) - 0.5, 0.08)),
    );
    const { reasons } = judged(resample(lurching, { from: 128, to: 500 }), 500);
    expect([58, 64, 70, 76, 82, 88, 94].map((second) => reasons[second])).toEqual(new Array(7).fill("clipping"));
  });

  it("does not take the flat line between one-sided spikes for a rail", () => {
    const white = hiss(asleep.length);
    const spiking = altered(asleep, 128, [30, 90], (_, i, t) =>
      Math.round(white[i] + 300 * hump((t % 0.4) - 0.2, 0.015)),
    );
    expect(shareOf(judged(spiking, 128).reasons, "")).toBe(1);
  });

  it("empties the measures when too little is left", () => {
    const { depth, sef95, bsr, quality } = judged(
      altered(asleep, 128, [40, 100], () => 0),
      128,
      ["depth", "sef95"],
    );
    for (const column of [depth, sef95, bsr]) expect(column.slice(75, 100).some(Number.isFinite)).toBe(false);
    expect(quality[80]).toBe(0);
    expect(depth[115]).toBeGreaterThan(20);
  });

  it("gives muscle in dB of the power in its band", () => {
    const tone = sine(38, 20, 120);
    expect(
      median(
        judged(
          asleep.map((value, i) => value + tone[i]),
          128,
          ["muscle"],
        ).muscle,
      ),
    ).toBeCloseTo(10 * Math.log10(200), 0);
  });

  it("is causal: live and batch agree, and what follows changes nothing", () => {
    const white = hiss(asleep.length);
    let samples = altered(asleep, 128, [20, 26], (value, i) => value + 200 * white[i]);
    samples = altered(samples, 128, [40.3, 50.6], () => 3);
    samples = altered(samples, 128, [60, 100], (value, _, t) => Math.min(120, value + 400 * hump((t % 6) - 0.5, 0.08)));
    samples = samples.map((value, i) => value + 30 * Math.sin((2 * Math.PI * 50 * i) / 128));
    const whole = score(samples, { sampleRate: 128 });
    const scorer = createScorer({ sampleRate: 128 });
    const parts = [];
    for (let start = 0; start < samples.length; start += 97)
      parts.push(scorer.push(samples.subarray(start, start + 97)));
    expect(joinScores([...parts, scorer.end()])).toEqual(whole);
    const { columns } = score(samples.subarray(0, 45 * 128), { sampleRate: 128 });
    for (const name of ["artefact", "quality", "depth"])
      expect(columns[name]).toEqual(whole.columns[name].slice(0, 45));
  });
});
