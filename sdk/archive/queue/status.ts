import { EegDepthError, type ErrorCode } from "../../errors/error.js";
import { ResultsRecords, recordFile } from "../../results/records.js";
import { compareText } from "../../results/text.js";
import { inBatches } from "../../store/batches.js";
import type { QueueAddress } from "./address.js";
import { type JobData, withQueue } from "./connection.js";
import { countWorkers } from "./presence.js";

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
  /** Heard from in the last few seconds. */
  workers: number;
  /** With `out`: the recordings of that results folder. */
  recordings?: FolderStatus;
}

async function folderStatus(out: string): Promise<FolderStatus> {
  const folder = new ResultsRecords(out);
  const run = await folder.latestRun();
  if (!run) throw new EegDepthError("not-found", `${out} is not a results folder: nothing has been submitted to it.`);
  const pending = new Set((await folder.all("queued")).map(({ name }) => name));
  const finished = (await folder.all("results")).filter(({ name }) => !pending.has(name));
  const failed = finished.flatMap(({ path, failed }) =>
    failed ? [{ input: path, code: failed.code, message: failed.message }] : [],
  );
  const failures = [...run.problems, ...failed].sort((a, b) => compareText(a.input, b.input));
  return { scored: finished.length - failed.length, pending: pending.size, failures };
}

/** Counts a queue's jobs and workers. With `out`, it also names that folder's failures, which Redis is never told. */
export function queueStatus(options: QueueAddress & { out?: string }): Promise<QueueStatus> {
  return withQueue(options, false, async (connection) => {
    const counts = await connection.queue.getJobCounts("waiting", "delayed", "active", "completed", "failed");
    const { waiting, delayed, active, completed, failed } = counts;
    const status = { waiting: waiting + delayed, active, completed, failed, workers: await countWorkers(connection) };
    return options.out === undefined ? status : { ...status, recordings: await folderStatus(options.out) };
  });
}

async function removeRecord({ out, key }: JobData): Promise<void> {
  const records = new ResultsRecords(out);
  await records.store.remove(records.pathOf(recordFile("queued", key)));
}

/** Withdraws the jobs that are waiting, and returns their number. Results are left as they are. */
export function clearQueue(address: QueueAddress): Promise<number> {
  return withQueue(address, false, async ({ queue }) => {
    const jobs = await queue.getJobs(["waiting", "delayed"]);
    await queue.drain(true);
    // A folder may be gone, which is the usual reason to clear, and a job may have lost its data.
    await inBatches(jobs, (job) => removeRecord(job?.data).catch(() => {}));
    return jobs.length;
  });
}
