// The pool that users see, over any executor.

import { invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { scopedSignal } from "./abort.js";
import { mapInOrder } from "./in-flight.js";
import { asEegDepthError, type Executor, type OnProgress } from "./jobs.js";
import { checkCallOptions } from "./opening.js";
import { Progress } from "./progress.js";
import { Scheduler } from "./scheduler.js";
import { runShares, wantedShares } from "./shares.js";
import { holdsSamples, type PoolTasks } from "./tasks.js";
import type { Pool, PoolResult, PoolSource, RecordingOptions, RecordingScores } from "./types.js";

/** Enough that one long recording does not leave the other threads idle, few enough to bound the memory. */
const SOURCES_AHEAD_PER_THREAD = 3;

/** A URL cannot be cloned, and cloning a view would copy all of the buffer behind it. */
function sendable(source: PoolSource): PoolSource {
  const isSamples = source instanceof Float32Array || source instanceof Float64Array;
  if (isSamples || (Array.isArray(source) && typeof source[0] === "number")) {
    throw new EegDepthError("invalid-argument", "Give samples to a pool with their rate, as { samples, sampleRate }.");
  }
  if (Array.isArray(source)) return source.map(sendable) as PoolSource;
  if (source instanceof URL) return source.href;
  const isPart = (view: ArrayBufferView): boolean => view.byteLength < view.buffer.byteLength;
  if (source instanceof Uint8Array) return isPart(source) ? new Uint8Array(source) : source;
  if (holdsSamples(source) && ArrayBuffer.isView(source.samples) && isPart(source.samples)) {
    return { ...source, samples: source.samples.slice() };
  }
  return source;
}

/** Failures that would be the same for every source, and so end the whole run. */
export function endsTheRun({ code }: EegDepthError): boolean {
  return code === "aborted" || code === "missing-dependency" || code === "no-simd";
}

export function poolOn(executor: Executor, timeLimit?: number): Pool {
  const scheduler = new Scheduler<PoolTasks>(executor, timeLimit);

  async function scoreOne(
    source: PoolSource,
    options: RecordingOptions,
    shares: number,
    signal: AbortSignal | undefined,
    report: OnProgress,
  ): Promise<RecordingScores> {
    const task = { source: sendable(source), options };
    const first = await scheduler.run("scoreOrShare", { ...task, shares }, signal, report);
    if (typeof first !== "number") return first;
    const parts = await runShares(first, report, (share, reportShare) =>
      scheduler.run("scoreShare", { ...task, share }, signal, reportShare),
    );
    return { channels: parts.flatMap(({ channels }) => channels), warnings: parts[0].warnings };
  }

  return {
    async score(source, call = {}) {
      await checkCallOptions(call);
      const { signal, onProgress, ...options } = call;
      const report: OnProgress = (fraction) => onProgress?.({ done: 0, total: 1, fraction });
      const scores = await scoreOne(source, options, scheduler.threads, signal, report);
      onProgress?.({ done: 1, total: 1, fraction: 1 });
      return scores;
    },

    async *scoreAll(sources, call = {}) {
      if (typeof sources === "string" || !sources?.[Symbol.iterator]) throw invalid("sources", "a list", sources);
      await checkCallOptions(call);
      const { signal, onProgress, ...options } = call;
      const list = [...sources];
      const shares = wantedShares(1 / list.length, scheduler.threads);
      const scope = scopedSignal(signal);
      const progress = new Progress(list.length, list.length);
      const attempt = async (source: PoolSource, index: number): Promise<PoolResult> => {
        const report: OnProgress = (fraction) => onProgress?.(progress.advance(index, fraction));
        const outcome = await scoreOne(source, options, shares, scope.signal, report).catch((error) => {
          if (error instanceof EegDepthError && endsTheRun(error)) throw error;
          return { error: asEegDepthError(error) };
        });
        onProgress?.(progress.finish(index, 1));
        return { index, source, ...outcome };
      };
      try {
        yield* mapInOrder(list, SOURCES_AHEAD_PER_THREAD * scheduler.threads, attempt);
      } finally {
        scope.end();
      }
    },

    close: () => scheduler.close(),
  };
}
