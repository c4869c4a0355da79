import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { codesOf, int16, openFiles, refusal, valuesOf } from "./builders.js";

const lay = (times = "0=100") => `[FileInfo]
File=a.dat
FileType=Interleaved
SamplingRate=200
HeaderLength=0
Calibration=0.25
WaveformCount=2
DataType=0

[ChannelMap]
Fp1-Ref=1
Fp2-Ref=2

[Patient]
TestDate=03/02/2021
TestTime=08:00:00
BirthDate=01/01/50

[SampleTimes]
${times}

[Comments]
1.500,0.250,0,65536,eyes closed, still
`;
const dat = int16(Array.from({ length: 800 }, (_, i) => i - 400));

test("a pause between segments is a gap, and moves the comments after it", async () => {
  const recording = await openFiles({ "a.lay": lay("0=100\n200=103"), "a.dat": dat });
  expect([recording.duration, codesOf(recording)]).toEqual([4, ["gaps"]]);
  expect(await recording.annotations()).toEqual([{ onset: 3.5, duration: 0.25, text: "eyes closed, still" }]);
});

test("a header alone is no recording", () =>
  expect(openFiles({ "a.lay": lay() }, { sampleRate: 200 })).rejects.toEqual(refusal("not-found", "Persyst")));

describeWith(["python"], "a Persyst recording", () => {
  const folder = scratchFolder();

  test("reads as MNE reads it", { timeout: 60_000 }, async () => {
    const path = join(folder, "a.lay");
    writeFileSync(path, lay());
    writeFileSync(join(folder, "a.dat"), dat);
    const code = `import mne\nresult = np.round(1e6 * mne.io.read_raw_persyst(path, verbose="error").get_data()[1], 3).tolist()`;
    const recording = await openRecording(path);
    expect([recording.channels[1].label, await valuesOf(recording, 1)]).toEqual(["Fp2-Ref", python(code, { path })]);
    await recording.close();
  });
});
