import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { describeWith, sharedData } from "../support/needs.js";
import { noise } from "../support/signals.js";
import { codesOf, float32, openFiles, valuesOf, vital } from "./builders.js";

const { device, track, wave, number, text, packet } = vital;
const open = (...packets) => openFiles({ "a.vital": vital.file(device(1, "BIS"), ...packets) });
const eeg = (more = {}) => track(1, "EEG1_WAV", { rate: 100, gain: 1, ...more });
const expectRead = async (recording, index, values) =>
  expectClose(await recording.read(index), values, { absolute: 1e-9 });

test("records are placed by their time: late, early, out of order or overlapping", async () => {
  const recording = await open(
    eeg(),
    wave(1, 0, [1, 2]),
    wave(1, 0.024, [3, 4]),
    wave(1, 0.08, [8, 9]),
    wave(1, 0.06, [6, 7, 8]),
  );
  await expectRead(recording, 0, [1, 2, 3, 4, NaN, NaN, 6, 7, 8, 9]);
  expect(codesOf(recording)).toEqual(["gaps"]);
});

test("a track declared again keeps its earlier records, each with its own scale", async () => {
  const recording = await open(eeg(), wave(1, 0, [1, 3]), eeg({ gain: 2, offset: 10 }), wave(1, 0.02, [1, 2]));
  await expectRead(recording, 0, [1, 3, 12, 14]);
});

test("floats are not scaled, and their fillers are missing", async () => {
  const recording = await open(eeg({ format: 1, gain: 7 }), wave(1, 0, [1.5, NaN, Infinity, 2 ** 32], float32));
  await expectRead(recording, 0, [1.5, NaN, NaN, NaN]);
});

test("waves other than EEG are read when asked for", async () => {
  const others = [
    track(2, "ECG_II", { unit: "mV", rate: 100, gain: 0.001 }),
    track(3, "CH5", { unit: "V", rate: 100 }),
  ];
  const recording = await open(eeg(), ...others, wave(1, 0, [1, 2]), wave(2, 0.01, [5]), wave(3, 0, [1]));
  expect(recording.channels.map(({ kind }) => kind)).toEqual(["eeg", "ecg", "other"]);
  await expectRead(recording, 1, [NaN, 5]);
});

test("a number stands until the next, but not through a gap", async () => {
  const readings = [0, 2, 4, 12].map((time) => number(2, time, 40 + time));
  const recording = await open(
    device(2, "Primus"),
    track(2, "EXP_SEVO", { type: 2, format: 1, device: 2 }),
    ...readings,
  );
  expect(recording.channels[0]).toMatchObject({ label: "Primus/EXP_SEVO", kind: "trend", sampleRate: 1 });
  await expectRead(recording, 0, [40, 40, 42, 42, 44, 44, ...Array(6).fill(NaN), 52, 52]);
  expectClose(await recording.read(0, { start: 5, end: 7 }), [44, NaN], {});
});

test("events are annotations, until they are forgotten", async () => {
  const events = [
    track(9, "EVENT", { type: 5, device: 0 }),
    text(9, 0, "old"),
    packet(6, Buffer.of(6)),
    text(9, 2, "삽관"),
  ];
  const recording = await open(eeg(), wave(1, 0, [1]), ...events);
  expect(await recording.annotations()).toEqual([{ onset: 2, duration: 0, text: "삽관" }]);
});

test("unknown packets and undeclared tracks are stepped over; a record from another year is reported", async () => {
  const recording = await open(
    eeg(),
    packet(77, Buffer.alloc(9)),
    wave(5, 0, [7]),
    wave(1, -4e9, [7]),
    wave(1, 0, [1, 2]),
  );
  await expectRead(recording, 0, [1, 2]);
  expect(codesOf(recording)).toEqual(["unusable-records"]);
});

test("a packed record of several megabytes is read whole", async () => {
  const values = Int16Array.from({ length: 1_500_000 }, (_, i) => (i * 7919) % 30011);
  const recording = await open(eeg(), wave(1, 0, values));
  await expectRead(recording, 0, values);
});

test("a packet that claims gigabytes is a cut", async () => {
  const recording = await open(eeg(), wave(1, 0, [1]), Buffer.of(1, 255, 255, 255, 255, 0));
  expect(codesOf(recording)).toEqual(["cut-file"]);
});

