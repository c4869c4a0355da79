// The files of a results folder. Only tables of scores end in .csv, .jsonl or .parquet, so that a pattern such as
// results/**/*.csv finds tables of one kind.

import type { TableFormat } from "../formats/tables/encoders.js";
import { ifRefused } from "../store/failures.js";
import { storeOf } from "../store/store.js";
import type { Survey } from "../store/survey.js";

export const STATE_FOLDER = ".eeg-depth";
export const RUN_FILE = `${STATE_FOLDER}/run.json`;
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

const PEEK_BYTES = 4096;

/** The first or last few kilobytes of a file, or nothing if it cannot be read. */
export async function peek(path: string, side: "start" | "end"): Promise<string> {
  const bytes = await storeOf(path)
    .read(path, side === "start" ? PEEK_BYTES : -PEEK_BYTES)
    .catch(ifRefused);
  return Buffer.from(bytes ?? []).toString();
}

/** Whether a file is one that this package writes, going by how it begins or, for Parquet, ends. */
export async function looksLikeOutput(path: string): Promise<boolean> {
  const beginning = await peek(path, "start");
  if (beginning.startsWith("PAR1")) return (await peek(path, "end")).includes("eeg-depth");
  return OUR_BEGINNINGS.some((pattern) => pattern.test(beginning));
}

/** Whether writing to `path` would destroy something that a user put there. */
export async function holdsForeignData(path: string, survey: Survey): Promise<boolean> {
  const stored = await survey.stat(path);
  return stored !== undefined && !(stored.kind === "file" && (stored.size === 0 || (await looksLikeOutput(path))));
}
