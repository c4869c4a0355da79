// One job, apart from the engine that delivered it.
import { EegDepthError } from "../../errors/error.js";
import { wantedShares } from "../../pool/shares.js";
import { MANIFEST } from "../../results/layout.js";
import { type Provenance, provenanceOf } from "../../results/provenance.js";
import { type QueuedRecord, ResultsRecords, recordFile } from "../../results/records.js";
import { Survey } from "../../store/survey.js";
import { writeOverviews } from "../folder/manifest.js";
import type { ResultsFolder } from "../folder/results-folder.js";
import { type ArchiveScheduler, produce } from "../run/produce.js";
import { type RunSpec, runSpecFor } from "../run/spec.js";
import { type Outcome, recordFailure, updateRecording } from "../run/update-recording.js";
import type { JobData } from "./connection.js";
import type { HeldFolders } from "./folders.js";

export type JobOutcome = Outcome & { input: string };

export interface JobContext {
  scheduler: ArchiveScheduler;
  signal: AbortSignal;
  folders: HeldFolders;
}

/** A recording that takes its whole process down must not do so for ever. Once may be chance. */
const MOST_ALONE_ATTEMPTS = 2;

/** Refuses a job whose numbers might differ here from those of the machine that submitted it. */
async function runSpecOf(folder: ResultsFolder, queued: QueuedRecord): Promise<RunSpec> {
  const asked = await folder.get("provenances", queued.recipe);
  const spec = runSpecFor(provenanceOf(asked?.settings ?? {}), queued);
  if (spec.id === queued.order) return spec;
  const buildOf = (provenance?: Provenance): string =>
    `${provenance?.packageVersion}, kernels ${provenance?.kernelHash}`;
  const theirs = buildOf(asked);
  const ours = buildOf(spec.provenance);
  const difference = theirs === ours ? "other plugin files than are here" : `eeg-depth ${theirs}, and this is ${ours}`;
  const message = `The jobs for ${folder.path} were submitted with ${difference}. Make the two alike, or submit again.`;
  throw new EegDepthError("unsupported", message);
}

async function scoreQueued(
  folder: ResultsFolder,
  queued: QueuedRecord,
  job: JobData,
  context: JobContext,
): Promise<Outcome> {
  const { scheduler, signal } = context;
  const run = { folder, spec: await runSpecOf(folder, queued), survey: new Survey(signal), scheduler, signal };
  if ((job.aloneAttempts ?? 0) < MOST_ALONE_ATTEMPTS) {
    const shares = wantedShares(queued.weight, scheduler.threads);
    return updateRecording(run, queued, (task) => produce(scheduler, task, shares, signal));
  }
  const message = `${MOST_ALONE_ATTEMPTS} worker processes vanished while they scored this recording and no other. Submit it to try again.`;
  return recordFailure(run, queued, new EegDepthError("worker-failed", message));
}

/** Looks without a lease, which a job of settings that have been replaced would wait for in vain. */
async function isNeeded({ out, key, order }: JobData, signal: AbortSignal): Promise<boolean> {
  const records = new ResultsRecords(out, signal);
  const queued = await records.get("queued", key);
  if (queued) return queued.order === order;
  if (!(await records.latestRun())) {
    const message = `A job's results folder, ${out}, is not here. Mount it at that path or, if it is gone, clear the queue.`;
    throw new EegDepthError("not-found", message);
  }
  const has = async (file: string): Promise<boolean> => Boolean(await records.store.stat(records.pathOf(file), true));
  const isDamaged = await has(recordFile("queued", key));
  return isDamaged || !((await has(MANIFEST)) || (await records.hasQueued()));
}

/**
 * Safe to run twice, also at once. Gives nothing for a job that is done or withdrawn. Throws only what is wrong with
 * this worker or the folder, never with the recording.
 */
export async function runQueueJob(job: JobData, context: JobContext): Promise<JobOutcome | undefined> {
  const { out, key, order } = job;
  if (!(await isNeeded(job, context.signal))) return undefined;
  return context.folders.use(out, order, async (folder) => {
    const queued = await folder.get("queued", key);
    if (queued && queued.order !== order) return undefined;
    const outcome = queued && { input: queued.path, ...(await scoreQueued(folder, queued, job, context)) };
    await folder.delete("queued", key);
    // Whoever takes the last queued recording describes the folder. If that one dies first, its job comes round again.
    if (!(await folder.hasQueued())) await writeOverviews(folder, context.signal);
    return outcome;
  });
}
