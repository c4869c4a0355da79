import { constants, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { selectChannels } from "../../../sdk/entries/node.js";
import { noise } from "../../support/signals.js";
import { lines } from "../array-builders.js";
import { codesOf, openFiles, refusal } from "../builders.js";

const COUNT = 3000;
const x = Array.from(noise(COUNT), (value) => Math.round(10_000 * value) / 100);
const open = (text, options = {}) => openFiles({ "a.csv": text }, options);
const timed = (name, stamp, count = COUNT) => `${name},EEG (uV)\n${lines(count, (i) => `${stamp(i)},${x[i % COUNT]}`)}`;
const eegOf = async (recording) => Array.from(await recording.read(selectChannels(recording)[0]));
const iso = (seconds) => new Date(Date.UTC(2024, 1, 1, 23, 59, 50) + Math.round(1000 * seconds)).toISOString();

describe("the rate", () => {
  test.each([
    ["seconds rounded to 1 ms", "time", (i) => (i / 256).toFixed(3), 256],
    ["seconds rounded to 10 ms", "Time (s)", (i) => (i / 128).toFixed(2), 128],
    ["an odd rate", "t", (i) => (i / 173.61).toFixed(6), 173.61],
    ["milliseconds by name", "time_ms", (i) => i * 4, 250],
    ["milliseconds since 1970", "timestamp", (i) => 1.7e12 + i * 8, 125],
    ["a spreadsheet's days", "Time", (i) => (45_000.5 + i / 100 / 86_400).toFixed(10), 100],
    ["a clock that passes midnight", "Zeit", (i) => iso(i / 128).slice(11, -1), 128],
    ["a clock of whole seconds", "clock", (i) => iso(i / 128 + 0.3).slice(11, 19), 128],
    ["dates", "when", (i) => iso(i / 200), 200],
    ["dates with the day first", "Date", (i) => iso(i / 128).replace(/(\d+)-(\d+)-(\d+)T(.*)Z/, "$3/$2/$1 $4"), 128],
    ["a ramp under another name", "aika", (i) => i / 125, 125],
  ])("from %s", async (_, name, stamp, rate) => {
    const recording = await open(timed(name, stamp));
    expect(recording.channels.map(({ sampleRate }) => sampleRate)).toEqual([rate]);
    expect(await eegOf(recording)).toEqual(x);
    expect(recording.warnings).toEqual([]);
  });

  test.each(["# fs = 125", "Sampling rate: 125 Hz", "Sample Rate (Hz),125", "Interval: 8 ms"])(
    "from %s",
    async (note) => {
      const recording = await open(`${note}\nFp1,Fp2,F7\n${lines(COUNT, (i) => `${x[i]},${-x[i]},1`)}`);
      expect(recording.channels.map(({ sampleRate }) => sampleRate)).toEqual([125, 125, 125]);
    },
  );

  test.each([
    ["no time", lines(COUNT, (i) => x[i])],
    ["a counter", timed("sample", (i) => i)],
    ["a time that may be seconds or milliseconds", timed("time", (i) => 4 * i)],
  ])("is asked for with %s", async (_, text) => {
    await expect(open(text)).rejects.toEqual(refusal("needs-rate", "--rate"));
    expect(await eegOf(await open(text, { sampleRate: 250 }))).toEqual(x);
  });

  test("that a note and the times disagree on is refused", async () => {
    await expect(open(`# fs=100\n${timed("time (s)", (i) => i / 128)}`)).rejects.toEqual(
      refusal("needs-rate", "128 Hz"),
    );
  });
});

describe("gaps", () => {
  test("a Muse file's rate is found within its runs, and its gaps keep their time", async () => {
    const place = (i) => i + (i >= 1000 ? 700 * 256 : 0) + (i >= 2000 ? 12 : 0);
    const row = (i) => `${(1.5e9 + place(i) / 256).toFixed(3)},${x[i]},1,2,3,0`;
    const recording = await open(`timestamps,TP9,AF7,AF8,TP10,Right AUX\n${lines(COUNT, row)}`);
    expect([recording.format, recording.channels[0].sampleRate, ...codesOf(recording)]).toEqual(["Muse", 256, "gaps"]);
    expect(selectChannels(recording)).toEqual([0, 1, 2, 3]);
    const samples = await recording.read(0);
    expect(x.map((_, i) => samples[place(i)])).toEqual(x);
    expect(samples.filter(Number.isNaN).length).toBe(700 * 256 + 12);
  });

  test("one dropped row is one missing sample", async () => {
    const samples = await eegOf(await open(timed("time", (i) => (i + (i >= 500 ? 1 : 0)) / 128)));
    expect(samples).toEqual(x.toSpliced(500, 0, NaN));
  });

  test("a fifth of the rows lost at random is gaps, and not a lower rate", async () => {
    const isLost = (i) => x[i] > 30 && i > 0 && i < COUNT - 1;
    const text = (rate) =>
      `time,EEG (uV)\n${lines(COUNT, (i) => (isLost(i) ? "" : `${(i / rate).toFixed(3)},${x[i]}`))}`;
    const recording = await open(text(128));
    expect(recording.channels[0].sampleRate).toBe(128);
    expect(await eegOf(recording)).toEqual(x.map((value, i) => (isLost(i) ? NaN : value)));
    // At 100 Hz, the same steps could come from rounding.
    expect(codesOf(await open(text(100)))).toContain("uneven-times");
  });

  test("a gap far into a file of many blocks, which is gzipped", async () => {
    const recording = await open(gzipSync(timed("time", (i) => (i + (i >= 150_000 ? 128 : 0)) / 128, 200_000)));
    expect(Array.from(await recording.readSamples(0, 149_999, 130))).toEqual([x[2999], ...Array(128).fill(NaN), x[0]]);
  });

  test("an empty cell and a word are missing samples, and the word is reported with its line", async () => {
    const recording = await open(
      `time,EEG (uV)\n${lines(COUNT, (i) => `${i / 128},${{ 700: "", 800: "oops" }[i] ?? x[i]}`)}`,
    );
    expect(await eegOf(recording)).toEqual(x.with(700, NaN).with(800, NaN));
    expect(recording.warnings).toEqual([refusal("unreadable-cells", "line 802")]);
  });

  test.each([
    ["", "NaN"],
    ["EEG\n", "nan"],
    ["EEG\n", '""'],
    ["EEG\n", ""],
  ])("a long missing start keeps its time: %j, %j", async (header, missing) => {
    const text = header + lines(5000, () => missing) + lines(COUNT, (i) => x[i]);
    expect(await eegOf(await open(text, { sampleRate: 128 }))).toEqual([...Array(5000).fill(NaN), ...x]);
  });

  test("the last number of a cut gzip stream may be cut too, and is left out", async () => {
    const recording = await open(
      gzipSync(`${timed("time", (i) => i / 128)}23.4375,1`, { finishFlush: constants.Z_SYNC_FLUSH }),
    );
    expect([await eegOf(recording), codesOf(recording)]).toEqual([x, ["cut-file"]]);
  });

  test("a quote that is never closed swallows no row", async () => {
    const note = (i) => ({ 500: '"dose', 900: 'of 5"' })[i] ?? "";
    const recording = await open(`EEG (uV),note\n${lines(COUNT, (i) => `${x[i]},${note(i)}`)}`, { sampleRate: 128 });
    expect(await eegOf(recording)).toEqual(x);
  });

  test("an index left from another table makes no gap where there are times", async () => {
    const recording = await open(`,time,EEG (uV)\n${lines(COUNT, (i) => `${i + (i >> 3)},${i / 128},${x[i]}`)}`);
    expect([recording.channels[0].sampleRate, await eegOf(recording)]).toEqual([128, x]);
  });

  test.each([
    ["at 10 kHz", 10_000, "a channel's gaps"],
    ["with a few seconds of signal", 128, "for each that it holds"],
  ])("a jump of six days %s is refused", (_, rate, words) =>
    expect(open(timed("time_s", (i) => i / rate + (i < 1500 ? 0 : 518_400)))).rejects.toEqual(
      refusal("limit-exceeded", words),
    ),
  );

  test("a cut last row is left out", async () => {
    const recording = await open(`${timed("time", (i) => i / 128)}23.4`);
    expect([await eegOf(recording), codesOf(recording)]).toEqual([x, ["cut-file"]]);
  });
});

describe("columns", () => {
  test("no unit is µV with a warning, unless one is given", async () => {
    const text = lines(COUNT, (i) => x[i]);
    expect((await open(text, { sampleRate: 128 })).warnings).toEqual([refusal("unit-assumed", "--unit")]);
    const told = await open(text, { sampleRate: 128, unit: "mV" });
    expect([await eegOf(told), told.warnings]).toEqual([x.map((value) => value * 1000), []]);
  });

  test("only a column that is picked is taken for a voltage against its name", async () => {
    const text = `time,Fp1 (uV),AUX,accel\n${lines(COUNT, (i) => `${i / 128},${x[i]},${-x[i]},1`)}`;
    expect((await open(text, { channels: ["aux"] })).channels.map(({ unit }) => unit)).toEqual(["µV", "µV", ""]);
  });

  test("an index, an ECG, a monitor's number and markers are told from the EEG", async () => {
    const row = (i) =>
      `${i},${i / 100},${x[i]},${x[i]},${i % 500 === 0 ? 40 + i / 500 : ""},${i === 250 ? "incision" : ""}`;
    const recording = await open(`,time,EEG [mV],ECG,BIS,event\n${lines(COUNT, row)}`);
    expect(recording.channels.map(({ label, kind }) => `${label} ${kind}`)).toEqual([
      "EEG eeg",
      "ECG ecg",
      "BIS trend",
    ]);
    expect((await recording.read(0))[1]).toBe(x[1] * 1000);
    expect(Array.from(await recording.read(2, { start: 3, end: 7 }))).toEqual([40, 40, 41, 41]);
    expect(await recording.annotations()).toEqual([{ onset: 2.5, duration: 0, text: "incision" }]);
  });

  test("Mind Monitor's events have rows of their own, which hold no sample", async () => {
    const row = (i) => `${iso(i / 256)},${x[i]},1,2,3,${i === 512 ? `\n${iso(i / 256)},,,,,/muse/elements/blink` : ""}`;
    const recording = await open(`TimeStamp,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,Elements\n${lines(COUNT, row)}`);
    expect(await eegOf(recording)).toEqual(x);
    expect(await recording.annotations()).toEqual([{ onset: 513 / 256, duration: 0, text: "/muse/elements/blink" }]);
  });

  test("channels stacked in one column are refused, and not read as one fast channel", async () => {
    const text = `time,channel,value\n${lines(COUNT, (i) => `${(i >> 1) / 128},Fp${1 + (i % 2)},${x[i]}`)}`;
    await expect(open(text)).rejects.toEqual(refusal("unsupported", "a column of its own"));
  });

  test("numbers that could be read in two ways name their flag", async () => {
    const text = lines(COUNT, (i) => `${10 + (i % 7)},${1 + (i % 9)}`);
    await expect(open(text, { sampleRate: 128 })).rejects.toEqual(refusal("ambiguous", "--decimal"));
    expect((await eegOf(await open(text, { sampleRate: 128, decimal: "," })))[0]).toBe(10.1);
    expect((await open(text, { sampleRate: 128, decimal: "." })).channels.length).toBe(2);
  });

  test("accents read the same composed or apart, in UTF-8 or the Western code page", async () => {
    const header = Buffer.concat([Buffer.from("e\u0301 é "), Buffer.from("é\n", "latin1")]);
    const recording = await open(Buffer.concat([header, Buffer.from(lines(COUNT, (i) => x[i]))]), { sampleRate: 128 });
    expect(recording.channels[0].label).toBe("é é é");
  });

  test("a code page other than the Western one is pointed out, and can be named", async () => {
    const bytes = Buffer.from(`time,\xdd\xdd\xc3 (uV)\n${lines(COUNT, (i) => `${i / 128},${x[i]}`)}`, "latin1");
    expect((await open(bytes)).warnings).toEqual([refusal("code-page", "--encoding")]);
    expect((await open(bytes, { encoding: "windows-1251" })).channels[0].label).toBe("ЭЭГ");
  });

  test.each([
    ["s,mV", 1000],
    ["-,-", 1],
  ])("a row of units, %s, is no sample", async (units, factor) => {
    const recording = await open(`time,EEG\n${units}\n${lines(COUNT, (i) => `${i / 128},${x[i]}`)}`);
    expect(await eegOf(recording)).toEqual(x.map((value) => value * factor));
  });

  test("the time column can be chosen, or ignored", async () => {
    const text = `time,device,EEG\n${lines(COUNT, (i) => `${i / 100},${i / 125},${x[i]}`)}`;
    expect((await open(text, { timeColumn: "device" })).channels[0].sampleRate).toBe(125);
    expect((await open(text, { timeColumn: "none", sampleRate: 64 })).channels[0].sampleRate).toBe(64);
    await expect(open(text, { timeColumn: "nope" })).rejects.toEqual(refusal("unknown-channel", "device"));
  });

  test.each([
    ["prose", "Dear colleague,\nthe files are attached.\n", "unknown-format"],
    ["a note", "some notes\n", "unknown-format"],
    ["a header alone", "time,EEG\n", "corrupt"],
  ])("%s is no recording", (_, text, code) => expect(open(text)).rejects.toEqual(refusal(code, "a.csv")));
});
