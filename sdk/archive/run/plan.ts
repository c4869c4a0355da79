// Before any scoring: what each input's results are called, and which are already there.
import { EegDepthError } from "../../errors/error.js";
import { peek, shortHash, statIfThere } from "../files.js";
import { holdsForeignData, INDEX, MANIFEST, type OutputChoice, outputSuffixes, SUMMARY } from "../folder/layout.js";
import { type Provenance, provenanceId } from "../folder/provenance.js";
import { checkFormatVersion, type Entry, keyOf, type ResultRecord } from "../folder/records.js";
import type { ResultsFolder } from "../folder/results-folder.js";
import { type Discovery, identityOf } from "../inputs/discover.js";
import { compareStamps } from "../inputs/fingerprint.js";
import { assignNames } from "../inputs/names.js";

/** What is asked of every recording in a run. */
export interface RunSpec extends OutputChoice {
  id: string;
  provenance: Provenance;
  provenanceId: string;
}

export const runSpecFor = (provenance: Provenance, { format, report }: OutputChoice): RunSpec => ({
  id: shortHash([provenanceId(provenance), format, report].join()),
  provenance,
  provenanceId: provenanceId(provenance),
  format,
  report,
});

export interface Planned extends Entry {
  size: number;
}

export function overwriteRefused(path: string): EegDepthError {
  const message = `${path} is in the way: eeg-depth did not write it, and will not overwrite it. Move it, or choose another folder.`;
  return new EegDepthError("write-failed", message);
}

/** `done` needs nothing; `touched` is done if its input's bytes turn out to be the same. */
export function stateOf(
  folder: ResultsFolder,
  entry: Entry,
  result: ResultRecord | undefined,
  spec: RunSpec,
): "done" | "touched" | "to-score" {
  const scored = result?.scored;
  if (!scored || scored.recipe !== spec.provenanceId || String(scored.parts) !== String(entry.parts)) return "to-score";
  const isWhole = (suffix: string): boolean =>
    suffix in scored.outputs && statIfThere(folder.pathOf(entry.name + suffix))?.size === scored.outputs[suffix];
  const stamps = outputSuffixes(spec).every(isWhole) ? compareStamps(entry.path, scored.fingerprint) : "changed";
  if (stamps === "changed") return "to-score";
  return stamps === "same" && !result.failed && result.path === entry.path ? "done" : "touched";
}

/** Removes the files that describe the whole folder, so that they are only ever there when they are true. */
function removeOverviews(folder: ResultsFolder, spec: RunSpec, isInput: (path: string) => boolean): void {
  const version = /"eeg-depth-manifest",\s*"formatVersion": ?([^,\s}]+)/.exec(peek(folder.pathOf(MANIFEST), "start"));
  if (version) checkFormatVersion(folder.pathOf(MANIFEST), Number(version[1]));
  const isOurs = folder.latestRun() !== undefined;
  const isInTheWay = (path: string): boolean => isInput(path) || (!isOurs && holdsForeignData(path));
  const hasForeignIndex = holdsForeignData(folder.pathOf(INDEX));
  const obstacle = [MANIFEST, SUMMARY].find((file) => isInTheWay(folder.pathOf(file)));
  if (obstacle || (spec.report && hasForeignIndex)) throw overwriteRefused(folder.pathOf(obstacle ?? INDEX));
  for (const file of [MANIFEST, SUMMARY, ...(hasForeignIndex ? [] : [INDEX])]) folder.remove(file);
}

/** The names in use, by the path of their input. An input that is gone gives up its name, as when an archive moves. */
function claimedNames(entries: readonly Entry[], found: Discovery): Map<string, string> {
  const paths = new Set(found.inputs.map(({ path }) => path));
  const living = entries.filter(({ path }) => paths.has(path) || statIfThere(path));
  return new Map(living.map(({ path, name }) => [path, name]));
}

/** Starts a run in the folder. Returns the recordings that are done, and the others with the largest first. */
export function plan(folder: ResultsFolder, found: Discovery, spec: RunSpec): { done: Planned[]; pending: Planned[] } {
  const identities = new Set(found.inputs.flatMap(({ identities }) => identities));
  const isInput = (path: string): boolean => identities.has(identityOf(statIfThere(path)));
  const isReserved = (name: string): boolean =>
    outputSuffixes(spec).some((suffix) => isInput(folder.pathOf(name + suffix)));

  removeOverviews(folder, spec, isInput);
  folder.put("provenances", spec.provenanceId, spec.provenance);
  const { problems, warnings } = found;
  folder.setLatestRun({ recipe: spec.provenanceId, format: spec.format, report: spec.report, problems, warnings });

  // The queued first: one that a worker finishes meanwhile is then found among the results.
  const queued = folder.all("queued");
  const results = new Map(folder.all("results").map((result) => [result.name, result]));
  const claims = claimedNames([...queued, ...results.values()], found);
  for (const { path, name, scored } of results.values()) {
    if (!scored && !claims.has(path)) folder.delete("results", keyOf(name));
  }
  for (const { name, order } of queued) if (order !== spec.id) folder.delete("queued", keyOf(name));

  const result = { done: [] as Planned[], pending: [] as Planned[] };
  for (const { path, parts, relative, name, size } of assignNames(found.inputs, claims, isReserved)) {
    const entry = { path, parts, relative, name, size };
    result[stateOf(folder, entry, results.get(name), spec) === "done" ? "done" : "pending"].push(entry);
  }
  result.pending.sort((a, b) => b.size - a.size);
  return result;
}
