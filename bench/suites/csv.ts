// Opening a numeric CSV file and reading all of it, against pandas' C parser. Both read from the page cache.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { noise } from "../../test/support/signals.js";
import { checkEqual, printRatio, QUICK, scratchFolder, timePython, timeRuns } from "../harness.js";
import { readAll, STRIDE } from "../read-all.js";

const TARGET = 1;
const RATE = 128;

const CASES = [
  { name: "1 column of integers, 4 h", channels: 1, seconds: 14_400, timed: false, decimals: 0 },
  { name: "time and 2 channels, 2 h", channels: 2, seconds: 7200, timed: true, decimals: 3 },
  { name: "time and 4 channels, 17 digits, 30 min", channels: 4, seconds: 1800, timed: true, decimals: 15 },
  { name: "time and 32 channels, 15 min", channels: 32, seconds: 900, timed: true, decimals: 2 },
] as const;

function writeCase({ channels, seconds, timed, decimals }: (typeof CASES)[number]): string {
  const count = (QUICK ? seconds / 20 : seconds) * RATE;
  const signals = Array.from({ length: channels }, (_, c) => noise(count, c + 1));
  const lines = [[...(timed ? ["time"] : []), ...signals.map((_, c) => `EEG ${c} (uV)`)].join()];
  for (let i = 0; i < count; i++) {
    lines.push((timed ? `${i / RATE},` : "") + signals.map((signal) => (200 * signal[i]).toFixed(decimals)).join());
  }
  const path = join(scratchFolder("csv"), "case.csv");
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

export async function run(): Promise<void> {
  for (const one of CASES) {
    const path = writeCase(one);
    // pandas is told the type and spared its search for missing values, and its default parser may be off by a bit.
    const peer = timePython(`
import pandas as pd
def run():
    table = pd.read_csv(${JSON.stringify(path)}, dtype=np.float64, na_filter=False)
    return table.iloc[::${STRIDE}, ${one.timed ? 1 : 0}:].to_numpy().T`);
    const ours = () => readAll(path, { sampleRate: RATE });
    checkEqual(one.name, await ours(), peer.result, 1e-12);
    printRatio(`Read CSV: ${one.name}`, await timeRuns(ours, 7), "pandas", peer.seconds, TARGET);
  }
}
