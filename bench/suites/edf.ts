// Opening an EDF file and reading all of it as µV, against MNE. Both read from the page cache.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createEdfWriter } from "../../sdk/formats/edf/write.js";
import { noise } from "../../test/support/signals.js";
import { checkEqual, printRatio, QUICK, scratchFolder, timePython, timeRuns } from "../harness.js";
import { readAll, STRIDE } from "../read-all.js";

const TARGET = 3;

const CASES = [
  { name: "1 channel, 128 Hz, 4 h", channels: 1, sampleRate: 128, seconds: 14_400, bits: 16 },
  { name: "4 channels, 178 Hz, 2 h", channels: 4, sampleRate: 178, seconds: 7200, bits: 16 },
  { name: "32 channels, 256 Hz, 30 min", channels: 32, sampleRate: 256, seconds: 1800, bits: 16 },
  { name: "BDF, 8 channels, 1024 Hz, 20 min", channels: 8, sampleRate: 1024, seconds: 1200, bits: 24 },
] as const;

function writeCase({ channels, sampleRate, seconds, bits }: (typeof CASES)[number]): string {
  const records = QUICK ? seconds / 20 : seconds;
  const plans = Array.from({ length: channels }, (_, c) => ({
    label: `EEG ${c}`,
    unit: "uV",
    sampleRate,
    range: [-1, 1] as const,
  }));
  const writer = createEdfWriter({ channels: plans, records, bits });
  const path = join(scratchFolder("edf"), bits === 16 ? "case.edf" : "case.bdf");
  writeFileSync(
    path,
    Buffer.concat([writer.header, writer.encode(plans.map((_, c) => noise(records * sampleRate, c + 1)))]),
  );
  return path;
}

export async function run(): Promise<void> {
  for (const one of CASES) {
    const path = writeCase(one);
    const peer = timePython(`
import mne
def run(): return mne.io.read_raw(${JSON.stringify(path)}, verbose="error").get_data()[:, ::${STRIDE}] * 1e6`);
    checkEqual(one.name, await readAll(path), peer.result, 1e-9);
    printRatio(`Read EDF: ${one.name}`, await timeRuns(() => readAll(path), 7), "MNE", peer.seconds, TARGET);
  }
}
