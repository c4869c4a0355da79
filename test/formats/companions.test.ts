// The formats that come as several files.
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/close.js";
import {
  bisHeader,
  codesOf,
  edf,
  inEveryFormat,
  int16,
  openFiles,
  refusal,
  spa,
  valuesOf,
  vhdr,
  vmrk,
} from "./builders.js";

const expectRead = async (recording, index, values, absolute = 1e-9) =>
  expectClose(await recording.read(index), values, { absolute });
const labelsOf = (recording) => recording.channels.map(({ label }) => label);

describe("BIS exports", () => {
  const at = (second) => `03/02/2021 08:00:0${second}`;
  const bilateral = spa(
    ["S_HDR3", "Ch 1", "", "Ch 2", "", "Ch 3", ""],
    ["Time", "BISBIT00", "DB13U01", "BISBIT00", "DB13U01", "BISBIT00", "DB13U01"],
    [at(2), 8000, 41, "00e8", -3276.8, 8000, 51],
    [at(3), 8000, -3276.8, "00e8", -3276.8, 8000, ""],
    [at(4), 8000, 43, "00e8", -3276.8, 8000, 3276.8],
  );

  test("four channels take their scale from the header, and trends their place from the start", async () => {
    const recording = await openFiles({
      "L1.R4A": int16([10, 20, 30, 40, 7]),
      "L1.H_A": bisHeader([0.05, 0.05, 0.05, 0.1], [0, 0, 0, -10]),
      "L1.T_A": at(0),
      "L1.SPA": Buffer.from(`\uFEFF${bilateral}`, "utf16le"),
    });
    expect(labelsOf(recording)).toEqual(["Ch 1", "Ch 2", "Ch 3", "Ch 4", "BIS_L", "BIS_R"]);
    await expectRead(recording, 3, [5]);
    await expectRead(recording, 4, [NaN, NaN, 41, NaN, 43]);
    await expectRead(recording, 5, [NaN, NaN, 51, NaN, NaN]);
    expect(codesOf(recording)).toEqual(["cut-file"]);
  });

  test("without a usable header or trends, the EEG is still read and the scale stated", async () => {
    const recording = await openFiles({ "L1.r2a": int16([32767, 0]), "L1.h_a": Buffer.alloc(2048), "L1.spa": "x" });
    await expectRead(recording, 0, [1675.42688]);
    expect(codesOf(recording)).toEqual(["missing-companion", "unusable-companion"]);
    expect(recording.warnings[0].message).toContain("0.05113");
  });

  test("a history file alone: a row a minute, 255 for none, a clock set late and a cut row", async () => {
    const rows = [
      ["01/01/1970 00:00:00", 99, 1],
      ["03/02/2021 08:00:00", 45, 9],
      ["03/02/2021 08:01:00", 255, 9],
    ];
    const recording = await openFiles({
      "H1.spa": `${spa(["HISTORY", "", ""], ["Time", "AVGBIS", "AVGSQI"], ...rows)}03/02/2021 08:02:00|  4`,
    });
    await expectRead(recording, 0, [...Array(60).fill(45), ...Array(60).fill(NaN)]);
    expect(recording.warnings[0].message).toMatch(/^2 rows/);
  });
});

describe("BrainVision", () => {
  const header = vhdr(["Fp1\\1a,,0.5"], { interval: 10_000 });

  test("a pause between segments is a gap, and later markers move with it", async () => {
    const markers = vmrk(
      "New Segment,,1,1,0,20210302080000000000",
      "New Segment,,3,1,0,20210302080000220000",
      "Stimulus,S 1,4,2,0",
    );
    const recording = await openFiles({ "a.vhdr": header, "a.eeg": int16([2, 4, 6, 8]), "a.vmrk": markers });
    expect(labelsOf(recording)).toEqual(["Fp1,a"]);
    await expectRead(recording, 0, [1, 2, ...Array(20).fill(NaN), 3, 4]);
    expect((await recording.annotations())[2]).toEqual({ onset: 0.23, duration: 0.02, text: "Stimulus/S 1" });
  });

  test("renamed files and missing markers are warnings; missing samples are an error", async () => {
    const recording = await openFiles({ "b.vhdr": Buffer.from(`\uFEFF${header}`, "utf16le"), "b.eeg": int16([2]) });
    await expectRead(recording, 0, [1]);
    expect(codesOf(recording)).toEqual(["renamed-companion", "missing-companion"]);
    await expect(openFiles({ "a.vhdr": header })).rejects.toMatchObject({
      code: "not-found",
      message: expect.stringContaining("a.eeg"),
    });
  });

  test("a stray byte spoils no other line", async () => {
    const mixed = Buffer.concat([Buffer.from(vhdr(["Stirn-ä"])), Buffer.from("; \xe9\n", "latin1")]);
    expect(labelsOf(await openFiles({ "a.vhdr": mixed, "a.eeg": int16([2]) }))).toEqual(["Stirn-ä"]);
  });

  test("a cut file whose channels follow one another is refused", async () => {
    const cut = {
      "a.vhdr": vhdr(["A", "B"], { orientation: "VECTORIZED", more: "DataPoints=3" }),
      "a.eeg": int16([1, 2, 3, 4]),
    };
    await expect(openFiles(cut)).rejects.toMatchObject({ code: "corrupt" });
  });
});

