// A browser's threads. Each has its own memory, so the page needs no cross-origin isolation.

import { abortedError, onAbort } from "../../errors/abort.js";
import { EegDepthError } from "../../errors/error.js";
import type { Executor, Job, OnProgress, Reply } from "../jobs.js";
import type { FromWorker, ToWorker } from "./messages.js";

export function cannotStart(cause: unknown): EegDepthError {
  const message =
    "The Web Workers cannot start. Allow blob: in the policy's worker-src; or serve eeg-depth/worker.js yourself and " +
    "give its URL as workerFile; or pass threads: 0 to score on the calling thread.";
  return new EegDepthError("missing-dependency", message, { cause });
}

/** Starts a worker from a script's text, which no bundler can lose and which works from any origin. */
export function workerFromText(script: string): Worker {
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const worker = new Worker(url);
  // Safari fails to load a worker whose URL is revoked straight away.
  for (const event of ["message", "error"])
    worker.addEventListener(event, () => URL.revokeObjectURL(url), { once: true });
  return worker;
}

function ask(worker: Worker, job: Job, signal: AbortSignal, onProgress: OnProgress): Promise<Reply> {
  let stopListening = (): void => {};
  return new Promise<Reply>((resolve, reject) => {
    stopListening = onAbort(signal, () => reject(abortedError(signal)));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) =>
      "reply" in data ? resolve(data.reply) : onProgress(data.fraction);
    worker.onmessageerror = () => reject(new EegDepthError("worker-failed", "The worker's answer could not be read."));
    // Jobs catch their own errors, so this one comes from a script that could not be loaded or run.
    worker.onerror = (event) => {
      event.preventDefault();
      reject(cannotStart(event.message));
    };
    try {
      worker.postMessage({ job } satisfies ToWorker);
    } catch (cause) {
      reject(
        new EegDepthError("invalid-argument", `Sources and settings must be plain data: ${(cause as Error).message}`),
      );
    }
  }).finally(() => stopListening());
}

export class WebExecutor implements Executor {
  readonly threads: number;
  private readonly start: () => Worker | Promise<Worker>;
  private readonly idle: Worker[] = [];
  private closed = false;

  /** `start` is called only when a job finds no idle worker. */
  constructor(threads: number, start: WebExecutor["start"]) {
    this.threads = threads;
    this.start = start;
  }

  async run(job: Job, signal: AbortSignal, onProgress: OnProgress): Promise<Reply> {
    const worker = this.idle.pop() ?? (await this.start());
    let answered = false;
    try {
      const reply = await ask(worker, job, signal, onProgress);
      answered = true;
      return reply;
    } finally {
      if (answered && !this.closed) this.idle.push(worker);
      else worker.terminate();
    }
  }

  /** Busy workers end when their jobs are aborted. */
  async close(): Promise<void> {
    this.closed = true;
    for (const worker of this.idle.splice(0)) worker.terminate();
  }
}
