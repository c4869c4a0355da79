// The job that brings one recording's results up to date, for a local run and for a queue alike. It is safe to run
// twice, and to stop at any point.
import { rmSync } from "node:fs";
import type { EegDepthError, Warning } from "../../errors/error.js";
import { asEegDepthError, type OnProgress } from "../../pool/jobs.js";
import { endsTheRun } from "../../pool/pool.js";
import { isDiskFull, statIfThere } from "../files.js";
import { EVENTS_SUFFIX, holdsForeignData, outputSuffixes, REPORT_SUFFIX } from "../folder/layout.js";
import { type Entry, keyOf, type ResultRecord, type Scored } from "../folder/records.js";
import type { ResultsFolder } from "../folder/results-folder.js";
import { type Fingerprint, haveSameBytes } from "../inputs/fingerprint.js";
import { overwriteRefused, type RunSpec, stateOf } from "./plan.js";
import { type ArchiveScheduler, produce } from "./produce.js";

export interface RunContext {
  folder: ResultsFolder;
  spec: RunSpec;
  scheduler: ArchiveScheduler;
  signal?: AbortSignal;
  report?: OnProgress;
}

export type Outcome =
  | { status: "scored" | "skipped"; warnings: Warning[]; error?: undefined }
  | { status: "failed"; warnings: Warning[]; error: EegDepthError };

/** Writes a result with the same fields in the same order, whatever else the entry holds. */
function record(
  folder: ResultsFolder,
  { path, relative, name }: Entry,
  result: Pick<ResultRecord, "scored" | "failed">,
) {
  folder.put("results", keyOf(name), { path, relative, name, ...result });
}

/** Moves finished files into place. While old and new files are mixed, no record vouches for any of them. */
function publish(folder: ResultsFolder, entry: Entry, files: Map<string, string>, fresh: Scored): void {
  const old = folder.get("results", keyOf(entry.name))?.scored;
  const sameNumbers = old?.recipe === fresh.recipe && haveSameBytes(old.fingerprint, fresh.fingerprint);
  const outputs = sameNumbers ? { ...old.outputs } : {};
  if (old && !sameNumbers) {
    for (const suffix of Object.keys(old.outputs)) folder.remove(entry.name + suffix);
    folder.delete("results", keyOf(entry.name));
  }
  for (const [suffix, temporary] of files) {
    outputs[suffix] = statIfThere(temporary)?.size ?? 0;
    folder.publish(temporary, entry.name + suffix);
  }
  record(folder, entry, { scored: { ...fresh, outputs } });
}

async function score(run: RunContext, entry: Entry, shares: number, old?: Scored): Promise<Warning[]> {
  const { folder, spec, scheduler, signal } = run;
  const suffixes = outputSuffixes(spec);
  for (const suffix of suffixes) {
    const path = folder.pathOf(entry.name + suffix);
    if (!old?.outputs[suffix] && holdsForeignData(path)) throw overwriteRefused(path);
  }
  const files = new Map(suffixes.map((suffix) => [suffix, folder.temporaryPath()]));
  const destination = {
    name: entry.name,
    format: spec.format,
    shownAs: folder.pathOf(entry.name + suffixes[0]),
    tablePath: files.get(suffixes[0]) as string,
    eventsPath: files.get(EVENTS_SUFFIX),
    reportPath: files.get(REPORT_SUFFIX),
  };
  try {
    const task = { source: entry, options: spec.provenance.settings, destination };
    const made = await produce(scheduler, task, shares, signal, run.report);
    publish(folder, entry, files, { recipe: spec.provenanceId, parts: entry.parts, ...made, outputs: {} });
    return made.warnings;
  } catch (error) {
    for (const temporary of files.values()) rmSync(temporary, { force: true });
    throw error;
  }
}

function fingerprintNow({ scheduler, signal }: RunContext, source: Entry, like?: Fingerprint): Promise<Fingerprint> {
  return scheduler.run("fingerprint", { source, like }, signal);
}

async function bringUpToDate(run: RunContext, entry: Entry, shares: number, result?: ResultRecord): Promise<Outcome> {
  const state = stateOf(run.folder, entry, result, run.spec);
  if (state === "done") return { status: "skipped", warnings: [] };
  if (state === "touched" && result?.scored) {
    const fingerprint = await fingerprintNow(run, entry, result.scored.fingerprint);
    if (haveSameBytes(fingerprint, result.scored.fingerprint)) {
      record(run.folder, entry, { scored: { ...result.scored, fingerprint } });
      return { status: "skipped", warnings: [] };
    }
  }
  return { status: "scored", warnings: await score(run, entry, shares, result?.scored) };
}

/** A failure deletes nothing: a mistyped option must not cost a night's results. */
export async function recordFailure(run: RunContext, entry: Entry, error: EegDepthError): Promise<Outcome> {
  const { folder, spec } = run;
  const fingerprint = await fingerprintNow(run, entry).catch((cause) => {
    if (endsTheRun(cause)) throw cause;
    return undefined;
  });
  const scored = folder.get("results", keyOf(entry.name))?.scored;
  const failed = { code: error.code, message: error.message, recipe: spec.provenanceId, fingerprint };
  record(folder, entry, { scored, failed });
  const message = "Its results from an earlier run are still in the folder. The manifest lists them as stale.";
  return { status: "failed", error, warnings: scored ? [{ code: "stale-outputs", message }] : [] };
}

/** Throws only what would fail every other recording too: an abort, a full disk, workers that cannot start. */
export async function updateRecording(run: RunContext, entry: Entry, shares: number): Promise<Outcome> {
  try {
    return await bringUpToDate(run, entry, shares, run.folder.get("results", keyOf(entry.name)));
  } catch (cause) {
    const error = asEegDepthError(cause);
    if (endsTheRun(error) || isDiskFull(error)) throw error;
    return recordFailure(run, entry, error);
  }
}
