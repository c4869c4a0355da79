import { kernelModule } from "../../../bindings/module.js";
import { checkInteger, checkOptions, invalid } from "../../errors/checks.js";
import { openRecording } from "../../formats/open.js";
import { type Executor, inThread } from "../jobs.js";
import { poolOn } from "../pool.js";
import { poolTasks } from "../tasks.js";
import { MAX_THREADS, type PoolOptions, type PoolSource, type TypedPool } from "../types.js";
import { cannotStart, WebExecutor, workerFromText } from "./executor.js";
import type { ToWorker } from "./messages.js";

export interface WebPoolOptions extends PoolOptions {
  /** The URL of your own copy of `eeg-depth/worker.js`, for a site whose policy refuses `blob:` workers. */
  workerFile?: string | URL;
}

async function startWorker(workerFile: WebPoolOptions["workerFile"]): Promise<Worker> {
  const kernels = kernelModule();
  try {
    const worker = workerFile
      ? new Worker(workerFile)
      : workerFromText((await import("../../generated/pool-worker.js")).POOL_WORKER);
    worker.postMessage({ kernels } satisfies ToWorker);
    return worker;
  } catch (cause) {
    throw cannotStart(cause);
  }
}

/** A worker's own address is not the page's, so relative ones are resolved before they travel. */
function absolute(source: PoolSource): PoolSource {
  if (Array.isArray(source) || (typeof FileList !== "undefined" && source instanceof FileList)) {
    return Array.from(source, absolute) as PoolSource;
  }
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  return typeof source === "string" && URL.canParse(source, base) ? new URL(source, base).href : source;
}

function executorFor({ threads, timeLimit, workerFile }: WebPoolOptions): Executor {
  const count = checkInteger("threads", threads ?? globalThis.navigator?.hardwareConcurrency ?? 1, 0, MAX_THREADS);
  const callingThread = () => inThread(() => poolTasks(openRecording));
  if (count === 0) {
    if (timeLimit !== undefined) throw invalid("threads", "at least 1 for a time limit to be kept", 0);
    return callingThread();
  }
  const workers = new WebExecutor(count, () => startWorker(workerFile));
  return {
    threads: count,
    async run({ task, input }, signal, onProgress) {
      const given = input as { source: PoolSource };
      const job = { task, input: { ...given, source: absolute(given.source) } };
      const reply = await workers.run(job, signal, onProgress);
      // Workers lack the large library that reads MATLAB v7.3.
      const needsLibrary = "failure" in reply && reply.failure.code === "missing-dependency";
      return needsLibrary ? callingThread().run(job, signal, onProgress) : reply;
    },
    close: () => workers.close(),
  };
}

/**
 * Creates a pool of Web Workers that read and score recordings. Workers start when first needed and stay warm.
 * The scores are the same, bit for bit, as Node's, for any number of workers. MATLAB v7.3 files alone are scored on the
 * calling thread.
 *
 * @example
 * const pool = createPool();
 * const { channels } = await pool.score(fileInput.files[0]);
 * await pool.close();
 */
export function createPool(options: WebPoolOptions = {}): TypedPool {
  checkOptions(options, ["threads", "timeLimit", "workerFile"]);
  return poolOn(executorFor(options), options.timeLimit);
}
