// The files of a results folder. Only tables of scores end in .csv, .jsonl or .parquet, so that a pattern such as
// results/**/*.csv finds tables of one kind.
import type { TableFormat } from "../../formats/tables/encoders.js";
import { peek, statIfThere } from "../files.js";

export const STATE_FOLDER = ".eeg-depth";
export const MANIFEST = "manifest.json";
export const SUMMARY = "summary.tsv";
export const INDEX = "index.html";
export const EVENTS_SUFFIX = ".events.tsv";
export const REPORT_SUFFIX = ".report.html";

export interface OutputChoice {
  format: TableFormat;
  report: boolean;
}

/** What follows a recording's name in each of its files. */
export function outputSuffixes({ format, report }: OutputChoice): string[] {
  return [`.${format}`, EVENTS_SUFFIX, ...(report ? [REPORT_SUFFIX] : [])];
}

const OUR_BEGINNINGS = [
  /^recording,channel,time_s\b/,
  /^\{"recording":.*,"channel":.*,"time_s":/,
  /^recording\tchannel\t/,
  /^\{\s*"format": "eeg-depth-manifest"/,
  /<meta name="generator" content="eeg-depth/,
];

/** Whether a file is one that this package writes, going by how it begins or, for Parquet, ends. */
export function looksLikeOutput(path: string): boolean {
  const beginning = peek(path, "start");
  if (beginning.startsWith("PAR1")) return peek(path, "end").includes("eeg-depth");
  return OUR_BEGINNINGS.some((pattern) => pattern.test(beginning));
}

/** Whether writing to `path` would destroy something that a user put there. */
export function holdsForeignData(path: string): boolean {
  const stats = statIfThere(path);
  return stats !== undefined && !(stats.isFile() && (stats.size === 0 || looksLikeOutput(path)));
}
