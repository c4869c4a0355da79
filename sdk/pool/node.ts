import { checkOptions, invalid } from "../errors/checks.js";
import { openRecording } from "../formats/open-node.js";
import { type Executor, inThread, type Tasks } from "./jobs.js";
import { type NodePoolOptions, PiscinaExecutor, threadCount } from "./piscina.js";
import { poolOn } from "./pool.js";
import { poolTasks } from "./tasks.js";
import type { TypedPool } from "./types.js";

/** `loadTasks` serves `threads: 0`. Workers have their own, in the file of dist that `worker` names. */
export function executorFor(
  options: NodePoolOptions,
  loadTasks: () => Tasks | Promise<Tasks>,
  worker = "worker-node.js",
): Executor {
  if (threadCount(options) > 0) return new PiscinaExecutor(options, worker);
  if (options.timeLimit !== undefined || options.memoryLimit !== undefined) {
    throw invalid("threads", "at least 1 for a time or memory limit to be kept", 0);
  }
  return inThread(loadTasks);
}

/**
 * Creates a pool of piscina threads that read and score recordings. Threads start when first needed and stay warm.
 * The scores are the same, bit for bit, for any number of threads.
 *
 * @example
 * const pool = createPool({ threads: 4 });
 * for await (const { source, channels, error } of pool.scoreAll(paths)) console.log(source, error ?? channels);
 * await pool.close();
 */
export function createPool(options: NodePoolOptions = {}): TypedPool {
  checkOptions(options, ["threads", "timeLimit", "memoryLimit", "workerFile"]);
  const executor = executorFor(options, () => poolTasks(openRecording));
  return poolOn(executor, options.timeLimit);
}
