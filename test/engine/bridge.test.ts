import fc from "fast-check";
import { expect, test } from "vitest";
import { Bridge } from "../../sdk/engine/bridge.js";
import { createScorer, openRecording, score, scoreRecording } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { describeWith, sharedData } from "../support/needs.js";
import { noise } from "../support/signals.js";

const RATE = 200;
const measures = ["power", "quality"];
const eeg = noise(40 * RATE, 3).map((value, i) => 10 * value + 20 * Math.sin(i / 3.3));

/** Loses packets of `length` samples at random, never two in a row. */
function lossy(samples, length, share) {
  const draws = noise(samples.length, 8);
  const left = Float64Array.from(samples);
  for (let at = 30 * length; at < left.length - length; at += length) {
    if (Math.abs(draws[at]) < share && !Number.isNaN(left[at - 1])) left.fill(NaN, at, at + length);
  }
  return left;
}

test("a gap in tones on an offset is filled with those tones", () => {
  const whole = Float64Array.from(
    { length: 400 },
    (_, i) => 5000 + 20 * Math.sin(i / 3) + 100 * Math.sin((i * Math.PI) / 2),
  );
  const samples = whole.slice().fill(NaN, 300, 310);
  new Bridge(RATE).push(samples, 0, 0, samples.length);
  expectClose(samples, whole, { absolute: 0.5 });
});

test.each([
  ["50 ms is bridged and counted", 10, false, true],
  ["55 ms voids its second", 11, false, false],
  ["5 ms voids its second in raw scores", 1, true, false],
])("a gap of %s", (_, length, raw, isBridged) => {
  const { columns, warnings } = score(eeg.slice().fill(NaN, 6100, 6100 + length), { sampleRate: RATE, measures, raw });
  expect(columns.quality[30] === 100).toBe(isBridged);
  expect(warnings.some(({ message }) => message.includes("1 gap of up to 50 ms, 0.05 s"))).toBe(isBridged);
});

test("a signal that is mostly gaps is not made up", () => {
  const samples = eeg.map((value, i) => (i < RATE || i % 5 === 0 ? value : NaN));
  expect(score(samples, { sampleRate: RATE, measures }).columns.power_total.every(Number.isNaN)).toBe(true);
});

test.each([128, RATE])("the scores at %d Hz are the same for any chunks, and from a file", async (sampleRate) => {
  // Some gaps lie across the edges of seconds, and of the stretches that a file is read in.
  const samples = lossy(eeg, 4, 0.1).fill(NaN, 16 * sampleRate - 1, 16 * sampleRate + 3);
  const whole = Array.from(score(samples, { sampleRate, measures }).columns.power_total);
  const property = fc.property(fc.integer({ min: 1, max: 700 }), (size) => {
    const scorer = createScorer({ sampleRate, measures });
    const rows = [];
    for (let at = 0; at < samples.length; at += size)
      rows.push(...scorer.push(samples.subarray(at, at + size)).columns.power_total);
    expect([...rows, ...scorer.end().columns.power_total]).toEqual(whole);
  });
  fc.assert(property, { seed: 1, numRuns: 8, examples: [[1], [128]] });
  const recording = await openRecording(new File([samples.join("\n")], "a.csv"), { sampleRate });
  expect(Array.from((await scoreRecording(recording, { measures })).channels[0].columns.power_total)).toEqual(whole);
});

describeWith(["shared"], "depth with a fifth of the samples lost", () => {
  const median = (values) => values.filter(Number.isFinite).sort()[values.filter(Number.isFinite).length >> 1];

  test.each([
    ["waking", "formats/openbci/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt", 0, 0],
    ["anaesthetised, under 100 µV of mains", "surgeries/case08.edf", 3000, 100],
  ])("%s", async (_, path, start, mains) => {
    const recording = await openRecording(sharedData(path));
    const { sampleRate } = recording.channels[0];
    const stored = await recording.read(0, { start, end: start + 90 });
    const samples = stored.map((value, i) => value + mains * Math.sin((2 * Math.PI * 50 * i) / sampleRate));
    const depthOf = (signal) => median(score(signal, { sampleRate, measures: ["depth"] }).columns.depth);
    for (const length of [2, Math.floor(0.05 * sampleRate)]) {
      expect(Math.abs(depthOf(lossy(samples, length, 0.25)) - depthOf(samples))).toBeLessThan(6);
    }
    await recording.close();
  });
});
