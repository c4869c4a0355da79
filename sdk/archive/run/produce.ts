// Drives the tasks that turn one recording into unfinished files.

import { rmSync } from "node:fs";
import type { EegDepthError } from "../../errors/error.js";
import type { OnProgress } from "../../pool/jobs.js";
import { executorFor } from "../../pool/node.js";
import { type NodePoolOptions, threadCount } from "../../pool/piscina.js";
import { endsTheRun } from "../../pool/pool.js";
import { Scheduler } from "../../pool/scheduler.js";
import { runShares } from "../../pool/shares.js";
import { isStoreFailure } from "../../store/failures.js";
import type { ArchiveTasks, Made, WriteTask } from "../tasks/tasks.js";
import { partPath } from "../tasks/write-outputs.js";

export type ArchiveScheduler = Scheduler<ArchiveTasks>;

/** No one is watching, so a recording that hangs must not hold a thread all night. */
const DEFAULT_TIME_LIMIT = 3600;

/** Whether every other recording would fail too: an abort, a full disk, a bucket that is away, a lost lease. */
export const stopsTheRun = (error: EegDepthError): boolean =>
  endsTheRun(error) || isStoreFailure(error) || error.code === "locked";

export function archiveScheduler(options: NodePoolOptions): ArchiveScheduler {
  const executor = executorFor(
    options,
    async () => (await import("../tasks/tasks.js")).archiveTasks,
    "worker-archive.js",
  );
  return new Scheduler(executor, options.timeLimit ?? (threadCount(options) > 0 ? DEFAULT_TIME_LIMIT : undefined));
}

/** Turns one recording into unfinished files, by one way or another. */
export type Produce = (task: WriteTask) => Promise<Made>;

export async function produce(
  scheduler: ArchiveScheduler,
  task: WriteTask,
  shares: number,
  signal?: AbortSignal,
  onProgress?: OnProgress,
): Promise<Made> {
  const first = await scheduler.run("writeOrShare", { ...task, shares }, signal, onProgress);
  if (!("shares" in first)) return first;
  try {
    const parts = await runShares(first.shares, onProgress, (share, onShareProgress) =>
      scheduler.run("writeShare", { ...task, share }, signal, onShareProgress),
    );
    return await scheduler.run("finish", { ...task, identified: first.identified, parts }, signal);
  } finally {
    for (let index = 1; index < first.shares; index++) rmSync(partPath(task.destination, index), { force: true });
  }
}
