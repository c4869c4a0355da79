import { describe, expect, test } from "vitest";
import { noise } from "../../support/signals.js";
import { lines } from "../array-builders.js";
import { codesOf, eegLabels, openFiles, refusal, valuesOf } from "../builders.js";

const COUNT = 1500;
const x = Array.from(noise(COUNT), (value) => Math.round(1000 * value) / 10 + 0);
const open = (text, options = {}) => openFiles({ "a.txt": text }, options);
const described = ({ format, channels }) => [
  format,
  ...channels.map(({ label, kind, sampleRate }) => `${label} ${kind} ${sampleRate}`),
];
/** The samples as they lie in time, where `placeOf` says where each row does. */
const placed = (placeOf) =>
  x.reduce((all, value, i) => all.with(placeOf(i), value), Array(placeOf(COUNT - 1) + 1).fill(NaN));

describe("LabChart", () => {
  const header = (days = 45_000.5, unit = "µV") =>
    `Interval=\t0.005 s\nExcelDateTime=\t${days.toExponential(16)}\t15/03/2023 12:00:00\nTimeFormat=\tStartOfBlock\nDateFormat=\t\nChannelTitle=\tEEG left\tBP\nRange=\t500.0 ${unit}\t10.000 V\nUnitName=\t*\tmmHg\nTopValue=\t*\t200\nBottomValue=\t*\t0\n`;
  const rows = (from, to) =>
    lines(to - from, (i) => `${i / 200}\t${x[from + i]}\t80.5${from + i === 700 ? "\t#* incision " : ""}`);

  test.each([
    ["with times", header() + rows(0, COUNT)],
    ["without", header() + rows(0, COUNT).replace(/^.*?\t/gm, "")],
    ["with dates too", header() + rows(0, COUNT).replace(/^\d/gm, "15/03/2023\t$&")],
    [
      "with decimal commas, from Windows",
      Buffer.from((header() + rows(0, COUNT)).replaceAll(".", ",").replaceAll("\n", "\r\n"), "latin1"),
    ],
    ["as CSV", (header() + rows(0, COUNT)).replaceAll("\t", ",")],
  ])("%s", async (_, text) => {
    const recording = await open(text);
    expect(described(recording)).toEqual(["LabChart", "EEG left eeg 200", "BP other 200"]);
    expect([await valuesOf(recording), recording.warnings]).toEqual([x, []]);
    expect(await recording.annotations()).toEqual([{ onset: 3.5, duration: 0, text: "incision" }]);
  });

  test("blocks are placed by their dates", async () => {
    const recording = await open(`${header()}${rows(0, 600)}\n${header(45_000.5 + 10 / 86_400)}${rows(600, COUNT)}`);
    expect([await valuesOf(recording), codesOf(recording)]).toEqual([
      placed((i) => (i < 600 ? i : i + 1400)),
      ["gaps"],
    ]);
  });

  test("a block in another unit, and titles that do not fit, are refused", async () => {
    await expect(open(header() + rows(0, 600) + header(45_001, "mV") + rows(600, COUNT))).rejects.toEqual(
      refusal("unsupported", "sample 601"),
    );
    await expect(open(header() + lines(COUNT, (i) => x[i]))).rejects.toEqual(refusal("corrupt", "names 2 channels"));
  });
});

describe("BIOPAC", () => {
  const header =
    "case.acq\n5 msec/sample\nRecording on: 2023-03-15 12:00:00\n2 channels\nEEG (.5 - 35 Hz)\nmicroV\nDigital input\n\n";
  const rows = (time) => lines(COUNT, (i) => `${time ? `${time(i)}\t` : ""}${x[i]}\t0\t`);

  test.each([
    ["with counts", `${header}CH1\tCH28\t\n1500\t1500\t\n${rows()}`],
    ["with minutes", `${header}min\tCH1\tCH28\t\n\t1500\t1500\t\n${rows((i) => Number((i / 12_000).toPrecision(6)))}`],
    ["as CSV", `${header}milliSec,CH1,CH28,\n,1500 samples,1500 samples,\n${rows((i) => 5 * i).replaceAll("\t", ",")}`],
    ["of an old version", header + rows()],
  ])("%s", async (_, text) => {
    const recording = await open(text);
    expect(described(recording)).toEqual(["BIOPAC", "EEG (.5 - 35 Hz) eeg 200", "Digital input other 200"]);
    expect([await valuesOf(recording), recording.warnings]).toEqual([x, []]);
  });
});

