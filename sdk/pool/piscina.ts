// Node's threads. Nothing is loaded or started until the first job.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Piscina } from "piscina";
import { kernelModule } from "../../bindings/module.js";
import { checkInteger } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { usableCores } from "./cpu-quota.js";
import { liftProcessHeapLimit, processHeapLimit } from "./heap-limit.js";
import type { Executor, Job, OnProgress, Reply } from "./jobs.js";
import type { NumberedJob, ProgressMessage } from "./serve.js";
import { piscinaBeside, shippedFile } from "./shipped.js";
import { MAX_THREADS, type PoolOptions } from "./types.js";

export interface NodePoolOptions extends PoolOptions {
  /** Megabytes of JavaScript heap that one thread may use. A thread that needs more costs its recording. By default the
   * `--max-old-space-size` of the process, or 2048. */
  memoryLimit?: number;
  /**
   * The package's `dist/worker-node.js` (for an archive, `dist/worker-archive.js`), for a bundled app that cannot
   * find the installed package by itself.
   */
  workerFile?: string | URL;
}

/** In megabytes. */
const DEFAULT_MEMORY_LIMIT = 2048;
const LEAST_MEMORY_LIMIT = 16;
/** Left to itself the young generation grows with the length of a run, for no gain in speed. */
const YOUNG_GENERATION_MB = 8;
const CANNOT_START = ["MODULE_NOT_FOUND", "ERR_MODULE_NOT_FOUND", "ERR_WORKER_PATH"];

function lostWorker(cause: unknown): EegDepthError {
  const message =
    `The worker threads cannot start: ${cause instanceof Error ? cause.message.split("\n")[0] : cause}. ` +
    "If a bundler built this app, mark eeg-depth as external and install it with the app; or give workerFile the " +
    "path of that file in an installed eeg-depth/dist; or pass threads: 0 to score on the calling thread.";
  return new EegDepthError("missing-dependency", message, { cause });
}

function workerPath(file: string | URL): string {
  const path = String(file).startsWith("file:") ? fileURLToPath(file) : resolve(String(file));
  if (!existsSync(path)) throw new Error(`${path} does not exist`);
  return path;
}

export function threadCount({ threads = usableCores() }: PoolOptions): number {
  return checkInteger("threads", threads, 0, MAX_THREADS);
}

export class PiscinaExecutor implements Executor {
  readonly threads: number;
  private readonly memoryLimit: number;
  private readonly workerFile: string | URL | undefined;
  private readonly shippedWorker: string;
  private readonly unanswered = new Map<number, { onProgress: OnProgress; reject(error: EegDepthError): void }>();
  private jobs = 0;
  private piscina: Promise<Piscina> | undefined;
  private restoreHeapLimit: (() => void) | undefined;

  constructor(options: NodePoolOptions, shippedWorker: string) {
    this.shippedWorker = shippedWorker;
    this.threads = threadCount(options);
    this.memoryLimit = checkInteger(
      "memoryLimit",
      options.memoryLimit ?? Math.max(LEAST_MEMORY_LIMIT, processHeapLimit() ?? DEFAULT_MEMORY_LIMIT),
      LEAST_MEMORY_LIMIT,
    );
    this.workerFile = options.workerFile;
  }

  async run(job: Job, signal: AbortSignal, onProgress: OnProgress): Promise<Reply> {
    this.piscina ??= this.start();
    const piscina = await this.piscina;
    const id = this.jobs++;
    return new Promise((resolve, reject) => {
      this.unanswered.set(id, { onProgress, reject });
      piscina
        .run({ ...job, id } satisfies NumberedJob, { signal })
        .then(resolve, (error) => reject(this.explain(error)))
        .finally(() => this.unanswered.delete(id));
    });
  }

  async close(): Promise<void> {
    const piscina = await this.piscina?.catch(() => undefined);
    await piscina?.destroy();
    this.restoreHeapLimit?.();
    this.restoreHeapLimit = undefined;
  }

  private async start(): Promise<Piscina> {
    const workerData = { kernels: kernelModule() };
    if (this.memoryLimit !== processHeapLimit()) this.restoreHeapLimit = await liftProcessHeapLimit();
    try {
      const filename = workerPath(this.workerFile ?? shippedFile(this.shippedWorker));
      const { Piscina } = piscinaBeside(filename);
      const piscina = new Piscina({
        filename,
        workerData,
        // A thread cannot inherit this flag, which a script given with --eval may have.
        execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
        // Threads start as jobs call for them and then stay, without keeping the process alive.
        minThreads: 1,
        maxThreads: this.threads,
        idleTimeout: Infinity,
        atomics: "disabled",
        recordTiming: false,
        resourceLimits: { maxOldGenerationSizeMb: this.memoryLimit, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      });
      // A thread that dies while idle costs nothing. One that cannot start would leave its job waiting for ever.
      piscina.on("error", (error) => {
        if (CANNOT_START.includes(error.code))
          for (const { reject } of this.unanswered.values()) reject(lostWorker(error));
      });
      piscina.on("message", (message: ProgressMessage) =>
        this.unanswered.get(message?.id)?.onProgress(message.fraction),
      );
      return piscina;
    } catch (error) {
      throw lostWorker(error);
    }
  }

  private explain(cause: NodeJS.ErrnoException): EegDepthError {
    if (CANNOT_START.includes(cause?.code ?? "")) return lostWorker(cause);
    // The second is a Blob from fs.openAsBlob.
    if (cause?.name === "DataCloneError" || /not cloneable/.test(cause?.message)) {
      return new EegDepthError(
        "invalid-argument",
        `Sources and settings must be paths or plain data: ${cause.message}`,
      );
    }
    const message =
      cause?.code === "ERR_WORKER_OUT_OF_MEMORY"
        ? `The worker ran out of memory at its limit of ${this.memoryLimit} MB. Raise it (--memory-limit) and try again.`
        : `The worker died: ${cause?.message ?? cause}`;
    return new EegDepthError("worker-failed", message, { cause });
  }
}