describe("WFDB", () => {
  test("a cut file, a missing file and a missing sample", async () => {
    const hea = "a 2 100 4\na.dat 80 2(1)/uV 8 0 0 0 0 EEG F p1\nb.dat 16 1/uV\n";
    const recording = await openFiles({ "a.hea": hea, "a.dat": Buffer.of(133, 0, 127) });
    expect(labelsOf(recording)).toEqual(["EEG F p1"]);
    await expectRead(recording, 0, [2, NaN, -1]);
    expect(codesOf(recording)).toEqual(["cut-file", "missing-companion"]);
  });

  test("an uncalibrated signal has no unit", async () => {
    expect(codesOf(await openFiles({ "a.hea": "a 1 100\na.dat 16 0", "a.dat": int16([1]) }))).toEqual(["no-unit"]);
  });

  test("annotations come from the .atr file", async () => {
    const recording = await openFiles(inEveryFormat(Array(256).fill(0), Array(256).fill(0))["WFDB 16"]);
    expect(await recording.annotations()).toEqual([{ onset: 1, duration: 0, text: "hi" }]);
  });
});

describe("a split case", () => {
  const tone = (time) => 50 * Math.sin(2 * Math.PI * 5 * time);
  const part = (start, perRecord, seconds = 4) => {
    const digits = Array.from({ length: perRecord * seconds }, (_, i) => Math.round(10 * tone(start + i / perRecord)));
    return edf([{ label: "EEG L1(Fp1)", digits, perRecord }], { time: `08.00.${String(start).padStart(2, "0")}` });
  };

  test("is joined only on request, by start time, around a broken file", async () => {
    const files = { "a.edf": part(6, 178), "b.edf": part(0, 178), "c.edf": part(4, 178).subarray(0, 300) };
    await expect(openFiles(files)).rejects.toMatchObject({ code: "ambiguous" });
    const recording = await openFiles(files, { join: true });
    const expected = Array.from({ length: 1780 }, (_, i) => (i >= 712 && i < 1068 ? NaN : tone(i / 178)));
    await expectRead(recording, 0, expected, 0.051);
    expect(codesOf(recording)).toEqual(["unusable-part", "gaps"]);
  });

  test("takes the highest of its rates", async () => {
    const recording = await openFiles({ "a.edf": part(0, 178), "b.edf": part(4, 89) }, { join: true });
    expect([recording.channels[0].sampleRate, recording.duration, codesOf(recording)]).toEqual([
      178,
      8,
      ["mixed-rates"],
    ]);
    const inner = Array.from({ length: 178 }, (_, i) => tone(5 + i / 178));
    expectClose(await recording.read(0, { start: 5, end: 6 }), inner, { absolute: 0.1 });
  });

  test("cannot be joined where its times were erased", async () => {
    await expect(openFiles({ "a.edf": part(0, 89), "b.edf": part(0, 89) }, { join: true })).rejects.toMatchObject({
      code: "ambiguous",
    });
  });
});

test.each([
  [["Ch 1", "Ch 2", "Ch. 12"], 47],
  [["Ch 1", "Ch 2", "Ch 1+2"], 47],
  [["Ch 1", "Ch 2", ""], 45],
])("a BIS monitor with two channels has one index: %j", async (blocks, index) => {
  const names = blocks.map((block) => (block ? "DB13U01" : "GNDIMP"));
  const text = spa(["S_HDR3", ...blocks], ["Time", ...names], ["03/02/2021 08:00:00", 45, 0, 47]);
  const recording = await openFiles({ "S1.spa": text });
  expect([recording.channels.map(({ label }) => label), await valuesOf(recording)]).toEqual([["BIS"], [index]]);
});

test("a BrainVision data file whose size does not fit is named", async () => {
  const files = (count) => ({
    "a.vhdr": vhdr(["Fp1", "Fp2"], { more: "DataPoints=100" }),
    "a.eeg": int16(Array(count).fill(1)),
  });
  await expect(openFiles(files(300))).rejects.toEqual(refusal("corrupt", "fits 3 channels"));
  expect(codesOf(await openFiles(files(220)))).toContain("record-count");
});
