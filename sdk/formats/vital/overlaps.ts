import { firstWhere, type Run } from "../runs.js";

/** Puts runs in order of time. Where two cover the same time, the later in the list is kept, as the format's own reader has it. */
export function latestOnTop<R extends Run>(runs: readonly R[]): R[] {
  if (runs.every((run, r) => r === 0 || run.at >= runs[r - 1].at + runs[r - 1].count)) return [...runs];
  const edges = Float64Array.from(new Set(runs.flatMap(({ at, count }) => [at, at + count]))).sort();
  const owners = new Array<R | undefined>(edges.length);
  // From each span between two edges, a way to the next that has no owner yet.
  const onwards = Int32Array.from(edges, (_, span) => span);

  function nextFree(from: number): number {
    let span = from;
    for (; onwards[span] !== span; span = onwards[span]) onwards[span] = onwards[onwards[span]];
    return span;
  }

  for (const run of runs.toReversed()) {
    const first = firstWhere(edges.length, (edge) => edges[edge] >= run.at);
    for (let span = nextFree(first); edges[span] < run.at + run.count; span = nextFree(span)) {
      owners[span] = run;
      onwards[span] = span + 1;
    }
  }
  return owners.flatMap((run, span) =>
    run
      ? [{ ...run, at: edges[span], stored: run.stored + edges[span] - run.at, count: edges[span + 1] - edges[span] }]
      : [],
  );
}
