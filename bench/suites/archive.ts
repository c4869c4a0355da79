// What an archive costs: growth with the number of recordings, memory, resuming, the queue, and a projection.

import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { hasRedis, startRedis } from "../../test/support/redis.js";
import { archiveOf } from "../archives.js";
import { freshFolder, measureCommand, simulated, type Usage, verdict } from "../command.js";
import { OTHER_COMMIT, otherCommand } from "../commit.js";
import { CLI, duration, printFigure, printRatio, QUICK, SHARED_DATA, scratchFolder } from "../harness.js";

const SCALE = QUICK ? 0.02 : 1;
const THREADS = ["--threads", "2"];
const MOST_MEGABYTES = 400;
const LONGEST_RESUME = 5;
const SHORT_FILES_TARGET = 1.5;
/** One operation of the projection: two channels, three hours. */
const OPERATION_HOURS = 2 * 3;

interface Manifest {
  scored: number;
  recordings: { duration: number; channels: string[]; outputs: string[] }[];
}

const manifestText = (out: string): string => readFileSync(join(out, "manifest.json"), "utf8");

const scoreInto = (out: string, input: string): Usage => measureCommand(["score", input, "--out", out, ...THREADS]);

/** Scores two archives, one ten times the other, and returns the larger one with its results. */
function measureGrowth(counts: number[], seconds: number, channels: number): { input: string; out: string } {
  const recording = simulated(seconds, channels);
  const runs = counts.map((fullCount) => {
    const count = fullCount * SCALE;
    const input = archiveOf(count, recording);
    const out = freshFolder("results");
    const usage = scoreInto(out, input);
    if (JSON.parse(manifestText(out)).scored !== count) throw new Error(`Not all of ${count} recordings were scored`);
    const memory = `${usage.megabytes.toFixed(0)} MB, ${verdict(`${MOST_MEGABYTES} MB`, usage.megabytes < MOST_MEGABYTES)}`;
    const each = usage.seconds / count;
    printFigure(
      `${count} recordings of ${seconds} s, ${channels} × EEG`,
      `${duration(usage.seconds)}, ${duration(each)} each; ${memory}`,
    );
    return { input, out, each };
  });
  printFigure(
    "  time a recording, larger over smaller",
    `${(runs[1].each / runs[0].each).toFixed(2)}×; linear is 1 or less`,
  );
  return runs[1];
}

/** The two builds take turns, so that a slow spell of the machine meets both. Only this one flushes its files. */
function compareShortFiles(): void {
  const count = 1000 * SCALE;
  const input = archiveOf(count, simulated(60, 1));
  const commands = [CLI, otherCommand()];
  const fastest = (more: string[]): number[] => {
    const best = [Infinity, Infinity];
    for (let turn = 0; turn < 2 * (QUICK ? 1 : 3); turn++) {
      const call = ["score", input, "--out", freshFolder("results"), ...THREADS, ...more];
      best[turn % 2] = Math.min(best[turn % 2], measureCommand(call, commands[turn % 2]).seconds);
    }
    return best;
  };
  const [ours, theirs] = fastest([]);
  printRatio(`${count} recordings of 60 s, 1 × EEG`, ours, OTHER_COMMIT, theirs, SHORT_FILES_TARGET);
  const [ourOverhead, theirOverhead] = fastest(["--raw", "--measures", "bsr"]);
  printRatio(
    "  overhead a file: the same with raw bsr alone",
    ourOverhead / count,
    OTHER_COMMIT,
    theirOverhead / count,
  );
}

function measureResume({ input, out }: { input: string; out: string }): void {
  const { seconds, megabytes, stderr } = scoreInto(out, input);
  if (!stderr.includes("Scored 0 recordings")) throw new Error(`The resumed run did work: ${stderr}`);
  printFigure(
    "  resuming the finished run",
    `${duration(seconds)}, ${verdict(`${LONGEST_RESUME} s`, seconds < LONGEST_RESUME)}; ${megabytes.toFixed(0)} MB`,
  );
}

/** The core-seconds a job that submitting and working use beyond a local run. Redis's own are not counted. */
async function measureQueue(): Promise<number> {
  const count = 2000 * SCALE;
  const input = archiveOf(count, simulated(60, 1));
  const localOut = freshFolder("results");
  const queueOut = freshFolder("queued");
  const local = scoreInto(localOut, input);
  const server = await startRedis(scratchFolder("redis"));
  try {
    const submit = measureCommand(["queue", "submit", input, "--out", queueOut, "--redis", server.url]);
    const work = measureCommand(["queue", "work", "--until-empty", "--quiet", "--redis", server.url, ...THREADS]);
    if (manifestText(queueOut) !== manifestText(localOut)) throw new Error("The queue's manifest is not the local one");
    const extra = (key: "seconds" | "coreSeconds"): number => (submit[key] + work[key] - local[key]) / count;
    printFigure(
      `queue's overhead a job, over ${count} jobs`,
      `${duration(extra("seconds"))} elapsed, ${duration(extra("coreSeconds"))} of a core`,
    );
    return extra("coreSeconds");
  } finally {
    await server.kill();
  }
}

/** For an hour of one channel: core-seconds and bytes of results. Real surgeries are used where they are present. */
function measureHour(): { coreSeconds: number; bytes: number } {
  const surgeries = join(SHARED_DATA, "surgeries");
  const isReal = existsSync(surgeries) && !QUICK;
  const out = freshFolder("results");
  const usage = scoreInto(out, isReal ? surgeries : archiveOf(QUICK ? 2 : 12, simulated(10_800, 1)));
  const { recordings }: Manifest = JSON.parse(manifestText(out));
  const hours = recordings.reduce((sum, one) => sum + (one.duration * one.channels.length) / 3600, 0);
  const bytes = recordings
    .flatMap(({ outputs }) => outputs)
    .reduce((sum, file) => sum + statSync(join(out, file)).size, 0);
  const hour = { coreSeconds: usage.coreSeconds / hours, bytes: bytes / hours };
  printFigure(
    `an hour of one channel, over ${hours.toFixed(0)} ${isReal ? "real" : "synthetic"} hours`,
    `${hour.coreSeconds.toPrecision(3)} core-seconds, ${(hour.bytes / 1e6).toPrecision(2)} MB of CSV`,
  );
  return hour;
}

export async function run(): Promise<void> {
  compareShortFiles();
  measureGrowth([100, 1000], 300, 2);
  measureResume(measureGrowth([1000, 10_000], 60, 1));
  const overhead = hasRedis() ? await measureQueue() : undefined;
  if (overhead === undefined) printFigure("queue's overhead a job", "not measured: no redis-server");
  const hour = measureHour();
  for (const operations of [6000, 1_000_000]) {
    const coreHours = (operations * (OPERATION_HOURS * hour.coreSeconds + (overhead ?? 0))) / 3600;
    const gigabytes = (operations * OPERATION_HOURS * hour.bytes) / 1e9;
    printFigure(
      `projection: ${operations} operations, 2 × EEG, 3 h`,
      `${coreHours.toPrecision(3)} core-hours, ${gigabytes.toFixed(0)} GB of CSV`,
    );
  }
}
