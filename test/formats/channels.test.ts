import { expect, test } from "vitest";
import { selectChannels } from "../../sdk/entries/node.js";
import { recordingsAmong } from "../../sdk/formats/file-names.js";
import { expectClose } from "../support/close.js";
import { edf, openFiles } from "./builders.js";

const signal = (label, unit = "uV", perRecord = 100, value = 0) => ({
  label,
  unit,
  perRecord,
  digits: Array(perRecord).fill(value),
});
const failure = (code, words = "") => expect.objectContaining({ code, message: expect.stringContaining(words) });

test.each([
  ["eeg", "EEG Fp1-Ref", "uV"],
  ["eeg", "Fp2", "mV"],
  ["eeg", "F7", ""],
  ["eeg", "EEG L1(Fp1)", "\xb5V"],
  ["eeg", "BIS EEG", "uV"],
  ["eeg", "Ch 3", "uV"],
  ["ecg", "EEG EKG1-REF", "uV"],
  ["ecg", "II", "mV"],
  ["other", "EOG left", "uV"],
  ["other", "EMG Chin", "uV"],
  ["other", "PHOTIC-REF", "uV"],
  ["other", "POL DC01", "mV"],
  ["other", "POL $A1", "mV"],
  ["other", "Pulse Rate", "uV"],
  ["other", "ABP", "mmHg"],
  ["other", "Status", "Boolean"],
  ["other", "X9", ""],
  ["trend", "BIS", ""],
  ["trend", "EtSevo", "vol%"],
])("%s: %s in '%s'", async (kind, label, unit) => {
  const recording = await openFiles({ "a.edf": edf([signal(label, unit), signal("Cz")]) });
  expect(recording.channels[0].kind).toBe(kind);
});

test.each(["BIS", "bis_index", "BIS (L)", "PSI", "SE"])("%s is missing outside 0 to 100", async (label) => {
  const recording = await openFiles({ "a.edf": edf([{ label, perRecord: 4, digits: [-10, 0, 1000, 2550] }]) });
  expectClose(await recording.read(0), [NaN, 0, 100, NaN], { absolute: 1e-9 });
});

const montage = {
  "a.edf": edf([
    signal("EEG Fp1-Ref"),
    signal("EEG Fp2-Ref", "uV", 100, 50),
    signal("EEG A2-Ref", "uV", 100, 20),
    signal("F7"),
    signal("F7"),
    signal("ECG", "mV", 50),
    signal("BIS", "", 1),
  ]),
};

test.each([
  [undefined, [0, 1, 2, 3, 4]],
  [["eeg fp2-ref"], [1]],
  [
    ["FP2", "fp1"],
    [1, 0],
  ],
  [["Fp?"], [0, 1]],
  [["*"], [0, 1, 2, 3, 4, 5]],
  [
    [4, "0"],
    [4, 0],
  ],
  [["F7"], [3, 4]],
  [["F7#4"], [4]],
])("%j selects %j", async (selectors, indices) => {
  expect(selectChannels(await openFiles(montage), selectors)).toEqual(indices);
});

test("a derivation is a channel of its own", async () => {
  const channels = ["Fp2-A2"];
  const recording = await openFiles(montage, { channels });
  const [index] = selectChannels(recording, channels);
  expect(recording.channels[index].name).toBe("Fp2-A2");
  expectClose(await recording.read(index), Array(100).fill(3), { absolute: 1e-9 });
});

test("a choice that cannot be met says why", async () => {
  const recording = await openFiles(montage);
  expect(() => selectChannels(recording, ["Oz"])).toThrow(failure("unknown-channel", "#3 F7"));
  expect(() => selectChannels(recording, ["BIS"])).toThrow(failure("no-eeg"));
  await expect(openFiles(montage, { channels: ["Fp1-F7"] })).rejects.toEqual(failure("ambiguous"));
  await expect(openFiles(montage, { channels: ["Fp1-ECG"] })).rejects.toEqual(failure("unsupported", "50 Hz"));
});

test("of a folder's files, only the recordings are found", () => {
  const recordings = ["A.EDF", "b.vital", "L1.r2a", "c.vhdr", "d.hea", "e.mat", "f.csv.gz"];
  const companions = ["L1.h_a", "L1.spa", "c.eeg", "c.vmrk", "d.dat"];
  expect(recordingsAmong([...recordings, ...companions, "d.mat", "._A.EDF", "Thumbs.db", "README.txt"])).toEqual(
    recordings,
  );
});
