// Before any scoring: what each input's results are called, and which are already there.

import { EegDepthError, type Warning } from "../../errors/error.js";
import { holdsForeignData, INDEX, MANIFEST, outputSuffixes, peek, SUMMARY } from "../../results/layout.js";
import { checkFormatVersion, type Entry, keyOf, type ResultRecord } from "../../results/records.js";
import { inBatches } from "../../store/batches.js";
import { attempt } from "../../store/failures.js";
import { joinPath } from "../../store/paths.js";
import type { ResultsFolder } from "../folder/results-folder.js";
import type { Discovery } from "../inputs/discover.js";
import { compareStamps } from "../inputs/fingerprint.js";
import { assignNames } from "../inputs/names.js";
import { replacementWarnings } from "./replacements.js";
import type { RunScope, RunSpec } from "./spec.js";

export interface Planned extends Entry {
  size: number;
}

export interface Plan {
  done: Planned[];
  /** The largest first. */
  pending: Planned[];
  /** What the run will replace, and what it will leave mixed. */
  warnings: Warning[];
}

export function overwriteRefused(path: string): EegDepthError {
  const message = `${path} is in the way: eeg-depth did not write it, and will not overwrite it. Move it, or choose another folder.`;
  return new EegDepthError("write-failed", message);
}

/** `done` needs nothing; `touched` is done if its input's bytes turn out to be the same. */
export async function stateOf(
  { folder, spec, survey }: RunScope,
  entry: Entry,
  record: ResultRecord | undefined,
): Promise<"done" | "touched" | "to-score"> {
  const scored = record?.scored;
  if (!scored || scored.recipe !== spec.provenanceId || String(scored.parts) !== String(entry.parts)) return "to-score";
  for (const suffix of outputSuffixes(spec)) {
    const output = await survey.stat(folder.pathOf(entry.name + suffix));
    if (!output || output.size !== scored.outputs[suffix]) return "to-score";
  }
  const stamps = await compareStamps(entry.path, scored.fingerprint, survey);
  if (stamps === "changed") return "to-score";
  return stamps === "same" && !record.failed && record.path === entry.path ? "done" : "touched";
}

/** Removes the files that describe the whole folder, so that they are only ever there when they are true. */
async function removeOverviews({ folder, spec, survey }: RunScope, isInput: (file: string) => boolean): Promise<void> {
  const manifest = folder.pathOf(MANIFEST);
  const version = /"eeg-depth-manifest",\s*"formatVersion": ?([^,\s}]+)/.exec(await peek(manifest, "start"));
  if (version) checkFormatVersion(manifest, Number(version[1]));
  const isOurs = (await folder.latestRun()) !== undefined;
  const isForeign = (file: string): Promise<boolean> => holdsForeignData(folder.pathOf(file), survey);
  for (const file of [MANIFEST, SUMMARY]) {
    if (isInput(file) || (!isOurs && (await isForeign(file)))) throw overwriteRefused(folder.pathOf(file));
  }
  const hasForeignIndex = await isForeign(INDEX);
  if (spec.report && hasForeignIndex) throw overwriteRefused(folder.pathOf(INDEX));
  for (const file of [MANIFEST, SUMMARY, ...(hasForeignIndex ? [] : [INDEX])]) await folder.remove(file);
}

/** The names in use, by the path of their input. An input that is gone gives up its name, as when an archive moves. */
async function claimedNames(
  entries: readonly (Entry & Pick<ResultRecord, "scored">)[],
  found: Discovery,
): Promise<Map<string, string>> {
  const paths = new Set(found.inputs.map(({ path }) => path));
  const claims = await inBatches(entries, async ({ path, name, parts, scored }): Promise<[string, string][]> => {
    const part = (parts ?? scored?.parts)?.[0];
    // An input in a bucket that cannot be asked may well be there.
    const isThere = paths.has(path) || (await found.survey.stat(part ? joinPath(path, part) : path).catch(() => true));
    return isThere ? [[path, name]] : [];
  });
  return new Map(claims.flat());
}

/** Starts a run in the folder. */
export async function plan(folder: ResultsFolder, found: Discovery, spec: RunSpec): Promise<Plan> {
  const scope = { folder, spec, survey: found.survey };
  const listing = await found.survey.list(folder.path);
  const identities = new Set(found.inputs.flatMap(({ identities }) => identities));
  const isInput = (file: string): boolean =>
    identities.has(attempt(() => listing.stat(folder.pathOf(file)))?.identity ?? "");
  const isReserved = (name: string): boolean => outputSuffixes(spec).some((suffix) => isInput(name + suffix));

  await removeOverviews(scope, isInput);
  await folder.put("provenances", spec.provenanceId, spec.provenance);
  const { problems, warnings } = found;
  await folder.setLatestRun({
    recipe: spec.provenanceId,
    format: spec.format,
    report: spec.report,
    problems,
    warnings,
  });

  // The queued first: one that a worker finishes meanwhile is then found among the results.
  const queued = await folder.all("queued");
  const results = await folder.results();
  const claims = await claimedNames([...queued, ...results], found);
  const forgotten = results.filter(({ path, scored }) => !scored && !claims.has(path));
  await inBatches(forgotten, ({ name }) => folder.delete("results", keyOf(name)));
  const superseded = queued.filter(({ order }) => order !== spec.id);
  await inBatches(superseded, ({ name }) => folder.delete("queued", keyOf(name)));

  const named = assignNames(found.inputs, claims, isReserved);
  const entries = named.map(({ path, parts, relative, name, size }) => ({ path, parts, relative, name, size }));
  const byName = new Map(results.map((record) => [record.name, record]));
  const states = await inBatches(entries, (entry) => stateOf(scope, entry, byName.get(entry.name)));
  const pending = entries.filter((_, index) => states[index] !== "done").sort((a, b) => b.size - a.size);
  return {
    done: entries.filter((_, index) => states[index] === "done"),
    pending,
    warnings: await replacementWarnings(scope, results, new Set(pending.map(({ name }) => name))),
  };
}
