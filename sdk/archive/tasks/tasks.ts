// What a worker does for an archive. Reading, hashing and formatting all happen here, off the main thread.

import type { Warning } from "../../errors/error.js";
import { failureOf, type OnProgress, type Reply } from "../../pool/jobs.js";
import { type Opened, settingsOf, withOpened } from "../../pool/opening.js";
import { type Share, WHOLE } from "../../pool/shares.js";
import type { RecordingOptions } from "../../pool/types.js";
import type { Fingerprint, Source } from "../../results/records.js";
import type { ChannelSummary } from "../../scoring/results/summary.js";
import { isBucketPath } from "../../store/paths.js";
import { Survey } from "../../store/survey.js";
import { compareStamps, retake } from "../inputs/fingerprint.js";
import { openSource } from "../inputs/source.js";
import type { ShapeTask } from "./shape-task.js";
import { type Destination, joinParts, type Part, writePart, writeReport } from "./write-outputs.js";

interface ReadTask {
  source: Source;
  options: RecordingOptions;
}

export interface WriteTask extends ReadTask {
  destination: Destination;
}

/** What opening a recording tells. */
interface Identified {
  fingerprint: Fingerprint;
  format: string;
  duration: number;
}

export interface Made extends Identified {
  /** About the file, then about each channel. */
  warnings: Warning[];
  summaries: ChannelSummary[];
  /** What the footer of a table of many recordings must know. */
  groups?: unknown[];
}

const CHANGED_MEANWHILE: Warning = {
  code: "changed-while-read",
  message: "The file changed while it was being scored. Run the same command again once it is complete.",
};

function withSource<Result>(task: ReadTask, work: (opened: Opened) => Promise<Result>, fingerprint?: Fingerprint) {
  return withOpened(() => openSource(task.source, task.options, fingerprint), task.options, work);
}

async function finish(task: WriteTask & { identified: Identified; parts: Part[] }): Promise<Made> {
  const { source, options, destination, identified, parts } = task;
  await joinParts(destination, parts);
  const warnings = parts.flatMap((part) => part.warnings);
  // An object is always complete, and is read in one version.
  const stamps = isBucketPath(source.path)
    ? "same"
    : await compareStamps(source.path, identified.fingerprint, new Survey());
  if (stamps !== "same") warnings.push(CHANGED_MEANWHILE);
  const facts = { name: destination.name, format: identified.format, warnings, settings: settingsOf(options) };
  await writeReport(destination, facts, parts);
  const groups = destination.sharedColumns && parts.flatMap((part) => part.groups);
  return { ...identified, warnings, summaries: parts.flatMap(({ summaries }) => summaries), groups };
}

/** Makes the files, or tells how many shares to ask for instead. */
function writeOrShare(task: WriteTask & { shares: number }, onProgress: OnProgress) {
  const { destination } = task;
  const fingerprint: Fingerprint = { files: [], absent: [] };
  async function work(opened: Opened): Promise<Made | { identified: Identified; shares: number }> {
    const { format, duration } = opened.recording;
    const identified = { fingerprint, format, duration };
    const shares = opened.shareCount(task.shares);
    if (shares > 1) return { identified, shares };
    return finish({ ...task, identified, parts: [await writePart(opened, WHOLE, destination, onProgress)] });
  }
  // Rows that are only printed need no fingerprint.
  return withSource(task, work, destination.sharedColumns ? undefined : fingerprint);
}

/** A small file may be the header of a long recording. After this long, the rest are better given to other threads. */
const LONGEST_GROUP_MS = 500;

/** Answers as many as there is time for, in their order. */
async function writeSeveral(tasks: WriteTask[], onProgress: OnProgress): Promise<Reply[]> {
  const deadline = performance.now() + LONGEST_GROUP_MS;
  const replies: Reply[] = [];
  for (const task of tasks) {
    if (performance.now() > deadline) break;
    const reply = await writeOrShare({ ...task, shares: 1 }, onProgress).then(
      (value) => ({ value }),
      (error) => ({ failure: failureOf(error) }),
    );
    replies.push(reply);
  }
  return replies;
}

export const archiveTasks = {
  writeOrShare,
  writeSeveral,
  writeShare: (task: WriteTask & { share: Share }, onProgress: OnProgress) =>
    withSource(task, (opened) => writePart(opened, task.share, task.destination, onProgress)),
  finish,
  shape: async (task: ShapeTask, onProgress: OnProgress) =>
    (await import("./shape-task.js")).shapeRecording(task, onProgress),
  columns: (task: ReadTask) => withSource(task, async ({ columns }) => columns),
  fingerprint: async ({ source, like }: { source: Source; like?: Fingerprint }) => retake(source, like),
};

export type ArchiveTasks = typeof archiveTasks;
