// One job, apart from the engine that delivered it.
import { join } from "node:path";
import { EegDepthError } from "../../errors/error.js";
import { wantedShares } from "../../pool/shares.js";
import { statIfThere } from "../files.js";
import { MANIFEST, STATE_FOLDER } from "../layout.js";
import { writeOverviews } from "../manifest.js";
import { type Order, orderFor } from "../plan.js";
import type { ArchiveScheduler } from "../produce.js";
import { recipeFor } from "../recipe.js";
import type { Ticket } from "../records.js";
import { ResultsFolder } from "../results-folder.js";
import { type Outcome, recordFailure, settle } from "../settle.js";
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
function orderOf(folder: ResultsFolder, ticket: Ticket): Order {
  const asked = folder.get("recipes", ticket.recipe);
  const order = orderFor(recipeFor(asked?.settings ?? {}), ticket);
  if (order.id === ticket.order) return order;
  const [theirs, ours] = [asked, order.recipe].map(
    (recipe) => `${recipe?.packageVersion}, kernels ${recipe?.kernelHash}`,
  );
  const difference = theirs === ours ? "other plugin files than are here" : `eeg-depth ${theirs}, and this is ${ours}`;
  const message = `The jobs for ${folder.path} were submitted with ${difference}. Make the two alike, or submit again.`;
  throw new EegDepthError("unsupported", message);
}

async function redeem(folder: ResultsFolder, ticket: Ticket, context: JobContext): Promise<Outcome> {
  const { scheduler, signal, lostWorkers } = context;
  const shop = { folder, order: orderOf(folder, ticket), scheduler, signal };
  if (lostWorkers < MOST_LOST_WORKERS) return settle(shop, ticket, wantedShares(ticket.weight, scheduler.threads));
  const message = `${MOST_LOST_WORKERS} worker processes vanished while they held this recording. Submit it to try again.`;
  return recordFailure(shop, ticket, new EegDepthError("worker-failed", message));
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
    const ticket = folder.get("tickets", key);
    let outcome: JobOutcome | undefined;
    if (ticket?.order === order) {
      outcome = { input: ticket.path, ...(await redeem(folder, ticket, context)) };
    }
    if (outcome || !ticket) folder.delete("tickets", key);
    // Whoever takes the last ticket describes the folder. If that one dies first, its job comes round again.
    const needsOverviews = outcome !== undefined || !statIfThere(folder.pathOf(MANIFEST));
    if (needsOverviews && !folder.hasTickets()) await writeOverviews(folder);
    return outcome;
  });
}