describe("Emotiv", () => {
  const lost = (i) => (i < 400 ? i : i + 3);

  test("TestBench, whose counter runs to 128", async () => {
    const header =
      "title:a, recorded:01.01.01 09.00.00, sampling:128, subject:, labels:COUNTER INTERPOLATED AF3 Pz RAW_CQ GYROX MARKER TIME_STAMP_s TIME_STAMP_ms CQ_AF3, chan:10, units:emotiv\n";
    const recording = await open(
      header + lines(COUNT, (i) => `${lost(i) % 129}, 0, ${x[i]}, 1.5, 500, 1650, 0, ${i >> 7}, ${(i % 128) * 7}, 4`),
    );
    expect([recording.format, eegLabels(recording), codesOf(recording)]).toEqual(["Emotiv", ["AF3", "Pz"], ["gaps"]]);
    expect(await valuesOf(recording, 1)).toEqual(placed(lost));
    await expect(open(header + lines(COUNT, (i) => `${i % 129}, ${x[i]}`))).rejects.toEqual(
      refusal("corrupt", "10 labels"),
    );
  });

  test("EmotivPRO, with band powers now and then", async () => {
    const header =
      "title:a, start timestamp:1600000000.0, headset type:EPOCX, sampling rate:eeg_256;mot_32;pow_8, samples:1500\nTimestamp,OriginalTimestamp,EEG.Counter,EEG.Interpolated,EEG.AF3,EEG.RawCq,EEG.Battery,CQ.AF3,EQ.AF3,POW.AF3.Theta,MarkerType\n";
    const time = (i) => (1.6e9 + lost(i) / 256).toFixed(6);
    const recording = await open(
      header + lines(COUNT, (i) => `${time(i)},${time(i)},${lost(i) % 256},0,${x[i]},500,4,4,,${i % 32 ? "" : 2.5},`),
      { channels: ["AF3"] },
    );
    expect(described(recording).filter((line) => !/other|trend/.test(line))).toEqual(["Emotiv", "EEG.AF3 eeg 256"]);
    expect([await valuesOf(recording, 1), codesOf(recording)]).toEqual([placed(lost), ["gaps"]]);
  });
});

describe("BrainFlow", () => {
  const table = (width, counter, rate, placeOf = (i) => i) =>
    lines(COUNT, (i) => {
      const cells = Array.from({ length: width }, (_, c) => (c === 1 ? x[i] : c / 100));
      // Packets reach the computer twelve at a time.
      const time = 1.6e9 + (12 * Math.ceil((placeOf(i) + 1) / 12)) / rate;
      return cells
        .with(0, counter(placeOf(i)))
        .with(-2, time)
        .with(-1, 0)
        .map((value) => value.toFixed(6))
        .join("\t");
    });

  test.each([
    ["Cyton", 24, (n) => n % 256, 250, 8, 5],
    ["Cyton with Daisy", 32, (n) => (2 * n) % 256, 125, 16, 5],
    ["Ganglion", 15, (n) => Math.ceil((n % 201) / 2), 200, 4, 4],
    ["Ganglion without acceleration", 15, (n) => n % 201 && 100 + Math.ceil((n % 201) / 2), 200, 4, 4],
    ["Ganglion, third firmware", 15, (n) => 100 + ((n >> 1) % 100), 200, 4, 4],
    ["Muse", 8, (n) => 65_500 + Math.floor(n / 12) - (n >= 432 ? 65_536 : 0), 256, 4, 24],
  ])("%s, with a loss", async (_, width, counter, rate, count, lost) => {
    const from = width === 15 && counter(1) !== counter(0) ? 101 : 108;
    const placeOf = (i) => (i < from ? i : i + lost);
    const recording = await open(table(width, counter, rate, placeOf));
    expect([recording.format, recording.channels[0].sampleRate, eegLabels(recording).length]).toEqual([
      "BrainFlow",
      rate,
      count,
    ]);
    expect([await valuesOf(recording), codesOf(recording)]).toEqual([placed(placeOf), ["gaps"]]);
  });

  test("whole turns of the counter that are lost show in the times", async () => {
    const placeOf = (i) => (i < 700 ? i : i + 2 * 256 + 7);
    expect(await valuesOf(await open(table(24, (n) => n % 256, 250, placeOf)))).toEqual(placed(placeOf));
  });

  test("as pandas saves it again", async () => {
    const rows = table(24, (n) => n % 256, 250)
      .trimEnd()
      .split("\n");
    const text = `,${[...Array(24).keys()]}\n${lines(COUNT, (i) => `${i},${rows[i].split("\t").map((cell) => Number(cell).toFixed(3))}`)}`;
    const recording = await open(text);
    expect([eegLabels(recording).length, await valuesOf(recording)]).toEqual([8, x]);
  });

  test("a board that its columns do not tell is pointed out", async () => {
    expect(codesOf(await open(table(12, (n) => n % 256, 250)))).toEqual(["unknown-columns"]);
  });
});

