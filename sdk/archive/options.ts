import { checkChoice, invalid } from "../errors/checks.js";
import type { EegDepthError, Warning } from "../errors/error.js";
import { TABLE_FORMATS, type TableFormat } from "../formats/tables/encoders.js";
import { checkCallOptions } from "../pool/opening.js";
import type { NodePoolOptions } from "../pool/piscina.js";
import type { RecordingOptions } from "../pool/types.js";
import type { OutputChoice } from "../results/layout.js";

/** What has just become of one input, and how far the run is. */
export interface ArchiveProgress {
  /** The input's path. */
  input: string;
  /** `working` comes now and then within a long recording. `skipped` means that its results were up to date. */
  status: "working" | "scored" | "skipped" | "failed";
  error?: EegDepthError;
  warnings: Warning[];
  done: number;
  total: number;
  /** From 0 to 1, by the size of the inputs that this run has to score. */
  fraction: number;
}

export interface RunOptions extends RecordingOptions, NodePoolOptions {
  /** Of the tables of scores. `csv` by default. */
  format?: TableFormat;
  /** Stops the run, which then rejects as `aborted`. What was finished is kept. */
  signal?: AbortSignal;
  onProgress?(progress: ArchiveProgress): void;
}

export interface ArchiveOptions extends RunOptions {
  /** The results folder: a path on disk, or `s3://bucket/prefix`. */
  out: string;
  /** Also writes an HTML report for each recording, and an index of them. */
  report?: boolean;
  /** Hears each of the result's `warnings` before anything is scored, while an abort can still save what would be replaced. */
  onWarning?(warning: Warning): void;
}

export interface ArchiveResult {
  scored: number;
  skipped: number;
  failures: { input: string; error: EegDepthError }[];
  /** About the search, and about results of other settings. Those about a recording come with its progress, and are in the manifest. */
  warnings: Warning[];
}

interface Call extends OutputChoice {
  settings: RecordingOptions;
}

/** Throws on a wrong call, and sets what decides the results apart from what only steers the run. */
export async function checkCall(options: Partial<ArchiveOptions>): Promise<Call> {
  await checkCallOptions(options, [
    "out",
    "format",
    "report",
    "threads",
    "timeLimit",
    "memoryLimit",
    "workerFile",
    "onWarning",
  ]);
  const { out, format = "csv", report = false, ...rest } = options;
  const { signal, onProgress, onWarning, threads, timeLimit, memoryLimit, workerFile, ...settings } = rest;
  checkChoice("format", format, TABLE_FORMATS);
  if (typeof report !== "boolean") throw invalid("report", "true or false", report);
  if (onWarning != null && typeof onWarning !== "function") throw invalid("onWarning", "a function", onWarning);
  return { settings, format, report };
}

export function checkInputs(inputs: string | readonly string[]): readonly string[] {
  const list = typeof inputs === "string" ? [inputs] : inputs;
  if (Array.isArray(list) && list.length > 0 && list.every((input) => typeof input === "string" && input)) return list;
  throw invalid("inputs", "one or more paths of files or folders, or patterns", inputs);
}
