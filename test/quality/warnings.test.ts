import { describe, expect, it } from "vitest";
import { scoreChannel } from "../../sdk/scoring/channel.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { sine } from "../support/signals.js";
import { altered, judged, simulated } from "./recordings.js";

const RATE = 250;
const asleep = simulated("maintenance", RATE);
const plus = (other, size) => asleep.map((value, i) => value + size * other[i]);
const warningsOf = (samples, rate = RATE, options = {}) =>
  judged(samples, rate, [], options)
    .warnings.map(({ code, message }) => `${code}: ${message}`)
    .join("\n");

/** QRS complexes of height 1, at intervals that cycle through `beats`. */
function heart(beats: number[]) {
  const samples = new Float64Array(asleep.length);
  for (let t = 0.4, beat = 0; t < 119; t += beats[beat++ % beats.length]) {
    for (let i = Math.round((t - 0.1) * RATE); i < (t + 0.1) * RATE; i++)
      samples[i] = Math.exp(-0.5 * ((i / RATE - t) / 0.012) ** 2);
  }
  return samples;
}

async function codesBeside(eeg, ecg) {
  const channels = ["eeg", "ecg"].map((kind) => ({
    label: kind,
    name: kind,
    kind,
    unit: "µV",
    sampleRate: RATE,
    sampleCount: eeg.length,
  }));
  const readSamples = async (index, first, count) => [eeg, ecg][index].slice(first, first + count);
  const codes = [];
  for await (const { warnings } of scoreChannel({ channels, readSamples }, 0, { measures: ["quality"] })) {
    codes.push(...warnings.map(({ code }) => code));
  }
  return codes;
}

describe("warnings", () => {
  it.each([50, 60, 49.8])("name mains at %s Hz", (hertz) => {
    expect(warningsOf(plus(sine(hertz, 20, 120, RATE), 1))).toMatch(
      new RegExp(`^mains: .* ${Math.round(hertz)} Hz mains of about (19|20) µV`),
    );
  });

  it("say where mains folds into the band", () => {
    const hum = sine(60, 30, 120, 100);
    expect(
      warningsOf(
        simulated("maintenance", 100).map((value, i) => value + hum[i]),
        100,
      ),
    ).toMatch(/folds it to 40 Hz/);
  });

  it.each([
    [63.0167, 50, "13"],
    [63.0167, 60, "3"],
    [64, 50, "14"],
    [64, 60, "4"],
    [89, 50, "39"],
    [89, 60, "29"],
  ])("find mains that a rate of %s Hz has folded from %s Hz, which is then notched out", (rate, mains, folded) => {
    const clean = resample(asleep, { from: RATE, to: rate });
    const hummed = clean.map((value, i) => value + 40 * Math.sin((2 * Math.PI * (mains + 0.01) * i) / rate));
    expect(warningsOf(hummed, rate)).toMatch(new RegExp(`mains: .* ${mains} Hz mains .* folds it to ${folded} Hz`));
    expect(warningsOf(clean, rate)).not.toMatch(/mains/);
    const [before, after] = [clean, hummed].map((x) => judged(x, rate, ["sef95", "sef50"]));
    for (const name of ["sef95", "sef50"])
      expect(Math.abs(after[name][119] - before[name][119])).toBeLessThanOrEqual(1.5);
  });

  it("call a lasting flat line one, and not a check of the electrodes", () => {
    const flatFor = (seconds) => altered(asleep, RATE, [40, 40 + seconds], () => 0);
    expect(warningsOf(flatFor(12))).toBe("");
    expect(warningsOf(flatFor(12), RATE, { raw: true })).toMatch(/^flat-line: .*electrode check.* first at 40 s/);
    expect(warningsOf(flatFor(40))).toMatch(/flat-line: The signal is a flat line for over 30 s, first at 40 s/);
    expect(warningsOf(new Float64Array(10 * RATE))).toMatch(/flat-line: The signal is a flat line, first at 0 s/);
  });

  it("find a steady ECG with no ECG channel", () => {
    expect(warningsOf(plus(heart([0.8, 0.82, 0.78]), 60))).toMatch(/^ecg: A sharp wave repeats 7[456] times a minute/);
  });

  it("find a small, irregular one by the ECG channel, and only if it is there", async () => {
    const ecg = heart([0.6, 1.1, 0.75, 0.5, 0.95]);
    const lead = ecg.map((value) => 1000 * value);
    expect(warningsOf(plus(ecg, 12))).toBe("");
    expect(await codesBeside(plus(ecg, 12), lead)).toEqual(["ecg"]);
    expect(await codesBeside(asleep, lead)).toEqual([]);
  });

  it.each(["awake", "spikes", "periodic discharges", "burst suppression"])("stay silent on %s", (stage) => {
    expect(warningsOf(simulated(stage), 128)).toBe("");
  });

  it.each([
    [1e-6, "V"],
    [1e-3, "mV"],
    [1e3, "nV or converter counts"],
  ])("suspect the unit of samples scaled by %s, raw too", (scale, unit) => {
    const scaled = asleep.subarray(0, 40 * RATE).map((value) => scale * value);
    for (const raw of [false, true]) expect(warningsOf(scaled, RATE, { raw })).toContain(`may be in ${unit}:`);
  });
});
