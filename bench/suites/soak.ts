// Whether a finished command always ends: `npm run bench -- soak`. SOAK_RUNS sets another number of runs.
import { createHash } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { forEachLimited } from "../../sdk/pool/in-flight.js";
import { runToEnd, TRAP } from "../../test/support/ending.js";
import { simulated, verdict } from "../command.js";
import { CLI, printFigure, QUICK, scratchFolder } from "../harness.js";

const RUNS = Number(process.env.SOAK_RUNS ?? (QUICK ? 20 : 10_000));
const TRAPPED_RUNS = QUICK ? 3 : 30;
/** Every tenth run writes a results folder, and so starts and stops a worker thread. */
const FOLDER_EVERY = 10;
const HUNG_AFTER_SECONDS = 30;
const TRAPPED_AFTER_SECONDS = 8;

const indices = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** A program that ends as Node would have it shows that the trap works on this version of Node. */
async function measureTrap(): Promise<void> {
  const programs = {
    "a bare program": ["--eval", 'console.log("EDF")'],
    "a program that collects last": ["--expose-gc", "--eval", 'console.log("EDF"); gc()'],
    "the command": [CLI, "info", simulated(60, 1)],
  };
  for (const [name, args] of Object.entries(programs)) {
    let hung = 0;
    await forEachLimited(indices(TRAPPED_RUNS), availableParallelism(), async () => {
      if ((await runToEnd([...TRAP, ...args], TRAPPED_AFTER_SECONDS, "EDF")).status === null) hung++;
    });
    printFigure(`set up to deadlock: ${name}`, `${hung} of ${TRAPPED_RUNS} hung`);
  }
}

async function soak(): Promise<void> {
  const recording = simulated(900, 1);
  const table = `${basename(recording, ".edf")}.csv`;
  const call = [CLI, "score", recording, "--measures", "depth"];
  const tables = new Set<string>();
  let hung = 0;
  await forEachLimited(indices(RUNS), availableParallelism(), async (index) => {
    const out = index % FOLDER_EVERY === 1 ? scratchFolder(`soak-${index}`) : undefined;
    const { status, stdout, stderr } = await runToEnd(out ? [...call, "--out", out] : call, HUNG_AFTER_SECONDS);
    if (status === null) hung++;
    else if (status !== 0) throw new Error(`Run ${index} ended with ${status}: ${stderr}`);
    else
      tables.add(
        createHash("sha256")
          .update(out ? readFileSync(join(out, table)) : stdout)
          .digest("hex"),
      );
    if (out) rmSync(out, { recursive: true });
  });
  if (tables.size !== 1) throw new Error(`The runs gave ${tables.size} different tables`);
  printFigure("score --measures depth, 15 min", `${hung} of ${RUNS} hung, ${verdict("none", hung === 0)}; one table`);
  if (hung > 0) process.exitCode = 1;
}

export async function run(): Promise<void> {
  await measureTrap();
  await soak();
}
