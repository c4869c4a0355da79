import { scopedSignal, throwIfAborted } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import { provenanceOf } from "../results/provenance.js";
import { keyOf } from "../results/records.js";
import { inBatches } from "../store/batches.js";
import { storeOf } from "../store/store.js";
import { writeOverviews } from "./folder/manifest.js";
import { ResultsFolder } from "./folder/results-folder.js";
import { type Discovery, discover } from "./inputs/discover.js";
import { type ArchiveOptions, type ArchiveResult, checkCall, checkInputs } from "./options.js";
import { plan } from "./run/plan.js";
import { archiveScheduler } from "./run/produce.js";
import { type RunSpec, runSpecFor } from "./run/spec.js";
import { Tally } from "./run/tally.js";
import { updateAll } from "./run/update-all.js";
import type { RunContext } from "./run/update-recording.js";

/**
 * Checks a call that writes to a results folder, and finds its recordings.
 * @internal Its types need those of Node, which a browser app may not have.
 */
export async function prepare(
  inputs: string | readonly string[],
  options: ArchiveOptions,
): Promise<{ found: Discovery; spec: RunSpec }> {
  const { out: path, signal } = options ?? {};
  if (typeof path !== "string" || path === "") throw invalid("out", "a folder's path", path);
  const call = await checkCall(options);
  const list = checkInputs(inputs);
  throwIfAborted(signal);
  const out = await storeOf(path, signal).stat(path);
  if (out && out.kind !== "folder") throw invalid("out", "a folder's path", path);
  return {
    found: await discover(list, call.settings.join, { out, signal }),
    spec: runSpecFor(provenanceOf(call.settings), call),
  };
}

async function scoreInto(
  run: RunContext,
  found: Discovery,
  options: ArchiveOptions,
  stop: () => void,
): Promise<ArchiveResult> {
  const { folder, signal } = run;
  const { done, pending, warnings } = await plan(folder, found, run.spec);
  const tally = new Tally(found, pending, options.onProgress);
  tally.result.warnings.push(...warnings);
  for (const warning of tally.result.warnings) options.onWarning?.(warning);
  // This run does what a queue was still to do for the same recordings.
  if (await folder.hasQueued())
    await inBatches([...done, ...pending], ({ name }) => folder.delete("queued", keyOf(name)));
  for (const { path } of done) tally.add(path, { status: "skipped", warnings: [] });
  await updateAll(run, pending, tally, stop);
  await writeOverviews(folder, signal);
  return tally.result;
}

/**
 * Scores files, folders and patterns into a results folder: a table and the events of each recording, a summary and
 * a manifest. Results that are up to date are skipped, so the same call goes on after any interruption. A bad input
 * is listed in `failures`; only a wrong call, an abort, a full disk, a bucket that is away or a folder in use rejects.
 */
export async function scoreArchive(
  inputs: string | readonly string[],
  options: ArchiveOptions,
): Promise<ArchiveResult> {
  const scheduler = archiveScheduler(options ?? {});
  const { found, spec } = await prepare(inputs, options);
  if (found.inputs.length === 0) return new Tally(found, [], options.onProgress).result;
  const { signal, end } = scopedSignal(options.signal);
  const run = { spec, survey: found.survey, scheduler, signal };
  return ResultsFolder.use(options.out, { signal }, (folder) =>
    // The threads stop before the lease goes, so that none is left writing.
    scoreInto({ ...run, folder }, found, options, end).finally(() => scheduler.close()),
  ).finally(end);
}
