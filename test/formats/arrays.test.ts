import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { noise } from "../support/signals.js";
import { mat5, npy, npz, TOLD } from "./array-builders.js";
import { codesOf, interleave, openFiles, refusal } from "./builders.js";

const [a, b] = [1, 2].map((seed) => Array.from(noise(2000, seed), (value) => Math.round(200 * value)));
const { numbers } = mat5;
const openMat = (variables, options = {}) => openFiles({ "a.mat": mat5.file(...variables) }, options);
// Adding 0 turns -0 into 0.
const all = (recording) =>
  Promise.all(recording.channels.map(async (_, c) => Array.from(await recording.read(c), (v: number) => v + 0)));
const [A, B] = [a, b].map((values) => values.map((value) => value + 0));

describe("which variable is which", () => {
  test("where it is not plain, they are listed and the flag is named", async () => {
    const variables = [numbers("before", a), numbers("after", b), numbers("fs", [128])];
    await expect(openMat(variables)).rejects.toEqual(
      refusal("ambiguous", "--variables. It holds before (1×2000), after"),
    );
    expect(await all(await openMat(variables, { variables: ["after"] }))).toEqual([B]);
    await expect(openMat(variables, { variables: ["nope"] })).rejects.toEqual(refusal("unknown-channel", "before"));
  });

  test("electrodes are channels, and another signal's rate is not theirs", async () => {
    const recording = await openMat([
      numbers("Fp1", a),
      numbers("Fp2", b),
      numbers("fs_ecg", [500]),
      numbers("fs_eeg", [128]),
    ]);
    expect(recording.channels.map(({ label, sampleRate }) => [label, sampleRate])).toEqual([
      ["Fp1", 128],
      ["Fp2", 128],
    ]);
  });

  test("no rate, or two, is an error that names the flag", async () => {
    await expect(openMat([numbers("eeg", a)])).rejects.toEqual(refusal("needs-rate", "--rate"));
    const two = [numbers("eeg", a), numbers("fs", [128]), numbers("srate", [256])];
    await expect(openMat(two)).rejects.toEqual(refusal("needs-rate", "fs and srate"));
  });

  test("a first column of times is no channel", async () => {
    const recording = await openMat([numbers("EEG", [...a.map((_, i) => i / 200), ...a], [2000, 2])]);
    expect([recording.channels[0].sampleRate, await all(recording)]).toEqual([200, [A]]);
  });

  test("a monitor's numbers are placed by their own times", async () => {
    const trend = [numbers("bis", [90, 60, 40]), numbers("bis_time", [2, 7, 12])];
    const recording = await openMat([numbers("eeg", a), numbers("fs", [128]), ...trend]);
    expect(Array.from(await recording.read(1, { start: 1, end: 8 }))).toEqual([NaN, 90, 90, 90, 90, 90, 60]);
  });

  test("epochs are refused", async () => {
    await expect(openMat([numbers("eeg", a, [2, 500, 2])], TOLD)).rejects.toEqual(refusal("unsupported", "2×500×2"));
  });
});