test("a small file that inflates a thousandfold is refused", { timeout: 60_000 }, async () => {
  const zeros = Array(40).fill(gzipSync(Buffer.alloc(16 << 20)));
  const file = Buffer.concat([vital.file(eeg(), wave(1, 0, [1])), ...zeros]);
  await expect(openFiles({ "a.vital": file })).rejects.toMatchObject({ code: "limit-exceeded" });
});

test("only a packed file has gap fillers: elsewhere that value is the rail", async () => {
  const packets = [eeg(), wave(1, 0, [1, -32768])];
  await expectRead(await open(...packets), 0, [1, -32768]);
  await expectRead(await openFiles({ "a.vital": vital.packed(...packets) }), 0, [1, NaN]);
});

describe("records of 16 samples at 128 Hz", () => {
  const jitter = noise(3000, 9);
  const openAt = (timeOf) =>
    open(eeg({ rate: 128 }), ...Array.from(jitter, (_, r) => wave(1, timeOf(r), Array(16).fill(r))));

  test.each([0.004, 0.02, 0.1])("follow on through jitter of %d s", async (seconds) => {
    const recording = await openAt((r) => r / 8 + seconds * jitter[r]);
    expect([codesOf(recording), (await valuesOf(recording)).slice(0, 48_000)]).toEqual([
      [],
      Array.from({ length: 48_000 }, (_, i) => i >> 4),
    ]);
  });

  test.each([
    ["a lost record among jitter", 0.01, 16, 3],
    ["two samples on a steady clock", 0, 2, 0],
  ])("leave a gap for %s", async (_, seconds, lost, within) => {
    const values = await valuesOf(await openAt((r) => r / 8 + seconds * jitter[r] + (r >= 1000 ? lost / 128 : 0)));
    expect(values.findIndex(Number.isNaN)).toBe(16_000);
    expect(Math.abs(values.indexOf(1000) - 16_000 - lost)).toBeLessThanOrEqual(within);
  });
});

test("two devices of one name that run together are two channels", async () => {
  const values = Array(3000).fill(1);
  const recording = await open(
    eeg(),
    device(2, "BIS"),
    track(2, "EEG1_WAV", { rate: 100, device: 2 }),
    wave(1, 0, values),
    wave(2, 0, values),
  );
  expect(recording.channels).toHaveLength(2);
});

test("no reading is empty under any name, and a true 0 or -1 is not", async () => {
  const tracks = [
    ["SQI", "%", 1, [0, 0, 90, 90], [0, 0, 90, 90]],
    ["DOA", "", 1, [0, -1, 0, 40], [NaN, NaN, 0, 40]],
    ["SR", "%", 1, [0, 0, 0, 5], [NaN, NaN, 0, 5]],
    ["ETCO2", "mmHg", 1, [0, 0, 0, 35], [0, 0, 0, 35]],
    ["DEPTH", "", 2, [-1, 60, 50, -1], [NaN, 60, 50, NaN]],
    ["ST_II", "mm", 2, [-1, 0, 1, 0], [-1, 0, 1, 0]],
  ] as const;
  const packets = tracks.flatMap(([name, unit, device, stored], id) => [
    track(id, name, { type: 2, format: 1, unit, device }),
    ...stored.map((value, second) => number(id, second, value)),
  ]);
  const recording = await open(device(2, "Other"), ...packets);
  for (const [c, [, , , , right]] of tracks.entries()) expect(await valuesOf(recording, c)).toEqual(right);
});

describeWith(["shared"], "files that Vital Recorder wrote", () => {
  // The records of each ECG, times the 128 samples of one.
  test.each([
    ["test_data_demo", 137],
    ["test_intelliue_demo2", 852],
    ["test_intellivue_demo1", 100],
  ])("%s has every sample of its ECG, without a break", async (name, records) => {
    const recording = await openRecording(sharedData(`formats/parse-vital/${name}.vital`));
    const values = await valuesOf(
      recording,
      recording.channels.findIndex(({ kind }) => kind === "ecg"),
    );
    const first = values.findIndex(Number.isFinite);
    expect([values.filter(Number.isFinite).length, values.findLastIndex(Number.isFinite) + 1 - first]).toEqual([
      128 * records,
      128 * records,
    ]);
    expect(recording.warnings).toEqual([]);
    await recording.close();
  });
});
