import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { noise } from "../support/signals.js";
import { mat5 } from "./array-builders.js";
import { codesOf, eegLabels, float32, interleave, openFiles, refusal, valuesOf } from "./builders.js";

const [a, b] = [1, 2].map((seed) => Array.from(noise(1000, seed), (value) => Math.round(200 * value) + 0));
const { numbers, text, rows, structs } = mat5;
const gap = (count) => Array(count).fill(NaN);

describe("EEGLAB", () => {
  function set(more = {}) {
    const counts = Object.entries({ nbchan: 2, pnts: 1000, trials: 1, srate: 100 }).map(([name, value]) => [
      name,
      numbers("", [value]),
    ]);
    const chanlocs = structs([
      { labels: "Fp1", theta: 1, type: undefined },
      { labels: "E2", theta: 2, type: "EOG" },
    ]);
    return mat5.file(
      mat5.deflated(
        mat5.struct("EEG", { ...Object.fromEntries(counts), data: text("", "old name.fdt"), chanlocs, ...more }),
      ),
    );
  }
  const fdt = float32(interleave(a, b));

  test("boundaries are gaps, and events move with their samples", async () => {
    const event = structs([
      { type: "boundary", latency: 0.5, duration: 700 },
      { type: 7, latency: 101, duration: undefined },
      { type: "boundary", latency: 200.5, duration: 50 },
      { type: "boundary", latency: 600.5, duration: NaN },
      { type: "awake", latency: 601, duration: 200 },
    ]);
    const recording = await openFiles({ "a.set": set({ event }), "a.fdt": fdt });
    expect([recording.format, eegLabels(recording), codesOf(recording)]).toEqual([
      "EEGLAB",
      ["Fp1"],
      ["gaps", "no-record-times"],
    ]);
    expect(await valuesOf(recording, 1)).toEqual([
      ...b.slice(0, 200),
      ...gap(50),
      ...b.slice(200, 600),
      ...gap(100),
      ...b.slice(600),
    ]);
    expect(await recording.annotations()).toEqual([
      { onset: 1, duration: 0, text: "7" },
      { onset: 7.5, duration: 2, text: "awake" },
    ]);
  });

  test("thousands of events are all kept", async () => {
    const event = structs(Array.from({ length: 5000 }, (_, e) => ({ type: "tone", latency: 1 + e / 5, urevent: e })));
    expect(await (await openFiles({ "a.set": set({ event }), "a.fdt": fdt })).annotations()).toHaveLength(5000);
  });

  test("an .fdt file that is cut is read, and one that is missing or of another shape is refused", async () => {
    const cut = await openFiles({ "a.set": set(), "a.fdt": fdt.subarray(0, 805) });
    expect([await valuesOf(cut), codesOf(cut)]).toEqual([a.slice(0, 100), ["cut-file"]]);
    await expect(openFiles({ "a.set": set() })).rejects.toEqual(refusal("not-found", "old name.fdt"));
    for (const other of [a, [...a, ...a, ...a]]) {
      await expect(openFiles({ "a.set": set(), "a.fdt": float32(other) })).rejects.toEqual(
        refusal("corrupt", "2 channels"),
      );
    }
  });

  test("long epochs are laid end to end with a warning, and short ones are refused", async () => {
    const epochs = (count) => ({
      "a.set": set({
        pnts: numbers("", [1000 / count]),
        trials: numbers("", [count]),
        data: numbers("", interleave(a, b), [2, 1000 / count, count]),
      }),
    });
    const recording = await openFiles(epochs(2));
    expect([await valuesOf(recording, 1), codesOf(recording)]).toEqual([b, ["epochs"]]);
    await expect(openFiles(epochs(10))).rejects.toEqual(refusal("unsupported", "10 epochs of 1 s"));
  });
});

describe("LabChart", () => {
  // Three channels by two blocks, of which the second channel is slower and the third empty.
  const table = (name, values) => numbers(name, values, [3, 2]);
  const variables = [
    numbers("data", [...a.slice(0, 400), ...b.slice(0, 200), ...a.slice(400), ...b.slice(200, 500)]),
    table("datastart", [1, 401, -1, 601, 1201, -1]),
    table("dataend", [400, 600, -1, 1200, 1500, -1]),
    table("samplerate", [200, 100, 0, 200, 100, 0]),
    table("unittextmap", [1, 2, -1, 1, 2, -1]),
    rows("unittext", ["V", "mmHg"]),
    rows("titles", ["EEG", "Pressure", "Channel 3"]),
    numbers("blocktimes", [738_000.5, 738_000.5 + 5 / 86_400]),
    numbers("tickrate", [200, 200], [2, 1]),
    numbers("com", [-1, 1, 1, 2, 100, 50, 1, 1, 2, 1], [2, 5]),
    rows("comtext", ["incision", "on"]),
  ];

  test("each channel is put together from its blocks", async () => {
    const recording = await openFiles({ "a.mat": mat5.file(...variables) });
    expect(recording.channels).toMatchObject([
      { label: "EEG", kind: "eeg", sampleRate: 200 },
      { label: "Pressure", kind: "other", sampleRate: 100 },
    ]);
    expect(await valuesOf(recording)).toEqual(
      [...a.slice(0, 400), ...gap(600), ...a.slice(400)].map((volts) => volts * 1e6),
    );
    expect(await valuesOf(recording, 1)).toEqual([...b.slice(0, 200), ...gap(300), ...b.slice(200, 500)]);
    expect(await recording.annotations()).toMatchObject([
      { onset: 0.5, text: "on" },
      { onset: expect.closeTo(5.25, 3), text: "incision" },
    ]);
  });

  test("the simple export has its titles, units and times", async () => {
    const simple = [
      numbers("data_block1", interleave(a, b), [2, 1000]),
      numbers(
        "ticktimes_block1",
        a.map((_, i) => i / 200),
      ),
    ];
    const recording = await openFiles({
      "a.mat": mat5.file(...simple, rows("titles_block1", ["Head", "BP"]), rows("units_block1", ["mV", "mmHg"])),
    });
    expect([recording.duration, eegLabels(recording), await valuesOf(recording)]).toEqual([
      5,
      ["Head"],
      a.map((value) => 1000 * value),
    ]);
  });

  test("a 16-bit export is scaled", async () => {
    const scales = [table("scaleunits", [1e-6, 1, 0, 1e-6, 1, 0]), table("scaleoffset", [10, 0, 0, 10, 0, 0])];
    expect((await valuesOf(await openFiles({ "a.mat": mat5.file(...variables, ...scales) })))[0]).toBeCloseTo(
      a[0] + 10,
      9,
    );
  });
});

