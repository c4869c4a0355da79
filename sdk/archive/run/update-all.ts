import { throwIfAborted } from "../../errors/abort.js";
import { wantedShares } from "../../pool/shares.js";
import type { Planned } from "./plan.js";
import { type Produce, produce } from "./produce.js";
import { inGroups, producingTogether } from "./short-recordings.js";
import type { Tally } from "./tally.js";
import { type RunContext, updateRecording } from "./update-recording.js";

/** So that no thread waits while the files of earlier groups reach the disk or the bucket. */
const GROUPS_IN_HAND_A_THREAD = 4;

/**
 * Brings the `pending` up to date. At the first error it calls `stop`, which must abort the run's signal. It ends only
 * when no file is on its way into the folder, since another run may take that next.
 */
export async function updateAll(
  run: RunContext,
  pending: readonly Planned[],
  tally: Tally,
  stop: () => void,
): Promise<void> {
  const { scheduler, signal } = run;
  const waiting = inGroups(pending, scheduler.threads).values();
  const errors: unknown[] = [];

  function producingAlone(entry: Planned): Produce {
    const shares = wantedShares(entry.size / tally.bytes, scheduler.threads);
    return (task) => produce(scheduler, task, shares, signal, tally.progressOf(entry));
  }

  async function update(entry: Planned, way: Produce): Promise<void> {
    try {
      throwIfAborted(signal);
      tally.add(entry.path, await updateRecording(run, entry, way), entry.size);
    } catch (error) {
      errors.push(error);
      stop();
    }
  }

  async function takeTurns(): Promise<void> {
    for (const group of waiting) {
      const way = group.length > 1 ? producingTogether(scheduler, signal) : producingAlone(group[0]);
      await Promise.all(group.map((entry) => update(entry, way)));
      if (errors.length > 0) return;
    }
  }

  await Promise.all(Array.from({ length: GROUPS_IN_HAND_A_THREAD * scheduler.threads }, takeTurns));
  if (errors.length > 0) throw errors[0];
  throwIfAborted(signal);
}