describe("OpenBCI without a count of its channels", () => {
  test.each([
    [4, ", 0.01, 0.02, 0.98, 09:00:00.000, 1600000000000"],
    [8, ""],
    [8, ", 0.01, 0.02, 0.98"],
    [16, ", 0.01, 0.02, 0.98"],
  ])("%d, then %j", async (count, rest) => {
    const recording = await open(
      `%OpenBCI Raw EEG Data\n%\n%Sample Rate = 250.0 Hz\n${lines(COUNT, (i) => `${i % 256}${`, ${x[i]}`.repeat(count)}${rest}`)}`,
    );
    expect([eegLabels(recording).length, await valuesOf(recording)]).toEqual([count, x]);
  });

  test("from its memory card, with acceleration in some rows", async () => {
    const row = (i) => `${i % 256}${`, ${x[i]}`.repeat(8)}${i % 10 ? "" : ", 0.01, 0.02, 0.98"}`;
    const recording = await open(`%OBCI SD Convert - today\n%\n%Sample Rate = 250.0 Hz\n${lines(COUNT, row)}`);
    expect([eegLabels(recording).length, await valuesOf(recording), recording.warnings]).toEqual([8, x, []]);
  });
});

describe("Spike2", () => {
  const summary =
    '"INFORMATION"\n"case.smr"\n""\n""\n\n"SUMMARY"\n"1"\t"Waveform"\t"EEG"\t"uV"\t256\t255.754476\t1\t0\n"31"\t"Marker"\t"Keyboard"\n\n';
  const wave = (number, title, unit, rate, body) =>
    `"CHANNEL"\t"${number}"\n"Waveform"\n"No comment"\n"${title}"\n\n"${unit}"\t${rate}\n${body}\n`;

  test("channel after channel, each at its own rate, with a gap and markers", async () => {
    const eeg = `"START"\t1.00000\t0.00391\n${lines(1000, (i) => x[i])}"GAP"\t${(1 + 1100 * 0.00391).toFixed(5)}\t0.00391\n${lines(500, (i) => x[1000 + i])}`;
    const marks = '"CHANNEL"\t"31"\n"Marker"\n"No comment"\n"Keyboard"\n\n3.50000\t"a???"\t97\t0\t0\t0\n';
    const recording = await open(
      summary +
        wave(1, "EEG", "uV", 256, eeg) +
        wave(2, "ECG", " volt", 1024, '"START"\t1.00000\t0.00098\n0.001\n0.002') +
        marks,
    );
    expect(described(recording)).toEqual(["Spike2", "EEG eeg 255.754476", "ECG ecg 1024"]);
    expect([await valuesOf(recording), await valuesOf(recording, 1)]).toEqual([
      placed((i) => (i < 1000 ? i : i + 100)),
      [1000, 2000],
    ]);
    expect(await recording.annotations()).toEqual([{ onset: 2.5, duration: 0, text: "a" }]);
  });

  test("as a spreadsheet", async () => {
    const recording = await open(
      `"Time"\t"1 untitled"\t"31 Keyboard"\n${lines(COUNT, (i) => `${(i / 200).toFixed(5)}\t${x[i]}\t0`)}`,
    );
    expect(described(recording)).toEqual(["text", "1 untitled eeg 200", "31 Keyboard other 200"]);
  });
});

describe("what no profile accounts for", () => {
  test.each([
    ["fewer names than columns", `Fp1,Fp2\n${lines(COUNT, (i) => `${x[i]},${x[i]},${x[i]}`)}`, "header-mismatch"],
    ["more names than columns", `time,Fp1,Fp2\n${lines(COUNT, (i) => `${x[i]},${x[i]}`)}`, "header-mismatch"],
    [
      "text among the rows",
      `Fp1,Fp2\n${lines(COUNT, (i) => `${i === 900 ? "recording paused\n" : ""}${x[i]},1`)}`,
      "unreadable-rows",
    ],
  ])("%s is named", async (_, text, code) => {
    expect(codesOf(await open(text, { sampleRate: 128, timeColumn: "none" }))).toContain(code);
  });

  test("another program's settings are no recording", async () => {
    const text = `[Setup]\nRate=200\nGain=0.2\n[Names]\nFp1=1\nFp2=2\n[Notes]\n${lines(3, (i) => `${i}.000,0.000,0,65536,note`)}`;
    await expect(open(text, { sampleRate: 200 })).rejects.toEqual(refusal("unknown-format", "lines of words"));
  });

  test("counters, clocks, batteries and accelerometers are no EEG", async () => {
    const header = "left,SeqNo,tick,unix,BatteryLevel,Battery (V),AccX,ax,GyroZ,Validation Indicator";
    const row = (i) => `${x[i]},${i % 64},${i % 50},${1.6e9 + (i >> 7)},90,3.7,${x[i]},${x[i]},${x[i]},1`;
    expect(eegLabels(await open(`${header}\n${lines(COUNT, row)}`, { sampleRate: 128 }))).toEqual(["left"]);
  });

  test.each([
    ["Shift-JIS", "\x83\xcaV"],
    ["GBK", "\xa6\xccV"],
  ])("a µV in %s is one", async (_, unit) => {
    const recording = await open(Buffer.from(`EEG (${unit})\n${lines(COUNT, (i) => x[i])}`, "latin1"), {
      sampleRate: 128,
    });
    expect([recording.channels[0].label, recording.warnings]).toEqual(["EEG", []]);
  });
});
