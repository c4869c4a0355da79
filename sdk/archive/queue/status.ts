import { rmSync } from "node:fs";
import { EegDepthError, type ErrorCode } from "../../errors/error.js";
import { attempt, compareText } from "../files.js";
import { ResultsRecords } from "../folder/records.js";
import { type QueueAddress, withQueue } from "./connection.js";

export interface FolderStatus {
  scored: number;
  /** Submitted and not finished. If no job is waiting or active for them, submit again. */
  pending: number;
  failures: { input: string; code: ErrorCode; message: string }[];
}

/** Counts of jobs. Those that are finished are forgotten after a week, or beyond the latest 100,000. */
export interface QueueStatus {
  waiting: number;
  active: number;
  completed: number;
  failed: number;
  /** Connected now. */
  workers: number;
  /** With `out`: the recordings of that results folder. */
  recordings?: FolderStatus;
}

function folderStatus(out: string): FolderStatus {
  const folder = new ResultsRecords(out);
  const run = folder.latestRun();
  if (!run) throw new EegDepthError("not-found", `${out} is not a results folder: nothing has been submitted to it.`);
  const pending = new Set(folder.all("queued").map(({ name }) => name));
  const finished = folder.all("results").filter(({ name }) => !pending.has(name));
  const failed = finished.flatMap(({ path, failed }) =>
    failed ? [{ input: path, code: failed.code, message: failed.message }] : [],
  );
  const failures = [...run.problems, ...failed].sort((a, b) => compareText(a.input, b.input));
  return { scored: finished.length - failed.length, pending: pending.size, failures };
}

/** Counts a queue's jobs and workers. With `out`, it also names that folder's failures, which Redis is never told. */
export function queueStatus(options: QueueAddress & { out?: string }): Promise<QueueStatus> {
  return withQueue(options, false, async ({ queue }) => {
    const counts = await queue.getJobCounts("waiting", "delayed", "active", "completed", "failed");
    const { waiting, delayed, active, completed, failed } = counts;
    const status = { waiting: waiting + delayed, active, completed, failed, workers: await queue.getWorkersCount() };
    return options.out === undefined ? status : { ...status, recordings: folderStatus(options.out) };
  });
}

/** Withdraws the jobs that are waiting, and returns their number. Results are left as they are. */
export function clearQueue(address: QueueAddress): Promise<number> {
  return withQueue(address, false, async ({ queue }) => {
    const jobs = await queue.getJobs(["waiting", "delayed"]);
    await queue.drain(true);
    // A folder may be gone, which is the usual reason to clear.
    for (const { data } of jobs) attempt(() => rmSync(new ResultsRecords(data.out).recordPath("queued", data.key)));
    return jobs.length;
  });
}
