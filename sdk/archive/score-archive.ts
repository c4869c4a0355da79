import { scopedSignal, throwIfAborted } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import { forEachLimited } from "../pool/in-flight.js";
import { wantedShares } from "../pool/shares.js";
import { statIfThere } from "./files.js";
import { writeOverviews } from "./folder/manifest.js";
import { provenanceOf } from "./folder/provenance.js";
import { keyOf } from "./folder/records.js";
import { ResultsFolder } from "./folder/results-folder.js";
import { type Discovery, discover } from "./inputs/discover.js";
import { type ArchiveOptions, type ArchiveResult, checkCall } from "./options.js";
import { plan, type RunSpec, runSpecFor } from "./run/plan.js";
import { archiveScheduler } from "./run/produce.js";
import { Tally } from "./run/tally.js";
import { type RunContext, updateRecording } from "./run/update-recording.js";

/**
 * Checks a call that writes to a results folder, and finds its recordings.
 * @internal Its types need those of Node, which a browser app may not have.
 */
export async function prepare(
  inputs: string | readonly string[],
  options: ArchiveOptions,
): Promise<{ found: Discovery; spec: RunSpec }> {
  const out = options?.out;
  if (typeof out !== "string" || out === "" || statIfThere(out)?.isFile()) throw invalid("out", "a folder's path", out);
  const call = await checkCall(inputs, options);
  throwIfAborted(options.signal);
  return {
    found: await discover(call.inputs, call.settings.join, out),
    spec: runSpecFor(provenanceOf(call.settings), call),
  };
}

async function scoreInto(run: RunContext, found: Discovery, options: ArchiveOptions): Promise<ArchiveResult> {
  const { folder, scheduler } = run;
  const { done, pending } = plan(folder, found, run.spec);
  // This run does what a queue was still to do for the same recordings.
  if (folder.hasQueued()) for (const { name } of [...done, ...pending]) folder.delete("queued", keyOf(name));
  const tally = new Tally(found, pending, options.onProgress);
  for (const { path } of done) tally.add(path, { status: "skipped", warnings: [] });
  // One more than there are threads, so that the next recording is always waiting.
  await forEachLimited(pending, scheduler.threads + 1, async (entry) => {
    const shares = wantedShares(entry.size / tally.bytes, scheduler.threads);
    tally.add(entry.path, await updateRecording({ ...run, report: tally.reporter(entry) }, entry, shares), entry.size);
  });
  await writeOverviews(folder);
  return tally.result;
}

/**
 * Scores files, folders and patterns into a results folder: a table and the events of each recording, a summary and
 * a manifest. Results that are up to date are skipped, so the same call goes on after any interruption. A bad input
 * is listed in `failures`; only a wrong call, an abort, a full disk or a folder in use rejects.
 */
export async function scoreArchive(
  inputs: string | readonly string[],
  options: ArchiveOptions,
): Promise<ArchiveResult> {
  const scheduler = archiveScheduler(options ?? {});
  const { found, spec } = await prepare(inputs, options);
  if (found.inputs.length === 0) return new Tally(found, [], options.onProgress).result;
  return ResultsFolder.use(options.out, { signal: options.signal }, async (folder) => {
    const scope = scopedSignal(options.signal);
    try {
      return await scoreInto({ folder, spec, scheduler, signal: scope.signal }, found, options);
    } finally {
      // The threads stop before the lease goes, so that none is left writing.
      const closed = scheduler.close();
      scope.end();
      await closed;
    }
  });
}
