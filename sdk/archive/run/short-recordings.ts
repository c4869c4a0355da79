// A short recording is scored in less time than it takes to wake a thread and to flush its files. So several travel to
// a thread together, and their files then reach the disk in one flush.
import { EegDepthError } from "../../errors/error.js";
import type { Reply } from "../../pool/jobs.js";
import type { Made, WriteTask } from "../tasks/tasks.js";
import { type ArchiveScheduler, type Produce, produce } from "./produce.js";

/** A quarter of an hour of one channel. */
const MOST_SHORT_BYTES = 256 << 10;
const MOST_TOGETHER = 16;
/** Groups stay so small that each thread gets at least this many, and all threads finish together. */
const FEWEST_GROUPS_A_THREAD = 8;

/** The same recordings in the same order, the short ones in groups. */
export function inGroups<Entry extends { size: number }>(largestFirst: readonly Entry[], threads: number): Entry[][] {
  const groups: Entry[][] = [];
  for (let next = 0; next < largestFirst.length; next += groups[groups.length - 1].length) {
    const fairShare = Math.floor((largestFirst.length - next) / (threads * FEWEST_GROUPS_A_THREAD));
    const count = largestFirst[next].size > MOST_SHORT_BYTES ? 1 : Math.min(Math.max(1, fairShare), MOST_TOGETHER);
    groups.push(largestFirst.slice(next, next + count));
  }
  return groups;
}

/**
 * Gives a `produce` whose calls of one turn of the event loop share a task. Any that the task does not answer, because
 * it took too long or its thread died, is run alone, so that a failure is only ever its own.
 */
export function producingTogether(scheduler: ArchiveScheduler, signal?: AbortSignal): Produce {
  let gathering: { tasks: WriteTask[]; replies: Promise<Reply[]> } | undefined;

  function gather(): NonNullable<typeof gathering> {
    const tasks: WriteTask[] = [];
    const replies = new Promise((resolve) => setImmediate(resolve)).then(() => {
      gathering = undefined;
      return scheduler.run("writeSeveral", tasks, signal).catch(() => []);
    });
    return { tasks, replies };
  }

  return async (task) => {
    gathering ??= gather();
    const place = gathering.tasks.push(task) - 1;
    const reply = (await gathering.replies).at(place);
    if (!reply) return produce(scheduler, task, 1, signal);
    if ("failure" in reply) throw new EegDepthError(reply.failure.code, reply.failure.message);
    return reply.value as Made;
  };
}
