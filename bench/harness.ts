import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import Benchmark from "benchmark";
import { dataPath } from "../tools/data-folder.js";

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const PYTHON = process.env.EEG_DEPTH_PYTHON ?? "/usr/bin/python3";
/** Interpreters with other versions of the peers, listed like a PATH. A peer counts in its fastest version. */
export const PYTHONS = process.env.EEG_DEPTH_PYTHONS?.split(delimiter).filter(Boolean) ?? [PYTHON];
export const CLI = fromHere("../dist/cli.js");
export const SHARED_DATA = dataPath();
/** Short runs on small inputs: they show that a suite works, and their figures mean little. */
export const QUICK = process.argv.includes("--quick");

/** The built package, as users get it. */
export const sdk: typeof import("../sdk/entries/node.js") = await import(
  new URL("../dist/index.js", import.meta.url).href
);

const scratchRoot = mkdtempSync(join(tmpdir(), "eeg-depth-bench-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

export function scratchFolder(name: string): string {
  const folder = join(scratchRoot, name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Both sides take samples of about this length, for about so long. */
const SAMPLE_SECONDS = 0.005;
const TIMED_SECONDS = QUICK ? 0.05 : 0.4;
const TURNS = QUICK ? 1 : 5;

/** Seconds a call: the fastest sample, as for the peers. */
export function time(work: () => unknown): number {
  const run = new Benchmark(work, { minTime: SAMPLE_SECONDS, maxTime: TIMED_SECONDS, minSamples: 3 }).run();
  if (run.error) throw run.error;
  return Math.min(...run.stats.sample);
}

/** Seconds a call, over one sample. */
function sample(work: () => unknown): number {
  const start = performance.now();
  let calls = 0;
  do {
    for (const end = calls + 1 + (calls >> 2); calls < end; calls++) work();
  } while (performance.now() - start < 1000 * SAMPLE_SECONDS);
  return (performance.now() - start) / 1000 / calls;
}

/** Seconds a call of each piece of work. They take turns, so that a busy spell of the machine spoils none alone. */
export function timeInTurns(works: (() => unknown)[], turns = TURNS): number[] {
  const best = works.map(() => Infinity);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, work] of works.entries()) {
      const end = performance.now() + (1000 * TIMED_SECONDS) / turns;
      do best[i] = Math.min(best[i], sample(work));
      while (performance.now() < end);
    }
  }
  return best;
}

/** Seconds for the fastest of a few runs, for work that is long or asynchronous. */
export async function timeRuns(work: () => unknown, runs = 3): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < (QUICK ? 1 : runs); run++) {
    const start = performance.now();
    await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

export interface PeerRun {
  seconds: number;
  /** What `run()` returned, flattened. */
  result: number[];
}

type Inputs = Record<string, Float32Array | Float64Array>;

const TIME_PEERS = `
import json, sys, timeit, numpy as np
sys.path.insert(0, ${JSON.stringify(fromHere("peers"))})
def prepare(code, inputs):
    names = {"np": np, **{name: np.fromfile(*file) for name, file in inputs.items()}}
    try:
        exec(code, names)
    except ModuleNotFoundError:
        return None
    return names["run"]
def fastest(run):
    timer = timeit.Timer(run)
    samples = [timer.timeit(1)]
    calls = max(1, round(${SAMPLE_SECONDS} / samples[0]))
    while sum(samples) * calls < ${TIMED_SECONDS / TURNS}:
        samples.append(timer.timeit(calls) / calls)
    return min(samples)
def flat(result):
    return np.concatenate([np.ravel(part) for part in (result if isinstance(result, list) else [result])])
runs = [prepare(*job) for job in json.load(sys.stdin)]
results = [flat(run()) if run else [] for run in runs]
best = np.min([[fastest(run) if run else np.inf for run in runs] for turn in range(${TURNS})], 0)
for seconds, result in zip(best, results):
    sys.stdout.buffer.write(np.concatenate([[seconds, len(result)], result]).tobytes())`;

/**
 * Times the `run()` that each piece of code defines, in the fastest interpreter. NumPy is `np`, modules of bench/peers
 * import, and each input is an array. A peer that no interpreter has installed gives `undefined`.
 */
export function timePythons(peers: [code: string, inputs: Inputs][]): (PeerRun | undefined)[] {
  const jobs = peers.map(([code, inputs], job) => {
    const files = Object.entries(inputs).map(([name, values]) => {
      const path = join(scratchFolder("inputs"), `${job}-${name}`);
      writeFileSync(path, values);
      return [name, [path, `f${values.BYTES_PER_ELEMENT}`]];
    });
    return [code, Object.fromEntries(files)];
  });
  const best: (PeerRun | undefined)[] = peers.map(() => undefined);
  for (const python of PYTHONS) {
    const output = execFileSync(python, ["-c", TIME_PEERS], {
      input: JSON.stringify(jobs),
      maxBuffer: 1 << 30,
      stdio: "pipe",
    });
    let values = new Float64Array(new Uint8Array(output).buffer);
    for (const job of peers.keys()) {
      const [seconds, length] = values;
      if (seconds < (best[job]?.seconds ?? Infinity))
        best[job] = { seconds, result: Array.from(values.subarray(2, 2 + length)) };
      values = values.subarray(2 + length);
    }
  }
  return best;
}

/** The same for one peer, which must be installed. */
export function timePython(code: string, inputs: Inputs = {}): PeerRun {
  const [run] = timePythons([[code, inputs]]);
  if (!run) throw new Error(`A module is missing from ${PYTHONS.join(" and ")} for: ${code}`);
  return run;
}

/** A ratio means nothing unless both sides did the same work. `tolerance` is relative to the largest value. */
export function checkEqual(what: string, ours: ArrayLike<number>, theirs: ArrayLike<number>, tolerance: number): void {
  if (ours.length !== theirs.length) throw new Error(`${what}: ${ours.length} values against ${theirs.length}`);
  const scale = Array.from(theirs).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  for (let i = 0; i < ours.length; i++) {
    if (!Object.is(ours[i], theirs[i]) && !(Math.abs(ours[i] - theirs[i]) <= tolerance * scale)) {
      throw new Error(`${what}: value ${i} is ${ours[i]} here and ${theirs[i]} in the peer`);
    }
  }
}

export function duration(seconds: number): string {
  const [factor, unit] = seconds < 1e-3 ? [1e6, "µs"] : seconds < 1 ? [1e3, "ms"] : [1, "s"];
  return `${Number((seconds * factor).toPrecision(3))} ${unit}`;
}

/** Prints our time beside a peer's, and whether the ratio meets its target. */
export function printRatio(work: string, ours: number, peer: string, theirs: number, target?: number): void {
  const ratio = theirs / ours;
  const verdict = target === undefined ? "" : `, target ${target}× ${ratio >= target ? "met" : "MISSED"}`;
  printFigure(work, `${duration(ours)}; ${peer} ${duration(theirs)}; ${Number(ratio.toPrecision(3))}×${verdict}`);
}

export function printFigure(work: string, figure: string): void {
  console.log(`  ${work.padEnd(52)} ${figure}`);
}
