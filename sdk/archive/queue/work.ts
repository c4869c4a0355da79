import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Worker } from "bullmq";
import { abortedError, onAbort, scopedSignal, throwIfAborted } from "../../errors/abort.js";
import { checkNumber, invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { asEegDepthError } from "../../pool/jobs.js";
import type { NodePoolOptions } from "../../pool/piscina.js";
import type { ArchiveResult } from "../options.js";
import { type ArchiveScheduler, archiveScheduler } from "../run/produce.js";
import { checkAddress, type QueueAddress, reasonOf, unusable } from "./address.js";
import { type Connection, type JobData, withQueue } from "./connection.js";
import { HeldFolders } from "./folders.js";
import { type JobOutcome, runQueueJob } from "./job.js";
import { announceWorker } from "./presence.js";
import { Turns } from "./turns.js";

export interface WorkOptions extends QueueAddress, NodePoolOptions {
  /** Returns when no job is waiting or running anywhere. Otherwise it works until the signal aborts. */
  untilEmpty?: boolean;
  /** Seconds of silence after which a worker counts as dead and its jobs go to another. 30 by default. */
  lockDuration?: number;
  /** Puts the jobs in hand back in the queue, and rejects as `aborted`. */
  signal?: AbortSignal;
  onJob?(outcome: JobOutcome): void;
  /** Hears of trouble that is being waited out, such as a lost connection. */
  onWarning?(warning: Warning): void;
}

const EMPTY_CHECK_MS = 100;
const RETRY_MS = 1000;
/** With Redis away, a worker that is told to stop does so after this long. Its locks then run out. */
const GRACE_MS = 3000;
/** Refusals that no waiting will cure. */
const LASTING_REFUSAL = /\b(NOPERM|NOAUTH|WRONGPASS|WRONGTYPE|CROSSSLOT|MOVED|unknown command|can't (access|run))\b/;
const LOST_JOB: Warning = {
  code: "lost-job",
  message: "Redis has lost what a job was for, and the job is dropped. Submit again to replace it.",
};

const isWhole = (data: Partial<JobData> | undefined): boolean =>
  [data?.out, data?.key, data?.order].every((field) => typeof field === "string");

/** One worker's time at a queue. Its main thread only waits for the pool, so that its locks keep being renewed. */
class QueueWorker {
  private readonly result: ArchiveResult = { scored: 0, skipped: 0, failures: [], warnings: [] };
  /** Aborts with the error that ends the work. */
  private readonly stop = new AbortController();
  private readonly connection: Connection;
  private readonly scheduler: ArchiveScheduler;
  private readonly options: WorkOptions;
  private readonly worker: Worker<JobData>;
  private readonly turns = new Turns();
  private readonly folders = new HeldFolders(this.stop.signal);

  constructor(connection: Connection, scheduler: ArchiveScheduler, options: WorkOptions, lockMs: number) {
    this.connection = connection;
    this.scheduler = scheduler;
    this.options = options;
    // A job that has lost a worker runs alone, so that if it is the cause, no other takes the blame.
    const processor = (job: Job<JobData>, token?: string, lockLost?: AbortSignal): Promise<unknown> =>
      this.turns.take(job.stalledCounter > 0, () => this.process(job, token, lockLost));
    this.worker = new connection.bullmq.Worker<JobData>(connection.queue.name, processor, {
      connection: connection.client,
      prefix: connection.prefix,
      // While one of a thread's jobs waits for Redis or for storage, it scores the other.
      concurrency: 2 * scheduler.threads,
      lockDuration: lockMs,
      stalledInterval: Math.ceil(lockMs / 2),
      // The job itself gives up, since it can leave the reason in the manifest.
      maxStalledCount: 1000,
      runRetryDelay: RETRY_MS,
    });
    this.worker.on("lockRenewalFailed", (ids) => {
      for (const id of ids) this.worker.cancelJob(id);
    });
    // A BullMQ worker whose set-up has failed never recovers, and would wait in silence.
    this.worker.waitUntilReady().catch((cause) => this.halt(unusable(options, cause)));
    this.warnOfTrouble();
  }

  async run(): Promise<ArchiveResult> {
    const { signal } = this.options;
    const stopListening = onAbort(signal, () => this.halt(abortedError(signal)));
    const leave = announceWorker(this.connection);
    try {
      await new Promise((resolve, reject) => {
        onAbort(this.stop.signal, () => reject(this.stop.signal.reason));
        if (this.options.untilEmpty) void this.emptied().then(resolve);
      });
      return this.result;
    } finally {
      stopListening();
      this.halt(abortedError());
      await Promise.race([Promise.all([this.turns.ended(), leave()]), sleep(GRACE_MS, undefined, { ref: false })]);
      await this.folders.close();
      await this.worker.close(true);
    }
  }

  private halt(reason: unknown): void {
    void this.worker.pause(true);
    this.stop.abort(reason);
  }

  private warnOfTrouble(): void {
    let warned = false;
    this.connection.client.on("ready", () => {
      warned = false;
    });
    this.worker.on("error", (error) => {
      this.haltIfRefused(error);
      if (warned || this.stop.signal.aborted) return;
      warned = true;
      const message = `Trouble with Redis (${reasonOf(this.options, error)}). Trying again.`;
      this.options.onWarning?.({ code: "redis-trouble", message });
    });
  }

  private haltIfRefused(error: Error): void {
    if (LASTING_REFUSAL.test(error.message)) this.halt(unusable(this.options, error));
  }

  private async emptied(): Promise<void> {
    while (!this.stop.signal.aborted) {
      try {
        if (this.turns.isIdle && (await this.connection.queue.getJobCountByTypes("waiting", "active", "delayed")) === 0)
          return;
      } catch (error) {
        this.haltIfRefused(error as Error);
      }
      await sleep(EMPTY_CHECK_MS);
    }
  }

  private async process(job: Job<JobData>, token?: string, lockLost?: AbortSignal): Promise<string> {
    const { bullmq } = this.connection;
    if (!isWhole(job.data)) {
      this.result.warnings.push(LOST_JOB);
      this.options.onWarning?.(LOST_JOB);
      throw new bullmq.UnrecoverableError(LOST_JOB.code);
    }
    const { data } = job;
    const isAlone = job.stalledCounter > 0;
    const scope = scopedSignal(this.stop.signal);
    onAbort(lockLost, scope.end);
    let outcome: JobOutcome | undefined;
    try {
      throwIfAborted(scope.signal);
      if (isAlone) await job.updateData({ ...data, aloneAttempts: (data.aloneAttempts ?? 0) + 1 }).catch(() => {});
      outcome = await runQueueJob(data, { scheduler: this.scheduler, signal: scope.signal, folders: this.folders });
      if (outcome) this.count(outcome);
    } catch (error) {
      // The recording is not at fault, so its job goes back. A folder in use frees itself; the rest needs a person.
      const isLocked = error instanceof EegDepthError && error.code === "locked";
      if (!isLocked && !scope.signal.aborted) this.halt(asEegDepthError(error));
      if (isAlone) await job.updateData(data).catch(() => {});
      await (isLocked ? job.moveToDelayed(Date.now() + RETRY_MS, token) : job.moveToWait(token)).catch(() => {});
      throw new bullmq.WaitingError();
    } finally {
      scope.end();
    }
    // Only the code: a message may quote the file.
    if (outcome?.error) throw new bullmq.UnrecoverableError(outcome.error.code);
    return outcome?.status ?? "skipped";
  }

  private count(outcome: JobOutcome): void {
    if (outcome.status === "failed") this.result.failures.push({ input: outcome.input, error: outcome.error });
    else this.result[outcome.status]++;
    this.options.onJob?.(outcome);
  }
}

/**
 * Scores the queue's jobs on this machine's threads, and returns what this worker did. A bad input fails once and is
 * not tried again. What is wrong with the machine (a full disk, a missing folder, another version) puts the job back
 * and rejects.
 */
export async function workQueue(options: WorkOptions): Promise<ArchiveResult> {
  checkAddress(options);
  const lockMs = Math.round(1000 * checkNumber("lockDuration", options.lockDuration ?? 30, 1, 86_400));
  if (options.threads === 0) throw invalid("threads", "at least 1, so that locks can be renewed", 0);
  const scheduler = archiveScheduler(options);
  try {
    return await withQueue(options, true, (connection) =>
      new QueueWorker(connection, scheduler, options, lockMs).run(),
    );
  } finally {
    await scheduler.close();
  }
}
