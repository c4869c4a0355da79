import { throwIfAborted } from "../../errors/abort.js";
import type { Warning } from "../../errors/error.js";
import { shortHash } from "../files.js";
import { writeOverviews } from "../folder/manifest.js";
import { keyOf } from "../folder/records.js";
import { ResultsFolder } from "../folder/results-folder.js";
import type { Discovery } from "../inputs/discover.js";
import type { ArchiveOptions, ArchiveResult } from "../options.js";
import { plan, type RunSpec } from "../run/plan.js";
import { Tally } from "../run/tally.js";
import { prepare } from "../score-archive.js";
import { type Connection, checkAddress, type JobData, type QueueAddress, withQueue } from "./connection.js";

export interface SubmitOptions
  extends QueueAddress,
    Omit<ArchiveOptions, "threads" | "timeLimit" | "memoryLimit" | "workerFile" | "onProgress"> {}

export interface Submission extends Omit<ArchiveResult, "scored"> {
  /** Recordings that are now in the queue, those that were already waiting included. */
  queued: number;
}

const JOBS_AT_ONCE = 500;
/** Finished jobs are kept only to be counted. */
const KEPT = { age: 7 * 24 * 3600, count: 100_000 };

async function addJobs({ queue }: Connection, jobs: readonly JobData[], signal?: AbortSignal): Promise<void> {
  for (let first = 0; first < jobs.length; first += JOBS_AT_ONCE) {
    throwIfAborted(signal);
    const some = jobs.slice(first, first + JOBS_AT_ONCE).map((data) => ({
      name: "score",
      data,
      opts: { deduplication: { id: shortHash(JSON.stringify(data)) }, removeOnComplete: KEPT, removeOnFail: KEPT },
    }));
    await queue.addBulk(some);
  }
}

/** Leaves a record in the folder for each recording that is still to do, and returns the jobs that point to them. */
function recordQueued(folder: ResultsFolder, found: Discovery, spec: RunSpec): { jobs: JobData[]; skipped: number } {
  const { done, pending } = plan(folder, found, spec);
  const bytes = pending.reduce((sum, { size }) => sum + size, 0);
  const { id, provenanceId, format, report } = spec;
  for (const { size, ...entry } of pending) {
    const queued = { ...entry, order: id, recipe: provenanceId, format, report, weight: size / bytes || 0 };
    folder.put("queued", keyOf(entry.name), queued);
  }
  // Recordings queued earlier get jobs too: one whose job was lost would hold back the manifest for ever.
  const keys = new Set([...pending.map(({ name }) => keyOf(name)), ...folder.keys("queued")]);
  return { jobs: [...keys].map((key) => ({ out: folder.path, key, order: id })), skipped: done.length };
}

async function serverWarnings({ client }: Connection): Promise<Warning[]> {
  const info = await client.info().catch(() => "");
  if (!/maxmemory_policy:(?!noeviction)/.test(info)) return [];
  return [{ code: "redis-evicts", message: "This Redis may drop jobs: set its maxmemory-policy to noeviction." }];
}

/**
 * Puts a job in a BullMQ queue for each recording whose results in `out` are not up to date. The inputs and `out`
 * must have the same paths on every worker. Submitting again is safe, and replaces any jobs that Redis has lost.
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
      const { jobs, skipped } = recordQueued(folder, found, spec);
      await addJobs(connection, jobs, signal);
      if (jobs.length === 0) await writeOverviews(folder);
      return { queued: jobs.length, skipped, failures, warnings: [...warnings, ...(await serverWarnings(connection))] };
    }),
  );
}