test("BIOPAC's interval gives the rate", async () => {
  const variables = [
    numbers("data", [...a, ...b], [1000, 2]),
    numbers("isi", [5]),
    text("isi_units", "ms"),
    numbers("start_sample", [0]),
  ];
  const recording = await openFiles({
    "a.mat": mat5.file(...variables, rows("labels", ["EEG - EEG100C", "ECG"]), rows("units", ["microV", "mV"])),
  });
  expect([recording.format, recording.duration, eegLabels(recording), recording.warnings]).toEqual([
    "BIOPAC",
    5,
    ["EEG - EEG100C"],
    [],
  ]);
  expect(await valuesOf(recording)).toEqual(a);
});

test("variables that may cut or scale the signal are named", async () => {
  const variables = [
    numbers("data", [...a, ...b]),
    numbers("fs", [100]),
    numbers("chan_start", [1, 1001]),
    numbers("gain", [0.5]),
  ];
  const recording = await openFiles({ "a.mat": mat5.file(...variables) }, { unit: "uV" });
  expect(recording.warnings).toEqual([refusal("unused-variables", "chan_start (1×2), gain (1×1)")]);
});

const WRITE = `
import os, h5py, mne, scipy.io as io
os.chdir(folder)
x = (np.array([a]) + np.arange(271)[:, None]).astype("f4")
places = dict(labels=[f"E{c}" for c in range(271)], **{k: [1.] * 271 for k in "theta radius X Y Z sph_theta sph_phi urchan".split()})
events = dict(type=["tone", "go"], latency=[101., 351.], duration=[0., 50.])
counts = dict(nbchan=271., pnts=1000., trials=1., srate=100., xmin=0., xmax=9.99)
records = lambda fields: np.rec.fromarrays([np.array(v, object) for v in fields.values()], names=list(fields))
fields = dict(counts, chanlocs=records(places), event=records(events))
io.savemat("flat.set", dict(fields, data=x), do_compression=True, appendmat=False)
io.savemat("beside.set", dict(EEG=dict(fields, data="beside.fdt")), appendmat=False)
x.T.tofile("beside.fdt")
for name, root, data, more in [("v73.set", "EEG/", x.T, {}), ("epochs.set", "", x.T.reshape(2, 500, 271), dict(pnts=500., trials=2.))]:
    with h5py.File(name, "w", userblock_size=512) as f:
        def put(path, value, **how):
            text = isinstance(value, str)
            made = f.create_dataset(path, data=np.array([[ord(c)] for c in value], "u2") if text else np.atleast_2d(value), **how)
            made.attrs["MATLAB_class"] = np.bytes_("char" if text else "double")
            return made.ref
        for key, value in dict(counts, **more).items(): put(root + key, value)
        put(root + "data", data, compression="gzip")
        for group, lists in dict(chanlocs=places, event=events).items():
            for key, values in lists.items():
                f.create_dataset(f"{root}{group}/{key}", data=[[put(f"#refs#/{group}{key}{i}", v)] for i, v in enumerate(values)], dtype=h5py.ref_dtype)
    open(name, "r+b").write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\\0\\2IM")
raw = mne.io.read_raw_eeglab("beside.set", verbose="error")
result = dict(label=raw.ch_names[200], samples=np.round(1e6 * raw.get_data([200])[0]).tolist(), onsets=raw.annotations.onset.tolist(), durations=raw.annotations.duration.tolist())`;

describeWith(["python"], "sets of 271 channels that SciPy and h5py wrote", () => {
  const folder = scratchFolder();
  let peer = {};
  beforeAll(() => {
    peer = python(WRITE, { folder, a });
  }, 120_000);

  test.each(["flat.set", "beside.set", "beside.fdt", "v73.set", "epochs.set"])(
    "%s reads as MNE reads the set",
    async (name) => {
      const recording = await openRecording(join(folder, name));
      const events = await recording.annotations();
      expect({
        label: recording.channels[200].label,
        samples: await valuesOf(recording, 200),
        onsets: events.map(({ onset }) => onset),
        durations: events.map(({ duration }) => duration),
      }).toEqual(peer);
      await recording.close();
    },
  );
});