describe("damage", () => {
  const both = interleave(a, b);

  test.each([
    ["a.npy", npy(both, [2000, 2])],
    ["a.mat", mat5.file(numbers("eeg", both, [2, 2000]))],
    ["b.mat", mat5.file(mat5.deflated(numbers("eeg", both, [2, 2000])))],
    ["a.npz", npz({ eeg: npy(both, [2000, 2]) })],
  ])("a cut %s is read up to the cut", async (name, bytes) => {
    const recording = await openFiles({ [name]: bytes.subarray(0, bytes.length >> 1) }, TOLD);
    const { sampleCount } = recording.channels[0];
    expect(sampleCount).toBeGreaterThan(700);
    expect([codesOf(recording), await all(recording)]).toEqual([
      ["cut-file"],
      [A.slice(0, sampleCount), B.slice(0, sampleCount)],
    ]);
  });

  test.each([
    ["a.mat", mat5.file(mat5.deflated(numbers("eeg", a)))],
    ["a.npz", npz({ eeg: npy(a) }, 0)],
  ])("a changed value fails the checksum of %s", async (name, bytes) => {
    const changed = Uint8Array.from(bytes, (byte, i) => (i === 2000 ? byte ^ 1 : byte));
    await expect(openFiles({ [name]: changed }, TOLD)).rejects.toEqual(refusal("corrupt", "damaged"));
  });

  test("a shape is believed only as far as the file goes", async () => {
    const recording = await openFiles({ "a.npy": npy(a, [1e15]) }, TOLD);
    expect([recording.channels[0].sampleCount, codesOf(recording)]).toEqual([2000, ["cut-file"]]);
    await expect(openFiles({ "a.npy": npy(a, [1e6, 1e9]) }, TOLD)).rejects.toEqual(
      refusal("limit-exceeded", "channels"),
    );
  });
});

const WRITE = `
import os, h5py, scipy.io as io
os.chdir(folder)
x, names, t = np.array([a, b], float), ["Fp1", "Fp2"], np.arange(2000) / 128
cells = np.array(names, object)
io.savemat("v4.mat", dict(data=x.astype("i2"), fs=128., labels=names), format="4")
io.savemat("v5.mat", dict(data=x.T.astype("f4"), Fs=128, channels=cells, note="x", z=np.array([1j])))
places = np.array([(name, 1.) for name in names], [("labels", object), ("X", object)])
io.savemat("eeglab.mat", dict(EEG=dict(data=x, srate=128., times=1000 * t, chanlocs=places)), do_compression=True)
trial = np.empty(1, object); trial[0] = x
io.savemat("fieldtrip.mat", dict(data=dict(trial=trial, fsample=128., label=cells)))
np.savez("stored.npz", signal=np.asfortranarray(x).astype(">i4"), sfreq=128, ch_names=names)
np.savez_compressed("dated.npz", eeg=x.astype("f2"), labels=np.array(names, "S"), meta=np.array({}), stamp=np.datetime64("2024-01-01", "ns") + (t * 1e9).astype("m8[ns]"))
np.save("records.npy", np.rec.fromarrays([t, x[0].astype("i8"), x[1].astype("f4")], names=["time"] + names))
with h5py.File("v73.mat", "w", userblock_size=512) as f:
    def put(path, value, kind, **more):
        made = f.create_dataset(path, data=value, **more)
        made.attrs["MATLAB_class"] = np.bytes_(kind)
        return made
    put("s/data", x.T.astype("i2"), "int16", compression="gzip")
    put("s/fs", [[128.]], "double")
    texts = [[put("#refs#/" + name, np.array([[ord(c)] for c in name], "u2"), "char").ref] for name in names]
    put("s/labels", texts, "cell", dtype=h5py.ref_dtype)
open("v73.mat", "r+b").write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\\0\\2IM")
np.save("pickled.npy", np.array({"eeg": x}))
result = 0`;

describeWith(["python"], "files that SciPy, NumPy and h5py wrote", () => {
  const folder = scratchFolder();
  beforeAll(() => void python(WRITE, { folder, a, b }));

  test.each("v4.mat v5.mat eeglab.mat fieldtrip.mat v73.mat stored.npz dated.npz records.npy".split(" "))(
    "%s",
    async (name) => {
      const recording = await openRecording(join(folder, name));
      expect(recording.channels.map(({ label, sampleRate }) => [label, sampleRate])).toEqual([
        ["Fp1", 128],
        ["Fp2", 128],
      ]);
      expect([await all(recording), codesOf(recording)]).toEqual([[A, B], ["unit-assumed"]]);
      await recording.close();
    },
  );

  test("a pickle is never run", () =>
    expect(openRecording(join(folder, "pickled.npy"))).rejects.toEqual(refusal("no-eeg", "pickled")));
});
