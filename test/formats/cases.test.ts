// Small files of kinds that vendors' programs write, each with its right values.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { openRecording, scoreRecording, selectChannels } from "../../sdk/entries/node.js";
import { codesOf, eegLabels, refusal, valuesOf } from "./builders.js";

const pathOf = (name) => fileURLToPath(new URL(`cases/${name}`, import.meta.url));

async function open(name, options = {}) {
  const recording = await openRecording(pathOf(name), options);
  onTestFinished(() => recording.close());
  return recording;
}

function optionsOf(flags) {
  const after = (flag) => (flags.includes(flag) ? flags[flags.indexOf(flag) + 1] : undefined);
  return { sampleRate: Number(after("--rate")) || undefined, unit: after("--unit"), join: flags.includes("--join") };
}

const CHECKS = {
  rate: (recording, rate) => expect(recording.channels[selectChannels(recording)[0]].sampleRate).toBe(rate),
  duration: (recording, seconds) => expect(Math.abs(recording.duration - seconds)).toBeLessThan(0.25),
  eeg: (recording, labels) => expect(eegLabels(recording)).toEqual(labels),
  eeg_count: (recording, count) => expect(eegLabels(recording)).toHaveLength(count),
  events: async (recording, onsets) =>
    expect((await recording.annotations()).map(({ onset }) => onset)).toEqual(onsets),
  stderr: (recording, pattern) =>
    expect(JSON.stringify(recording.warnings)).toMatch(new RegExp(pattern.replace("(?i)", ""), "i")),
  async first_eeg(recording, { finite, std, first }) {
    const values = (await valuesOf(recording, selectChannels(recording)[0])).filter(Number.isFinite);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    expect(values).toHaveLength(finite);
    expect(Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / finite)).toBeCloseTo(std, 2);
    expect(values.slice(0, 3)).toEqual(first.map((value) => expect.closeTo(value, 1)));
  },
  async depth_at(recording, second) {
    const { channels } = await scoreRecording(recording, { measures: ["depth"] });
    expect(channels[0].columns.depth[second - 1]).toBeGreaterThanOrEqual(0);
  },
};

test.each(Object.entries<object>(JSON.parse(readFileSync(pathOf("recordings/expected.json"), "utf8"))))(
  "%s",
  async (name, { flags, or_refuses: _, or_warns: __, ...right }: Record<string, unknown>) => {
    const recording = await open(`recordings/${name}`, optionsOf(flags));
    for (const [check, value] of Object.entries(right)) await CHECKS[check](recording, value);
  },
);

test("a Mind Monitor file of a row a second is not scored, and the error says why", async () => {
  const recording = await open("recordings/mind-monitor-one-row-a-second/a.csv");
  expect(() => selectChannels(recording)).toThrow(refusal("no-eeg", "too slow"));
});

describe(".vital", () => {
  test.each([
    ["never-closed", 600, ["cut-file"]],
    ["clock-set", 201, ["gaps", "bad-record-times"]],
    ["reconnected", 600, []],
    ["early-event", 600, []],
    ["overlap", 15, ["overlap"]],
  ])("%s is one channel of %d s", async (name, duration, codes) => {
    const recording = await open(`other/${name}.vital`);
    expect([recording.channels.length, recording.duration, codesOf(recording).sort()]).toEqual([
      1,
      duration,
      codes.sort(),
    ]);
    expect((await valuesOf(recording)).filter(Number.isFinite)).toHaveLength(
      128 * (name === "clock-set" ? 200 : duration),
    );
  });

  test("of records that overlap, the later is kept", async () => {
    const values = await valuesOf(await open("other/overlap.vital"));
    expect([values[639] === values[0], values[640] === values[0], values[640] === values.at(-1)]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test("a BIS of 0 while SQI is 0 is no reading", async () => {
    const values = await valuesOf(await open("other/bis-zero.vital"), 1);
    expect([values.findIndex(Number.isFinite), values.filter(Number.isNaN).length]).toEqual([120, 120]);
  });

  test("a jump of six days at 100 kHz is refused", () =>
    expect(open("other/six-day-jump.vital")).rejects.toEqual(refusal("limit-exceeded", "gaps stand for")));
});

test("a BrainVision data file's own header and trailer are no samples", async () => {
  const values = await valuesOf(await open("other/bv_offset16.vhdr"));
  expect(values).toHaveLength(1280);
  expect(values[3]).toBeCloseTo(0.1 * readFileSync(pathOf("other/bv_offset16.eeg")).readInt16LE(256 + 6), 9);
});

test("an annotation that is a number is no onset", async () => {
  expect(await (await open("other/numeric-annotation.edf")).annotations()).toEqual(
    ["+2", "mg"].map((text) => ({ onset: 1.5, duration: 0, text })),
  );
});

test("a vector of times called t2 is no electrode", async () => {
  expect((await open("other/several-time-vectors.mat")).channels).toMatchObject([
    { label: "signal", sampleCount: 10_240, sampleRate: 256 },
  ]);
});

test.each([{}, { sampleRate: 250 }])("rows with the newest first are put in order: %j", async (options) => {
  const recording = await open("other/newest-first.csv", options);
  expect([recording.channels[0].sampleRate, recording.duration, codesOf(recording)]).toEqual([
    250,
    30,
    ["newest-first"],
  ]);
  expect((await valuesOf(recording)).slice(-2)).toEqual([-31.68, -32.42]);
});
