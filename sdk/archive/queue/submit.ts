import { throwIfAborted } from "../../errors/abort.js";
import type { Warning } from "../../errors/error.js";
import { keyOf } from "../../results/records.js";
import { shortHash } from "../../results/text.js";
import { inBatches } from "../../store/batches.js";
import { writeOverviews } from "../folder/manifest.js";
import { ResultsFolder } from "../folder/results-folder.js";
import type { ArchiveOptions, ArchiveResult } from "../options.js";
import { type Planned, plan } from "../run/plan.js";
import type { RunSpec } from "../run/spec.js";
import { Tally } from "../run/tally.js";
import { prepare } from "../score-archive.js";
import { checkAddress, type QueueAddress } from "./address.js";
import { type Connection, type JobData, withQueue } from "./connection.js";

export interface SubmitOptions
  extends QueueAddress,
    Omit<ArchiveOptions, "threads" | "timeLimit" | "memoryLimit" | "workerFile" | "onProgress" | "onWarning"> {}

export interface Submission extends Omit<ArchiveResult, "scored"> {
  /** Recordings that are now in the queue, those that were already waiting included. */
  queued: number;
}

const JOBS_AT_ONCE = 500;
/** Finished jobs are kept only to be counted. */
const KEPT = { age: 7 * 24 * 3600, count: 100_000 };

const deduplicationId = (job: JobData): string => shortHash(JSON.stringify(job));

/** Returns the id of each job, or of the equal job that Redis takes to be there already. */
async function addJobs({ queue }: Connection, jobs: readonly JobData[], signal?: AbortSignal): Promise<string[]> {
  const ids: string[] = [];
  for (let first = 0; first < jobs.length; first += JOBS_AT_ONCE) {
    throwIfAborted(signal);
    const some = jobs.slice(first, first + JOBS_AT_ONCE).map((data) => ({
      name: "score",
      data,
      opts: { deduplication: { id: deduplicationId(data) }, removeOnComplete: KEPT, removeOnFail: KEPT },
    }));
    for (const { id } of await queue.addBulk(some)) ids.push(String(id));
  }
  return ids;
}

/** A Redis that has lost some of its keys may remember a job that no worker will ever get. Such a job is replaced. */
async function enqueue(
  connection: Connection,
  folder: ResultsFolder,
  jobs: readonly JobData[],
  signal?: AbortSignal,
): Promise<void> {
  const { queue } = connection;
  const ids = await addJobs(connection, jobs, signal);
  const living = new Set(await queue.getRanges(["waiting", "active", "delayed"], 0, -1));
  const gone = jobs.filter((_, index) => !living.has(ids[index]));
  // One that a worker has finished meanwhile has no record any more.
  const records = await inBatches(gone, ({ key }) => folder.get("queued", key));
  const lost = gone.filter((_, index) => records[index]);
  await inBatches(lost, (job) => queue.removeDeduplicationKey(deduplicationId(job)));
  await addJobs(connection, lost, signal);
}

/** Leaves a record in the folder for each recording that is still to do, and returns the jobs that point to them. */
async function recordQueued(folder: ResultsFolder, pending: readonly Planned[], spec: RunSpec): Promise<JobData[]> {
  const bytes = pending.reduce((sum, { size }) => sum + size, 0);
  const { id, provenanceId, format, report } = spec;
  await inBatches(pending, ({ size, ...entry }) => {
    const queued = { ...entry, order: id, recipe: provenanceId, format, report, weight: size / bytes || 0 };
    return folder.put("queued", keyOf(entry.name), queued);
  });
  // Recordings queued earlier get jobs too: one whose job was lost would hold back the manifest for ever.
  const keys = new Set([...pending.map(({ name }) => keyOf(name)), ...(await folder.keys("queued"))]);
  return [...keys].map((key) => ({ out: folder.path, key, order: id }));
}

async function serverWarnings({ client }: Connection): Promise<Warning[]> {
  const info = await client.info().catch(() => "");
  if (!/maxmemory_policy:(?!noeviction)/.test(info)) return [];
  return [{ code: "redis-evicts", message: "This Redis may drop jobs: set its maxmemory-policy to noeviction." }];
}

/**
 * Puts a job in a BullMQ queue for each recording whose results in `out` are not up to date. The inputs and `out`
 * must be in a bucket, or at the same paths on every worker.
 * Submitting again is safe, and replaces any jobs that Redis has lost.
 */
export async function submitToQueue(inputs: string | readonly string[], options: SubmitOptions): Promise<Submission> {
  checkAddress(options);
  const { redis, queue, ...archiveOptions } = options;
  const { out, signal } = archiveOptions;
  const { found, spec } = await prepare(inputs, archiveOptions);
  const { failures, warnings } = new Tally(found, []).result;
  if (found.inputs.length === 0) return { queued: 0, skipped: 0, failures, warnings };
  return withQueue(options, false, (connection) =>
    ResultsFolder.use(out, { team: spec.id, signal }, async (folder) => {
      const planned = await plan(folder, found, spec);
      const jobs = await recordQueued(folder, planned.pending, spec);
      if (jobs.length > 0) await enqueue(connection, folder, jobs, signal);
      else await writeOverviews(folder, signal);
      warnings.push(...planned.warnings, ...(await serverWarnings(connection)));
      return { queued: jobs.length, skipped: planned.done.length, failures, warnings };
    }),
  );
}
