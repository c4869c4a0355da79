// What analysis must know of tables that lie in results folders: which are stale, mixed or unfinished.
import type { Warning } from "../errors/error.js";
import { openWith } from "../formats/open.js";
import { READ_OPTIONS } from "../formats/open-options.js";
import { storedSource } from "../formats/sources/stored.js";
import type { Recording } from "../formats/types.js";
import { inBatches } from "../store/batches.js";
import { isStoreFailure } from "../store/failures.js";
import { absolutePath, isBucketPath, joinPath, parentOf } from "../store/paths.js";
import { Survey } from "../store/survey.js";
import { type FolderContents, type ListedRecording, readContents } from "./contents.js";
import { EVENTS_SUFFIX } from "./layout.js";
import { describeApart, isMix, type Provenance } from "./provenance.js";
import { keyOf, pathsOf } from "./records.js";
import { countAndName } from "./text.js";

export interface Vetted {
  /** In the order given, without stale tables and without a second format of one recording. */
  files: string[];
  /** Their codes: `stale-outputs`, `mixed-settings`, `unfinished-run`. */
  warnings: Warning[];
  /** These three give nothing for a file that no results folder lists. */
  provenanceOf(file: string): Provenance | undefined;
  recordingOf(file: string): Pick<ListedRecording, "name" | "duration" | "channels"> | undefined;
  /** Also nothing if the input is gone, or its size has changed. Close it when done. */
  openInputOf(file: string): Promise<Recording | undefined>;
}

interface Origin {
  folder: FolderContents;
  recording: ListedRecording;
}

/** The root first. */
const foldersAbove = (path: string): string[] =>
  parentOf(path) === path ? [] : [...foldersAbove(parentOf(path)), parentOf(path)];

class Origins {
  private readonly folders = new Map<string, Promise<FolderContents | undefined>>();
  readonly unfinished = new Set<FolderContents>();

  /** From the top down, so that the folders within a results folder need not be asked. */
  async of(file: string): Promise<Origin | undefined> {
    const path = absolutePath(file);
    for (const above of foldersAbove(path)) {
      const reading = this.folders.get(above) ?? readContents(above);
      this.folders.set(above, reading);
      const folder = await reading;
      const recording = folder?.byOutput.get(path);
      if (!folder || !recording) continue;
      if (!folder.isFinished) this.unfinished.add(folder);
      return { folder, recording };
    }
    return undefined;
  }
}

async function openInput({ folder, recording }: Origin): Promise<Recording | undefined> {
  const record = await folder.records.get("results", keyOf(recording.name));
  if (!record?.scored) return undefined;
  const { path, scored } = record;
  const settings = Object.entries(recording.provenance.settings).filter(([name]) => name in READ_OPTIONS);
  try {
    const survey = new Survey();
    for (const { name, size } of scored.fingerprint.files) {
      if ((await survey.stat(joinPath(parentOf(path), name)))?.size !== size) return undefined;
    }
    const { parts } = scored;
    const source = parts ? pathsOf({ path, parts }) : path;
    return (await openWith((place) => storedSource(String(place)), source, Object.fromEntries(settings), parts && path))
      .recording;
  } catch (error) {
    // Results that were copied to a disk must stay usable by someone who cannot reach the inputs' bucket.
    if (isStoreFailure(error) && isBucketPath(folder.records.path)) throw error;
    return undefined;
  }
}

function mixWarning(recordings: readonly ListedRecording[]): Warning[] {
  const provenances = [...new Set(recordings.map(({ provenance }) => provenance))];
  if (!isMix(provenances)) return [];
  const words = describeApart(provenances);
  const groups = [...new Set(words)].map((group) => {
    const members = recordings.filter(({ provenance }) => words[provenances.indexOf(provenance)] === group);
    return `${group} for ${countAndName(members)}`;
  });
  const message = `These results were scored with different settings, and may not be comparable: ${groups.join("; ")}.`;
  return [{ code: "mixed-settings", message }];
}

/** Takes any tables. Those that lie in results folders, one or several, are checked against what these record. */
export async function vetTables(given: readonly string[]): Promise<Vetted> {
  const origins = new Origins();
  const found = await inBatches(given, (file) => origins.of(file));
  const byFile = new Map(given.map((file, index) => [file, found[index]]));
  const taken = new Set<ListedRecording>();
  const stale = new Set<ListedRecording>();
  const files = given.filter((file) => {
    const recording = byFile.get(file)?.recording;
    if (!recording) return true;
    if (recording.isStale) stale.add(recording);
    if (recording.isStale || file.endsWith(EVENTS_SUFFIX)) return !recording.isStale;
    return !taken.has(recording) && taken.add(recording);
  });

  const warnings = mixWarning([...taken]);
  if (stale.size > 0) {
    const message = `Left out the stale results of ${countAndName([...stale])}, whose latest scoring failed. The manifest says why.`;
    warnings.push({ code: "stale-outputs", message });
  }
  for (const { records } of origins.unfinished) {
    const message = `The run that writes ${records.path} has not finished, so recordings may be missing. Let it finish, or run it again.`;
    warnings.push({ code: "unfinished-run", message });
  }
  return {
    files,
    warnings,
    provenanceOf: (file) => byFile.get(file)?.recording.provenance,
    recordingOf: (file) => byFile.get(file)?.recording,
    async openInputOf(file) {
      const origin = byFile.get(file);
      return origin && openInput(origin);
    },
  };
}
