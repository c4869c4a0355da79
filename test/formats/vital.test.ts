import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectClose } from "../support/close.js";
import { codesOf, float32, openFiles, vital } from "./builders.js";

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
