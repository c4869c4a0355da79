// What travels between a pool and its workers, whatever runs them.

import { throwIfAborted } from "../errors/abort.js";
import { EegDepthError, type ErrorCode } from "../errors/error.js";

/** Hears how far a task is, from 0 to 1. */
export type OnProgress = (fraction: number) => void;

/** The functions that a worker offers, by name. Inputs and results are plain data. */
export type Tasks = Record<string, (input: never, onProgress: OnProgress) => Promise<unknown>>;

export interface Job {
  task: string;
  input: unknown;
}

/** An error as data, because cloning one loses its class and its code. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

export type Reply = { value: unknown } | { failure: Failure };

/** Threads that run jobs. It is never given more jobs at once than it has threads. */
export interface Executor {
  readonly threads: number;
  /** Rejects if the thread dies. An abort ends the thread, and a new one takes its place. */
  run(job: Job, signal: AbortSignal, onProgress: OnProgress): Promise<Reply>;
  close(): Promise<void>;
}

export function asEegDepthError(error: unknown): EegDepthError {
  if (error instanceof EegDepthError) return error;
  const reason = error instanceof Error ? error.message : String(error);
  return new EegDepthError("worker-failed", `Scoring failed unexpectedly: ${reason}`, { cause: error });
}

export function failureOf(error: unknown): Failure {
  const { code, message } = asEegDepthError(error);
  return { code, message };
}

const REPORT_EVERY_MS = 100;

/** The whole of a worker's work. It never rejects. */
export async function runJob(tasks: Tasks, { task, input }: Job, onProgress: OnProgress): Promise<Reply> {
  let reportedAt = performance.now();
  const nowAndThen: OnProgress = (fraction) => {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    onProgress(fraction);
  };
  try {
    return { value: await tasks[task](input as never, nowAndThen) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

/** Runs jobs on the calling thread, for hosts without workers. An aborted job stops at its next report. */
export function inThread(loadTasks: () => Tasks | Promise<Tasks>): Executor {
  let running: Promise<unknown> | undefined;
  async function run(job: Job, signal: AbortSignal, onProgress: OnProgress): Promise<Reply> {
    return runJob(await loadTasks(), job, (fraction) => {
      onProgress(fraction);
      throwIfAborted(signal);
    });
  }
  return {
    threads: 1,
    run(...call) {
      const reply = run(...call);
      running = reply.catch(() => {});
      return reply;
    },
    close: async () => void (await running),
  };
}
