// The job that brings one recording's results up to date, for a local run and for a queue alike. It is safe to run
// twice, and to stop at any point.
import { rmSync, statSync } from "node:fs";
import type { EegDepthError, Warning } from "../../errors/error.js";
import { asEegDepthError } from "../../pool/jobs.js";
import { EVENTS_SUFFIX, holdsForeignData, outputSuffixes, REPORT_SUFFIX } from "../../results/layout.js";
import { type Entry, type Fingerprint, keyOf, type ResultRecord, type Scored } from "../../results/records.js";
import { writing } from "../../store/failures.js";
import type { ResultsFolder } from "../folder/results-folder.js";
import { haveSameBytes } from "../inputs/fingerprint.js";
import { overwriteRefused, stateOf } from "./plan.js";
import { type ArchiveScheduler, type Produce, stopsTheRun } from "./produce.js";
import { removalNotice } from "./replacements.js";
import type { RunScope } from "./spec.js";

export interface RunContext extends RunScope {
  scheduler: ArchiveScheduler;
  signal?: AbortSignal;
}

export type Outcome =
  | { status: "scored" | "skipped"; warnings: Warning[]; error?: undefined }
  | { status: "failed"; warnings: Warning[]; error: EegDepthError };

/** Writes the same fields in the same order, whatever else the entry holds. */
function record(
  folder: ResultsFolder,
  { path, relative, name }: Entry,
  result: Pick<ResultRecord, "scored" | "failed">,
): Promise<void> {
  return folder.put("results", keyOf(name), { path, relative, name, ...result });
}

/**
 * Moves finished files into place. While old and new files are mixed, no record vouches for any of them, and the new
 * record is written only when they are all on the disk.
 */
async function publish(run: RunContext, entry: Entry, files: Map<string, string>, fresh: Scored): Promise<Warning[]> {
  const { folder } = run;
  const old = (await folder.resultOf(entry.name))?.scored;
  const sameNumbers = old?.recipe === fresh.recipe && haveSameBytes(old.fingerprint, fresh.fingerprint);
  const outputs = sameNumbers ? { ...old.outputs } : {};
  const outdated = old && !sameNumbers ? Object.keys(old.outputs) : [];
  await Promise.all(outdated.map((suffix) => folder.remove(entry.name + suffix)));
  if (outdated.length > 0) await folder.delete("results", keyOf(entry.name));
  for (const [suffix, temporary] of files) outputs[suffix] = writing(folder.path, () => statSync(temporary).size);
  const moves = Array.from(files, ([suffix, temporary]) => folder.publish(temporary, entry.name + suffix));
  await Promise.allSettled(moves);
  await Promise.all(moves);
  await record(folder, entry, { scored: { ...fresh, outputs } });
  // What other settings cost was said at the start of the run.
  const removal = old?.recipe === fresh.recipe && removalNotice(outdated, run);
  return removal ? [{ code: "replaces-results", message: `It has changed since it was scored. ${removal}` }] : [];
}

async function score(run: RunContext, entry: Entry, produce: Produce, old?: Scored): Promise<Warning[]> {
  const { folder, spec, survey } = run;
  const suffixes = outputSuffixes(spec);
  for (const suffix of suffixes) {
    const path = folder.pathOf(entry.name + suffix);
    if (!old?.outputs[suffix] && (await holdsForeignData(path, survey))) throw overwriteRefused(path);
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
    const made = await produce(task);
    const fresh = { recipe: spec.provenanceId, parts: entry.parts, ...made, outputs: {} };
    return [...made.warnings, ...(await publish(run, entry, files, fresh))];
  } catch (error) {
    for (const temporary of files.values()) rmSync(temporary, { force: true });
    throw error;
  }
}

function fingerprintNow({ scheduler, signal }: RunContext, source: Entry, like?: Fingerprint): Promise<Fingerprint> {
  return scheduler.run("fingerprint", { source, like }, signal);
}

async function bringUpToDate(run: RunContext, entry: Entry, produce: Produce, result?: ResultRecord): Promise<Outcome> {
  const state = await stateOf(run, entry, result);
  if (state === "done") return { status: "skipped", warnings: [] };
  if (state === "touched" && result?.scored) {
    const fingerprint = await fingerprintNow(run, entry, result.scored.fingerprint);
    if (haveSameBytes(fingerprint, result.scored.fingerprint)) {
      await record(run.folder, entry, { scored: { ...result.scored, fingerprint } });
      return { status: "skipped", warnings: [] };
    }
  }
  return { status: "scored", warnings: await score(run, entry, produce, result?.scored) };
}

/** A failure deletes nothing: a mistyped option must not cost a night's results. */
export async function recordFailure(run: RunContext, entry: Entry, error: EegDepthError): Promise<Outcome> {
  const { folder, spec } = run;
  const fingerprint = await fingerprintNow(run, entry).catch((cause) => {
    if (stopsTheRun(cause)) throw cause;
    return undefined;
  });
  const scored = (await folder.resultOf(entry.name))?.scored;
  const failed = { code: error.code, message: error.message, recipe: spec.provenanceId, fingerprint };
  await record(folder, entry, { scored, failed });
  const message = "Its results from an earlier run are still in the folder. The manifest lists them as stale.";
  return { status: "failed", error, warnings: scored ? [{ code: "stale-outputs", message }] : [] };
}

/** Throws only what would fail every other recording too. */
export async function updateRecording(run: RunContext, entry: Entry, produce: Produce): Promise<Outcome> {
  try {
    return await bringUpToDate(run, entry, produce, await run.folder.resultOf(entry.name));
  } catch (cause) {
    const error = asEegDepthError(cause);
    if (stopsTheRun(error)) throw error;
    return recordFailure(run, entry, error);
  }
}
