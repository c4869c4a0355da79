import { expect, test } from "vitest";
import { createEdfWriter } from "../../sdk/formats/edf/write.js";
import { expectClose } from "../support/close.js";
import { codesOf, edf, edfClock, openFiles } from "./builders.js";

const ramp = (length) => Array.from({ length }, (_, i) => 10 * i);
const wave = (records, more = {}) => ({ label: "EEG", digits: ramp(records * 50), perRecord: 50, ...more });
const open = (...args: Parameters<typeof edf>) => openFiles({ "a.edf": edf(...args) });
const withGaps = (...parts) =>
  parts.flatMap((part) => (Array.isArray(part) ? part.map((d) => d / 10) : Array(part).fill(NaN)));

test.each(["EDF+D", "EDF+C"])("gaps keep true time in a file marked %s", async (reserved) => {
  const recording = await open([wave(4), edfClock([0, 1, 3.5, 10], { 2: "+3.6\x14after\x14\0" })], { reserved });
  const stored = ramp(200);
  const expected = withGaps(stored.slice(0, 100), 75, stored.slice(100, 150), 275, stored.slice(150));
  expectClose(await recording.read(0), expected, { absolute: 1e-9 });
  expectClose(await recording.read(0, { start: 3, end: 4 }), expected.slice(150, 200), { absolute: 1e-9 });
  expect(recording.warnings).toEqual([{ code: "gaps", message: expect.stringContaining("2 gaps, 7 s") }]);
  expect(await recording.annotations()).toEqual([{ onset: 3.6, duration: 0, text: "after" }]);
});

test("rounded record times make no gap", async () => {
  const recording = await open([wave(4), edfClock([0, 0.333, 0.667, 1])], { reserved: "EDF+D", seconds: 0.333333 });
  expect([recording.channels[0].sampleCount, recording.warnings]).toEqual([200, []]);
});

test("record times that run backwards are reported", async () => {
  const recording = await open([wave(3), edfClock([0, 1, 0.5])], { reserved: "EDF+D" });
  expect([recording.duration, codesOf(recording)]).toEqual([3, ["bad-record-times"]]);
});

test("annotations count from the first record, with or without a NUL between them", async () => {
  const entries = ["+0.25\x14\x14", "+1.25\x150.5\x14Schnitt ä\x14", "+2.25\x14+3\x14b\x1442\x14"];
  for (const between of ["\0", ""]) {
    const clock = { label: "EDF Annotations", lists: [entries.join(between), "+1.25\x14\x14"] };
    expect(await (await open([wave(2), clock], { reserved: "EDF+C" })).annotations()).toEqual([
      { onset: 1, duration: 0.5, text: "Schnitt ä" },
      ...["+3", "b", "42"].map((text) => ({ onset: 2, duration: 0, text })),
    ]);
  }
});

test("a BDF file's triggers are events, whatever its status bits do", async () => {
  const digits = Array.from({ length: 100 }, (_, i) => (i >= 25 && i < 30 ? 7 : 0) | (i % 3 ? 0x100000 : 0));
  const recording = await open([wave(2), wave(2, { label: "Status", digits })], { bdf: true });
  expect(await recording.annotations()).toEqual([{ onset: 0.5, duration: 0, text: "Trigger/7" }]);
});

test("a SedLine rate is not rounded", async () => {
  const recording = await open([{ label: "EEG L1(Fp1)", digits: ramp(3781), perRecord: 3781 }], { seconds: 60 });
  expect(recording.channels[0].sampleRate).toBe(3781 / 60);
});

test("a wrong version field is forgiven", async () => {
  expect((await open([wave(1)], { version: "" })).format).toBe("EDF");
});

test.each([
  ["limit-exceeded", [wave(1)], { signals: 9999 }],
  ["corrupt", [wave(1)], { signals: 4000 }],
  ["corrupt", [wave(1, { claims: 99999999 })], {}],
  ["corrupt", [wave(1)], { seconds: 0 }],
  ["limit-exceeded", [wave(1)], { seconds: "1e-9" }],
  ["limit-exceeded", [wave(2), edfClock([0, 9999999])], { reserved: "EDF+D" }],
])("a header that claims too much is refused as %s (%#)", async (code, signals, fields) => {
  await expect(open(signals, fields)).rejects.toMatchObject({ code, message: expect.stringContaining("a.edf") });
});

test("nothing of the patient is in a recording", async () => {
  expect(JSON.stringify(await open([wave(1)]))).not.toMatch(/Mustermann|0815|2021|1614\d{6}/);
});

test.each([16, 24] as const)("the writer's %i bits read back, missing samples too", async (bits) => {
  const annotations = [{ onset: 0.5, duration: 1, text: "ä" }];
  const channels = [{ label: "EEG", unit: "µV", sampleRate: 2, range: [-100, 100] as const }];
  const writer = createEdfWriter({ channels, records: 2, bits, annotations });
  const recording = await openFiles({
    a: Buffer.concat([writer.header, writer.encode([[1, NaN]]), writer.encode([[-500, 99]])]),
  });
  expectClose(await recording.read(0), [1, NaN, -100, 99], { absolute: 101 / 2 ** bits });
  expect(await recording.annotations()).toEqual(annotations);
});

test("a µV in Shift-JIS is a voltage", async () => {
  expect((await open([wave(1, { unit: "\x83\xcaV" })])).channels[0]).toMatchObject({ unit: "µV", kind: "eeg" });
});
