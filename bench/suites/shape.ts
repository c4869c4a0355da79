// Wave shape against the same steps in SciPy (bench/peers/wave_shape.py), which has no screening: hence --raw.
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { measureCommand, simulated } from "../command.js";
import { CLI, checkEqual, PYTHONS, printRatio, QUICK, scratchFolder, sdk, timePython, timeRuns } from "../harness.js";

const TARGET = 10;
const SCRIPT = fileURLToPath(new URL("../peers/wave_shape.py", import.meta.url));
/** `checkEqual` scales by the largest value, a count of about 1000 extrema, so this is about 1e-5. */
const TOLERANCE = 1e-8;

/** The numbers of the rows that the command prints, from `triangularity` on. */
function printedBy(args: string[]): number[] {
  const [, ...rows] = execFileSync(process.execPath, [CLI, "shape", "--raw", ...args], { encoding: "utf8" })
    .trim()
    .split("\n");
  return rows.flatMap((row) => row.split(",").slice(3, -1).map(Number));
}

async function compareSteps(): Promise<void> {
  const path = simulated(QUICK ? 400 : 3600, 1);
  const recording = await sdk.openRecording(path);
  const x = await recording.read(0);
  for (const reconstruct of [false, true]) {
    const work = `${recording.duration / 40} epochs${reconstruct ? ", with both reconstructions" : ""}`;
    const call = `long_table(x, 128, ${Number(reconstruct)})`;
    const peer = timePython(`from wave_shape import long_table\ndef run(): return ${call}`, { x });
    checkEqual(work, printedBy(reconstruct ? [path, "--reconstruct"] : [path]), peer.result, TOLERANCE);
    const ours = await timeRuns(() => sdk.shapeEpochs(recording, 0, { raw: true, reconstruct }), reconstruct ? 10 : 40);
    printRatio(`shapeEpochs: ${work}`, ours, "SciPy", peer.seconds, TARGET);
  }
  await recording.close();
}

/** Start-up, reading and printing count on both sides. */
async function compareCommands(): Promise<void> {
  const [count, seconds] = QUICK ? [2, 400] : [12, 10_800];
  const source = simulated(seconds, 1);
  const paths = Array.from({ length: count }, (_, copy) => join(scratchFolder("shape"), `${copy}.edf`));
  for (const path of paths) copyFileSync(source, path);
  const ours = printedBy(paths);
  let script = Infinity;
  for (const python of PYTHONS) {
    let printed = "";
    const run = (): void => {
      printed = execFileSync(python, [SCRIPT, ...paths], { encoding: "utf8" });
    };
    script = Math.min(script, await timeRuns(run, 1));
    checkEqual("the command", ours, printed.trim().split(/[,\n]/).map(Number), TOLERANCE);
  }
  const command = (...flags: string[]): Promise<number> =>
    timeRuns(() => measureCommand(["shape", ...paths, ...flags]), 2);
  const work = `the command, ${Number(((count * seconds) / 3600).toPrecision(2))} h`;
  printRatio(`${work}, raw, one thread`, await command("--raw", "--threads", "1"), "SciPy", script, TARGET);
  printRatio(`${work}, raw, ${availableParallelism()} threads`, await command("--raw"), "SciPy", script, TARGET);
  printRatio(`${work}, screened, ${availableParallelism()} threads`, await command(), "SciPy, unscreened", script);
}

export async function run(): Promise<void> {
  await compareSteps();
  await compareCommands();
}
