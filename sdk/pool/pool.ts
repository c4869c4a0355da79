// The pool that users see, over any executor.

import { scopedSignal } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { plainHeaders } from "../formats/open-options.js";
import { bytesOfStream, isStream } from "../formats/sources/given.js";
import { withoutSecrets } from "../formats/sources/secrets.js";
import { withJsonLists } from "../scoring/results/json.js";
import { mapInOrder } from "./in-flight.js";
import { asEegDepthError, type Executor, type OnProgress } from "./jobs.js";
import { checkCallOptions } from "./opening.js";
import { Progress } from "./progress.js";
import { Scheduler } from "./scheduler.js";
import { runShares, wantedShares } from "./shares.js";
import { holdsSamples, type PoolTasks, type ScoreTask } from "./tasks.js";
import type { Pool, PoolCallOptions, PoolResult, PoolSource, RecordingScores } from "./types.js";

/** Enough that one long recording does not leave the other threads idle, few enough to bound the memory. */
const SOURCES_AHEAD_PER_THREAD = 3;

/** Neither a URL nor a stream can be cloned, and cloning a view would copy all of the buffer behind it. */
async function sendable(source: PoolSource, signal?: AbortSignal): Promise<PoolSource> {
  const isSamples = source instanceof Float32Array || source instanceof Float64Array;
  if (isSamples || (Array.isArray(source) && typeof source[0] === "number")) {
    throw new EegDepthError("invalid-argument", "Give samples to a pool with their rate, as { samples, sampleRate }.");
  }
  if (Array.isArray(source)) return (await Promise.all(source.map((one) => sendable(one, signal)))) as PoolSource;
  if (isStream(source)) return bytesOfStream(source, signal);
  // As text, the key of an object is not escaped.
  if (source instanceof URL) return source.protocol === "s3:" ? decodeURIComponent(source.href) : source.href;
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

async function checkedCall(call: PoolCallOptions) {
  await checkCallOptions(call, ["headers"]);
  const { signal, onProgress, headers, ...options } = call;
  return { signal, onProgress, headers: plainHeaders(headers), options };
}

export function poolOn(executor: Executor, timeLimit?: number): Pool {
  const scheduler = new Scheduler<PoolTasks>(executor, timeLimit);

  async function scoreOne(
    source: PoolSource,
    call: Omit<ScoreTask, "source">,
    shares: number,
    signal: AbortSignal | undefined,
    onProgress: OnProgress,
  ): Promise<RecordingScores> {
    const task = { ...call, source: await sendable(source, signal) };
    const first = await scheduler.run("scoreOrShare", { ...task, shares }, signal, onProgress);
    const parts =
      typeof first !== "number"
        ? [first]
        : await runShares(first, onProgress, (share, onShareProgress) =>
            scheduler.run("scoreShare", { ...task, share }, signal, onShareProgress),
          );
    return { channels: parts.flatMap(({ channels }) => channels).map(withJsonLists), warnings: parts[0].warnings };
  }

  return {
    async score(source, call = {}) {
      const { signal, onProgress, ...task } = await checkedCall(call);
      const onFraction: OnProgress = (fraction) => onProgress?.({ done: 0, total: 1, fraction });
      const scores = await scoreOne(source, task, scheduler.threads, signal, onFraction);
      onProgress?.({ done: 1, total: 1, fraction: 1 });
      return scores;
    },

    async *scoreAll(sources, call = {}) {
      if (typeof sources === "string") throw invalid("sources", "a list", withoutSecrets(sources));
      if (!sources?.[Symbol.iterator]) throw invalid("sources", "a list", sources);
      const { signal, onProgress, ...task } = await checkedCall(call);
      const list = [...sources];
      const shares = wantedShares(1 / list.length, scheduler.threads);
      const scope = scopedSignal(signal);
      const progress = new Progress(list.length, list.length);
      const attempt = async (source: PoolSource, index: number): Promise<PoolResult> => {
        const onFraction: OnProgress = (fraction) => onProgress?.(progress.advance(index, fraction));
        const outcome = await scoreOne(source, task, shares, scope.signal, onFraction).catch((error) => {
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
