import { EegDepthError } from "./error.js";

let listeners: WeakMap<AbortSignal, Set<() => void>> | undefined;

export function abortedError(signal?: AbortSignal): EegDepthError {
  return new EegDepthError("aborted", "The work was stopped before it had finished.", { cause: signal?.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortedError(signal);
}

/**
 * Calls `listener` when the signal aborts, or at once if it has, and returns a function that stops listening.
 * All share one real listener, because Node warns of a leak at eleven, which eleven threads would reach.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  if (!signal || signal.aborted) return () => {};
  listeners ??= new WeakMap();
  const waiting = listeners.get(signal) ?? new Set();
  if (!listeners.has(signal)) {
    listeners.set(signal, waiting);
    signal.addEventListener("abort", () => {
      for (const call of waiting) call();
    });
  }
  waiting.add(listener);
  return () => waiting.delete(listener);
}

/** A signal that aborts with its parent, and at the latest on `end`, so that no work outlives its caller. */
export function scopedSignal(parent: AbortSignal | undefined): { signal: AbortSignal; end(): void } {
  const controller = new AbortController();
  const stopListening = onAbort(parent, () => controller.abort(parent?.reason));
  return {
    signal: controller.signal,
    end() {
      stopListening();
      controller.abort();
    },
  };
}
