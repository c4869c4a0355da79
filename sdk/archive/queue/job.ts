// One job, apart from the engine that delivered it.
import { join } from "node:path";
import { EegDepthError } from "../../errors/error.js";
import { wantedShares } from "../../pool/shares.js";
import { statIfThere } from "../files.js";
import { MANIFEST, STATE_FOLDER } from "../folder/layout.js";
import { writeOverviews } from "../folder/manifest.js";
import { provenanceOf } from "../folder/provenance.js";
import type { QueuedRecord } from "../folder/records.js";
import { ResultsFolder } from "../folder/results-folder.js";
import { type RunSpec, runSpecFor } from "../run/plan.js";
import type { ArchiveScheduler } from "../run/produce.js";
import { type Outcome, recordFailure, updateRecording } from "../run/update-recording.js";
import type { JobData } from "./connection.js";

export type JobOutcome = Outcome & { input: string };

export interface JobContext {
  scheduler: ArchiveScheduler;
  signal: AbortSignal;
  /** How many workers have vanished while they held this job. */
  lostWorkers: number;
}

/** A recording that takes its whole process down must not do so for ever. */
const MOST_LOST_WORKERS = 3;

/** Refuses a job whose numbers might differ here from those of the machine that submitted it. */
function runSpecOf(folder: ResultsFolder, queued: QueuedRecord): RunSpec {
  const asked = folder.get("provenances", queued.recipe);
  const spec = runSpecFor(provenanceOf(asked?.settings ?? {}), queued);
  if (spec.id === queued.order) return spec;
  const [theirs, ours] = [asked, spec.provenance].map(
    (provenance) => `${provenance?.packageVersion}, kernels ${provenance?.kernelHash}`,
  );
  const difference = theirs === ours ? "other plugin files than are here" : `eeg-depth ${theirs}, and this is ${ours}`;
  const message = `The jobs for ${folder.path} were submitted with ${difference}. Make the two alike, or submit again.`;
  throw new EegDepthError("unsupported", message);
}

async function scoreQueued(folder: ResultsFolder, queued: QueuedRecord, context: JobContext): Promise<Outcome> {
  const { scheduler, signal, lostWorkers } = context;
  const run = { folder, spec: runSpecOf(folder, queued), scheduler, signal };
  if (lostWorkers < MOST_LOST_WORKERS)
    return updateRecording(run, queued, wantedShares(queued.weight, scheduler.threads));
  const message = `${MOST_LOST_WORKERS} worker processes vanished while they held this recording. Submit it to try again.`;
  return recordFailure(run, queued, new EegDepthError("worker-failed", message));
}

/**
 * Safe to run twice, also at once. Gives nothing for a job that is done or withdrawn. Throws only what is wrong with
 * this worker or the folder, never with the recording.
 */
export async function runQueueJob({ out, key, order }: JobData, context: JobContext): Promise<JobOutcome | undefined> {
  if (!statIfThere(join(out, STATE_FOLDER))) {
    const message = `A job's results folder, ${out}, is not here. Mount it at that path or, if it is gone, clear the queue.`;
    throw new EegDepthError("not-found", message);
  }
  return ResultsFolder.use(out, { team: order, signal: context.signal }, async (folder) => {
    const queued = folder.get("queued", key);
    let outcome: JobOutcome | undefined;
    if (queued?.order === order) {
      outcome = { input: queued.path, ...(await scoreQueued(folder, queued, context)) };
    }
    if (outcome || !queued) folder.delete("queued", key);
    // Whoever takes the last queued recording describes the folder. If that one dies first, its job comes round again.
    const needsOverviews = outcome !== undefined || !statIfThere(folder.pathOf(MANIFEST));
    if (needsOverviews && !folder.hasQueued()) await writeOverviews(folder);
    return outcome;
  });
}
