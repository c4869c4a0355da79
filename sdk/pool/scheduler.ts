import { abortedError, onAbort } from "../errors/abort.js";
import { checkNumber } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { asEegDepthError, type Executor, type Job, type OnProgress, type Reply, type Tasks } from "./jobs.js";

/** Longer delays overflow a timer, which then fires at once. */
const LONGEST_TIME_LIMIT = 2_000_000;

/** Gives tasks to threads, first come first served, and stops those that are aborted or take too long. */
export class Scheduler<Offered extends Tasks> {
  private readonly executor: Executor;
  private readonly timeLimit: number | undefined;
  private readonly waiting = new Set<() => void>();
  private readonly closing = new AbortController();
  private running = 0;

  /** `timeLimit` is in seconds, and counts from when a task gets its thread. */
  constructor(executor: Executor, timeLimit?: number) {
    if (timeLimit !== undefined) checkNumber("timeLimit", timeLimit, 0.001, LONGEST_TIME_LIMIT);
    this.executor = executor;
    this.timeLimit = timeLimit;
  }

  get threads(): number {
    return this.executor.threads;
  }

  async run<Name extends keyof Offered & string>(
    task: Name,
    input: Parameters<Offered[Name]>[0],
    signal?: AbortSignal,
    onProgress: OnProgress = () => {},
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    if (this.closing.signal.aborted) throw new EegDepthError("aborted", "This pool is closed. Create another.");
    const stop = new AbortController();
    const listening = [signal, this.closing.signal].map((one) => onAbort(one, () => stop.abort(abortedError(one))));
    // A listener that throws would otherwise do so where nobody can catch it.
    const tellOrStop: OnProgress = (fraction) => {
      try {
        if (!stop.signal.aborted) onProgress(fraction);
      } catch (error) {
        stop.abort(error);
      }
    };
    try {
      const reply = await this.runInTurn({ task, input }, stop, tellOrStop);
      if ("failure" in reply) throw new EegDepthError(reply.failure.code, reply.failure.message);
      return reply.value as Awaited<ReturnType<Offered[Name]>>;
    } finally {
      for (const stopListening of listening) stopListening();
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.executor.close();
  }

  private runInTurn(job: Job, stop: AbortController, onProgress: OnProgress): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const start = (): void =>
        void this.runNow(job, stop, onProgress).then(resolve, (error) => reject(asEegDepthError(error)));
      this.waiting.add(start);
      onAbort(stop.signal, () => {
        this.waiting.delete(start);
        reject(stop.signal.reason);
      });
      this.startNext();
    });
  }

  private startNext(): void {
    const [start] = this.waiting;
    if (!start || this.running >= this.threads) return;
    this.waiting.delete(start);
    start();
  }

  private async runNow(job: Job, stop: AbortController, onProgress: OnProgress): Promise<Reply> {
    const { timeLimit } = this;
    const expire = (): void => {
      const message = `Scoring took longer than the time limit of ${timeLimit} s. Raise it (--time-limit) and try again.`;
      stop.abort(new EegDepthError("timeout", message));
    };
    const timer = timeLimit === undefined ? undefined : setTimeout(expire, timeLimit * 1000);
    this.running++;
    try {
      return await this.executor.run(job, stop.signal, onProgress);
    } finally {
      clearTimeout(timer);
      this.running--;
      this.startNext();
    }
  }
}
