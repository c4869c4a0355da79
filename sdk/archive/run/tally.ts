import { EegDepthError } from "../../errors/error.js";
import type { OnProgress } from "../../pool/jobs.js";
import { Progress } from "../../pool/progress.js";
import type { Discovery } from "../inputs/discover.js";
import type { ArchiveProgress, ArchiveResult } from "../options.js";
import type { Outcome } from "./update-recording.js";

/** Counts outcomes into a run's result, and tells the caller of each. */
export class Tally {
  readonly result: ArchiveResult;
  /** The size of all that has to be scored. */
  readonly bytes: number;
  private readonly progress: Progress;
  private readonly onProgress: ((progress: ArchiveProgress) => void) | undefined;

  constructor(found: Discovery, pending: readonly { size: number }[], onProgress?: Tally["onProgress"]) {
    this.result = { scored: 0, skipped: 0, failures: [], warnings: [...found.warnings] };
    this.bytes = pending.reduce((sum, { size }) => sum + size, 0);
    this.progress = new Progress(found.inputs.length + found.problems.length, this.bytes);
    this.onProgress = onProgress;
    for (const { input, code, message } of found.problems) {
      this.add(input, { status: "failed", error: new EegDepthError(code, message), warnings: [] });
    }
  }

  progressOf({ path, size }: { path: string; size: number }): OnProgress {
    return (fraction) =>
      this.onProgress?.({
        input: path,
        status: "working",
        warnings: [],
        ...this.progress.advance(path, fraction * size),
      });
  }

  add(input: string, outcome: Outcome, size = 0): void {
    if (outcome.status === "failed") this.result.failures.push({ input, error: outcome.error });
    else this.result[outcome.status]++;
    this.onProgress?.({ input, ...outcome, ...this.progress.finish(input, size) });
  }
}
