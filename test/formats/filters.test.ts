import { describe, expect, it } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { samplesAsEdf } from "../../sdk/formats/export/edf.js";
import { parseFilters } from "../../sdk/formats/filters.js";
import { describeWith, sharedData } from "../support/needs.js";
import { edf, int16, openFiles, vhdr } from "./builders.js";

const signal = (label, prefilter, perRecord = 128) => ({
  label,
  prefilter,
  perRecord,
  digits: Array.from({ length: 2 * perRecord }, (_, i) => i % 7),
});

async function exported(recording, options = {}) {
  const pieces = [];
  for await (const piece of samplesAsEdf(recording, { bits: 16, ...options }, () => {})) pieces.push(piece);
  return openRecording(Buffer.concat(pieces));
}

describe("stated filters", () => {
  it.each([
    ["HP:0.1Hz LP:30Hz N:50", { highpass: 0.1, lowpass: 30, notch: 50 }],
    ["HP:0.500000Hz LP:45.000000Hz RF:50Hz", { highpass: 0.5, lowpass: 45, notch: 50 }],
    ["HP: DC; LP: 417 Hz", { highpass: 0, lowpass: 417 }],
    ["HP:0Hz LP:0Hz N:0Hz", { highpass: 0 }],
    ["DC", { highpass: 0 }],
    ["HP: 0,53 Hz, LP: 1.5 kHz, Notch: off", { highpass: 0.53, lowpass: 1500 }],
    // 1 / (2π × 0.3 s) = 0.5305 Hz.
    ["HP:0.3s LP:70Hz", { highpass: 0.5305, lowpass: 70 }],
    ["TC=0.3 HF=35 Notch=60", { highpass: 0.5305, lowpass: 35, notch: 60 }],
    ["LFF 1 Hz HFF 70 Hz", { highpass: 1, lowpass: 70 }],
    ["Highpass 0.5 Hz; Low-pass filter: 40Hz", { highpass: 0.5, lowpass: 40 }],
    ["0.5-30 Hz", { highpass: 0.5, lowpass: 30 }],
    ["BP:1-35Hz N:50", { highpass: 1, lowpass: 35, notch: 50 }],
    ["HP:0.1HzLP:100HzN:50Hz", { highpass: 0.1, lowpass: 100, notch: 50 }],
    ["HP:0.1Hz LP:100Hz HP:1Hz LP:30Hz", { highpass: 1, lowpass: 30 }],
    ["HP:100Hz LP:0.5Hz N:50Hz", { notch: 50 }],
    ["HP:NaN Hz LP:NaN Hz", undefined],
    ["Hold during 2 seconds", undefined],
    ["2021-03-02", undefined],
    ["No filtering", undefined],
  ])("reads %j", (text, filters) => expect(parseFilters(text)).toEqual(filters));

  it("gives a derivation the narrower of its sides, and writes them back", async () => {
    const signals = [signal("Fp1", "HP:DC LP:30Hz"), signal("F7", "HP:0.5Hz LP:70Hz N:60Hz")];
    const recording = await openFiles({ "a.edf": edf(signals) }, { channels: ["Fp1-F7"] });
    const expected = [
      { highpass: 0, lowpass: 30 },
      { highpass: 0.5, lowpass: 70, notch: 60 },
      { highpass: 0.5, lowpass: 30, notch: 60 },
    ];
    expect(recording.channels.map(({ filters }) => filters)).toEqual(expected);
    expect((await exported(recording)).channels.map(({ filters }) => filters)).toEqual(expected);
  });

  it("tells how each part of a joined case was recorded", async () => {
    const part = (time, prefilter, rate) => edf([signal("Fp1", prefilter, rate), signal("F7", "", rate)], { time });
    const files = {
      "a.edf": part("08.00.00", "LP:70Hz", 178),
      "b.edf": part("08.00.02", "LP:70Hz", 178),
      "c.edf": part("08.00.04", "LP:70Hz", 89),
      "d.edf": part("08.00.10", "LP:30Hz", 178),
    };
    const recording = await openFiles(files, { join: true, channels: ["Fp1-F7"] });
    const parts = [
      { from: 0, sampleRate: 178, filters: { lowpass: 70 } },
      { from: 4, sampleRate: 89, filters: { lowpass: 70 } },
      { from: 10, sampleRate: 178, filters: { lowpass: 30 } },
    ];
    expect(recording.channels[0]).toMatchObject({ sampleRate: 178, filters: { lowpass: 30 }, parts });
    expect(recording.channels[2].parts).toEqual(parts);
    expect((await exported(recording, { end: 4 })).channels[0].filters).toEqual({ lowpass: 70 });
    expect((await exported(recording, { end: 6 })).channels[0].filters).toEqual({ lowpass: 44.5 });
  });

  it("reads BrainVision's tables, whatever the channels are called", async () => {
    const comment = `[Comment]
#     Name      Phys. Chn.    Resolution / Unit   Low Cutoff [s]   High Cutoff [Hz]   Notch [Hz]
1     EEG 1       1                0.1 µV             10              250              Off
2     2           2                0.1 µV             DC              1000             50
`;
    const header = vhdr(["EEG 1,,0.1", "2,,0.1"]) + comment;
    const { channels } = await openFiles({ "a.vhdr": header, "a.eeg": int16([1, 2]) });
    expect(channels.map(({ filters }) => filters)).toEqual([
      { highpass: 0.01592, lowpass: 250 },
      { highpass: 0, lowpass: 1000, notch: 50 },
    ]);
  });
});

describeWith(["shared"], "stated filters of real files", () => {
  // As MNE gives them, to four figures.
  it.each([
    ["mne-python-brainvision/test.vhdr", { highpass: 0, lowpass: 250 }],
    ["mne-python-brainvision/test_old_layout_latin1_software_filter.vhdr", { highpass: 0.1768, lowpass: 50 }],
    ["mne-python/test.bdf", { highpass: 0, lowpass: 417 }],
  ])("%s", async (name, filters) => {
    const recording = await openRecording(sharedData(`formats/${name}`));
    expect(recording.channels[0].filters).toMatchObject(filters);
    await recording.close();
  });
});
