// Scoring many channels of a compressed MATLAB or NumPy file, against the same samples as EDF.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { freshFolder, measureCommand, simulated, verdict } from "../command.js";
import { duration, PYTHON, printFigure, QUICK, scratchFolder } from "../harness.js";

const CHANNELS = 40;
const SECONDS = QUICK ? 180 : 1800;
const MOST_TIMES_EDF = 3;
const MOST_MEGABYTES = 300;

/** Doubles with noise in their last bits, as filtering leaves them, which is the slowest case to inflate. */
const WRITE_ARRAYS = `
import sys, h5py, mne, numpy as np, scipy.io
raw = mne.io.read_raw(sys.argv[1], verbose="error")
eeg = 1e6 * raw.get_data()[:${CHANNELS}]
eeg += 1e-6 * np.random.default_rng(1).standard_normal(eeg.shape)
for layout, data in {"channels by samples": eeg, "samples by channels": np.ascontiguousarray(eeg.T)}.items():
    path = f"{sys.argv[2]}/{layout}"
    np.savez_compressed(f"{path}.npz", data=data, fs=raw.info["sfreq"])
    scipy.io.savemat(f"{path}, v7.mat", {"data": data, "fs": raw.info["sfreq"]}, do_compression=True)
    with h5py.File(f"{path}, v7.3.mat", "w", userblock_size=512) as file:
        chunks = tuple(min(length, 8192 // ${CHANNELS}) for length in data.T.shape)
        file.create_dataset("data", data=data.T, chunks=chunks, compression=3)
        file["fs"] = [[raw.info["sfreq"]]]
    with open(f"{path}, v7.3.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\\0\\2IM")`;

const score = (path: string) =>
  measureCommand(["score", path, "--unit", "uV", "--threads", "1", "--out", freshFolder("arrays-out")]);

export function run(): void {
  const edf = simulated(SECONDS, CHANNELS);
  const folder = scratchFolder("arrays");
  execFileSync(PYTHON, ["-c", WRITE_ARRAYS, edf, folder]);
  const plain = score(edf).seconds;
  for (const name of readdirSync(folder)) {
    const { seconds, megabytes } = score(join(folder, name));
    printFigure(
      `${CHANNELS} channels: ${name}`,
      `${duration(seconds)}; EDF ${duration(plain)}; ${(seconds / plain).toFixed(2)} times as long, ` +
        `${verdict(`${MOST_TIMES_EDF}×`, seconds <= MOST_TIMES_EDF * plain)}; ${megabytes.toFixed(0)} MB, ` +
        verdict(`${MOST_MEGABYTES} MB`, megabytes < MOST_MEGABYTES),
    );
  }
}
