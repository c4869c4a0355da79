// What a results folder holds: by its manifest, which travels with any copy, or while it has none by its records.
import { ifRefused } from "../store/failures.js";
import { MANIFEST } from "./layout.js";
import type { Provenance } from "./provenance.js";
import { checkFormatVersion, ResultsRecords } from "./records.js";

export interface ListedRecording {
  name: string;
  /** In seconds. */
  duration: number;
  channels: string[];
  provenance: Provenance;
  /** Its outputs are from an earlier run, and the latest failed on it. */
  isStale: boolean;
  /** Within the folder. */
  outputs: string[];
}

export interface FolderContents {
  records: ResultsRecords;
  isFinished: boolean;
  /** By the absolute path of each output. */
  byOutput: Map<string, ListedRecording>;
}

interface Manifest extends Provenance {
  format: string;
  formatVersion: number;
  earlierSettings?: Record<string, Provenance>;
  recordings: (Partial<ListedRecording> & { name: string; earlierSettings?: string; staleOutputs?: string[] })[];
}

function listedIn(manifest: Manifest): ListedRecording[] {
  const { packageVersion, kernelHash, settings, pluginHashes } = manifest;
  const latest = { packageVersion, kernelHash, settings, pluginHashes };
  return manifest.recordings.map(
    ({ name, duration = 0, channels = [], outputs, staleOutputs, earlierSettings = "" }) => ({
      name,
      duration,
      channels,
      provenance: manifest.earlierSettings?.[earlierSettings] ?? latest,
      isStale: staleOutputs !== undefined,
      outputs: outputs ?? staleOutputs ?? [],
    }),
  );
}

async function recordedIn(records: ResultsRecords): Promise<ListedRecording[]> {
  const results = await records.all("results");
  const provenances = await records.provenancesOf(results.map(({ scored }) => scored?.recipe));
  return results.flatMap(({ name, scored, failed }) => {
    const provenance = scored && provenances.get(scored.recipe);
    if (!scored || !provenance) return [];
    const channels = scored.summaries.map(({ channel }) => channel);
    const outputs = Object.keys(scored.outputs).map((suffix) => name + suffix);
    return { name, duration: scored.duration, channels, provenance, isStale: failed !== undefined, outputs };
  });
}

/** Undefined for any other folder. */
export async function readContents(path: string): Promise<FolderContents | undefined> {
  const records = new ResultsRecords(path);
  const manifest = await records.readJson<Manifest>(MANIFEST).catch(ifRefused);
  const isFinished = manifest?.format === "eeg-depth-manifest";
  const versioned = isFinished ? manifest : await records.latestRun().catch(ifRefused);
  if (!versioned) return undefined;
  checkFormatVersion(path, versioned.formatVersion);
  const recordings = isFinished ? listedIn(manifest) : await recordedIn(records);
  const byOutput = new Map(recordings.flatMap((one) => one.outputs.map((output) => [records.pathOf(output), one])));
  return { records, isFinished, byOutput };
}
