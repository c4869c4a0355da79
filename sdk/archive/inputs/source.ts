// Opening an input, and learning on the way exactly which bytes it is made of.
import { basename, dirname, join, relative } from "node:path";
import { openWith } from "../../formats/open.js";
import { fileSource } from "../../formats/sources/file.js";
import type { ByteSource, OpenOptions, Recording } from "../../formats/types.js";
import { describeFile, type Fingerprint, pathsOf, type Source } from "./fingerprint.js";

/** Notes each file before a byte of it is read, so that an edit made during the run shows on the next. */
function noted(file: ByteSource, recording: string, fingerprint: Fingerprint): ByteSource {
  const name = relative(dirname(recording), file.name);
  const known = fingerprint.files.some((other) => other.name === name);
  const described = known ? undefined : describeFile(recording, name);
  if (described) fingerprint.files.push(described);
  async function sibling(wanted: string): Promise<ByteSource | undefined> {
    const found = await file.sibling?.(wanted);
    if (!found) fingerprint.absent.push(join(dirname(name), basename(wanted)));
    return found && noted(found, recording, fingerprint);
  }
  return { ...file, sibling };
}

/** Fills in `fingerprint` if there is one. Companions that are read late are added when they are. */
export async function openSource(source: Source, options: OpenOptions, fingerprint?: Fingerprint): Promise<Recording> {
  async function locate(place: string | URL): Promise<ByteSource> {
    const file = await fileSource(String(place));
    return fingerprint ? noted(file, source.path, fingerprint) : file;
  }
  const { path, parts } = source;
  return (await openWith(locate, parts ? pathsOf(source) : path, options, parts && path)).recording;
}
