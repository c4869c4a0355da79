// Opening an input, and learning on the way exactly which bytes it is made of.
import { openWith } from "../../formats/open.js";
import { storedSource } from "../../formats/sources/stored.js";
import type { ByteSource, OpenOptions, Recording } from "../../formats/types.js";
import { type Fingerprint, pathsOf, type Source } from "../../results/records.js";
import { isStoreFailure } from "../../store/failures.js";
import { joinPath, parentOf } from "../../store/paths.js";
import { describeFile, nameOf } from "./fingerprint.js";

/** Fills in `fingerprint` if there is one. Companions that are read late are added when they are. */
export async function openSource(source: Source, options: OpenOptions, fingerprint?: Fingerprint): Promise<Recording> {
  const { path, parts } = source;
  /** A reader does without a companion that it cannot read. An outage must not be scored as that. */
  let outage: unknown;

  /** Notes each file before a reader gets it, so that an edit made during the run shows on the next. */
  async function noted(file: ByteSource): Promise<ByteSource> {
    try {
      const isNew = fingerprint?.files.every(({ name }) => name !== nameOf(path, file.name));
      if (isNew) fingerprint?.files.push(await describeFile(path, file));
      return { ...file, sibling: (name) => sibling(file, name) };
    } catch (error) {
      await file.close?.();
      throw error;
    }
  }

  async function sibling(file: ByteSource, name: string): Promise<ByteSource | undefined> {
    try {
      const found = await file.sibling?.(name);
      if (!found) fingerprint?.absent.push(nameOf(path, joinPath(parentOf(file.name), name)));
      return found && (await noted(found));
    } catch (error) {
      if (isStoreFailure(error)) outage = error;
      throw error;
    }
  }

  const locate = async (place: string | URL): Promise<ByteSource> => noted(await storedSource(String(place)));
  const { recording } = await openWith(locate, parts ? pathsOf(source) : path, options, parts && path);
  if (!outage) return recording;
  await recording.close();
  throw outage;
}
