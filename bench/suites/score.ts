// The whole command, files to files and start-up included, against bench/peers/score.py.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { rowsClearOfFlatStretches } from "../../test/support/flat-stretches.js";
import { freshFolder, longRecordings, measureCommand, SCRIPT_MEASURES } from "../command.js";
import { PYTHONS, printFigure, printRatio, sdk, timeRuns } from "../harness.js";

const SCRIPT = fileURLToPath(new URL("../peers/score.py", import.meta.url));
/** Rounding may put a sample on the other side of a bin's edge, or move a spectral edge by a bin in a rare cell. */
const TOLERANCE = 1e-3;
const STRAYS = 1e-4;
const COPIES = 4;
/** The script's approximate entropy takes minutes for every ten hours, so it is timed on one recording in so many. */
const SAMPLED = 5;

/** A longer run, in which starting and warming each thread count for less. */
function copiesOf(paths: string[]): string[] {
  const folder = freshFolder("copies");
  for (let copy = 0; copy < COPIES; copy++) {
    for (const path of paths) copyFileSync(path, join(folder, `${copy}-${basename(path)}`));
  }
  return [folder];
}

function readColumns(folder: string, recording: string): Map<string, number[]> {
  const text = readFileSync(join(folder, `${basename(recording, ".edf")}.csv`), "utf8");
  const [names, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return new Map(names.map((name, i) => [name, rows.map((row) => Number.parseFloat(row[i]))]));
}

/** Returns the seconds of EEG. */
async function checkTables(paths: string[], ours: string, theirs: string): Promise<number> {
  let seconds = 0;
  let cells = 0;
  let strays = 0;
  for (const path of paths) {
    const recording = await sdk.openRecording(path);
    const clear = rowsClearOfFlatStretches(await recording.read(0), recording.channels[0].sampleRate);
    await recording.close();
    seconds += clear.length;
    const actual = readColumns(ours, path);
    for (const [name, expected] of readColumns(theirs, path)) {
      const values = actual.get(name) ?? [];
      for (const [row, value] of expected.entries()) {
        if (!clear[row]) continue;
        cells++;
        if (!Object.is(values[row], value) && !(Math.abs(values[row] - value) <= TOLERANCE * (1 + Math.abs(value))))
          strays++;
      }
    }
  }
  const finding = `${strays} of ${cells} cells differ by more than ${TOLERANCE}`;
  if (!(strays < STRAYS * cells)) throw new Error(`The script's results are not ours: ${finding}`);
  printFigure("raw scores beside the script's", finding);
  return seconds;
}

export async function run(): Promise<void> {
  const { paths, name } = longRecordings();
  const ours = freshFolder("ours");
  const theirs = freshFolder("theirs");
  const command = (threads: number, flags: string[], runs = 5, inputs = paths): Promise<number> => {
    const score = (): unknown =>
      measureCommand(["score", ...inputs, "--out", freshFolder("ours"), "--threads", `${threads}`, ...flags]);
    return timeRuns(score, runs);
  };
  const script = (python: string, flags: string[], runs: number, inputs = paths): Promise<number> =>
    timeRuns(() => execFileSync(python, ["-B", SCRIPT, ...flags, theirs, ...inputs]), runs);

  const withoutTimes: number[] = [];
  for (const python of PYTHONS) withoutTimes.push(await script(python, ["--without-approx-entropy"], 3));
  const scriptWithout = Math.min(...withoutTimes);
  const cheap = ["--measures", SCRIPT_MEASURES];
  const cheapRaw = await command(1, [...cheap, "--raw"]);
  const withNumba = PYTHONS.find((python) => spawnSync(python, ["-c", "import numba"]).status === 0);
  printRatio(`${name}, without approx_entropy, raw`, cheapRaw, "Python", scriptWithout, 6);

  const oneThread = await command(1, [], 3);
  printRatio("default columns, two threads", await command(2, [], 3), "one thread", oneThread, 1.7);
  await command(1, ["--raw"], 1);
  const seconds = await checkTables(paths, ours, theirs);
  printFigure("one thread, times real time", (seconds / oneThread).toFixed(0));
  const sample = paths.filter((_, index) => index % SAMPLED === 0);
  const sampleTime = await script(PYTHONS[0], [], 1, sample);
  const scriptWith = (sampleTime * seconds) / (await checkTables(sample, ours, theirs));
  printRatio("default columns, one thread", oneThread, "Python", scriptWith, 110);
  if (withNumba) {
    printRatio("default columns, one thread", oneThread, "numba", await script(withNumba, ["--numba"], 1), 15);
    await checkTables(paths, ours, theirs);
  } else printFigure("against numba", "skipped: no interpreter of EEG_DEPTH_PYTHONS has it");

  const many = copiesOf(paths);
  const alone = await command(1, [], 1, many);
  printRatio(`two threads, ${COPIES} times the recordings`, await command(2, [], 1, many), "one thread", alone, 1.7);
}
