// Which of several files is the recording, and where its reader finds the others.
import { throwIfAborted } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { isLitter, recordingsAmong } from "./file-names.js";
import { baseName, findName } from "./paths.js";
import { boundMethods } from "./sources/given.js";
import type { UrlSource } from "./sources/url.js";
import type { ByteSource } from "./types.js";

export interface FileSet {
  /** By the caller. */
  given: readonly ByteSource[];
  /** Those of them that are recordings. */
  mains: readonly ByteSource[];
  /** Grows by each companion that is found. */
  opened: ByteSource[];
  signal: AbortSignal | undefined;
}

export function mainFiles(given: readonly ByteSource[], join = false): ByteSource[] {
  if (given.length === 0) throw invalid("source", "at least one file", []);
  const names = new Set(recordingsAmong(given.map(({ name }) => name)));
  const mains = names.size > 0 ? given.filter(({ name }) => names.has(name)) : given.filter((s) => !isLitter(s.name));
  if (mains.length > 1 && names.size > 0 && !join) {
    const message = `These files are ${mains.length} recordings: ${[...names].join(", ")}. Open each alone, or ask to join them.`;
    throw new EegDepthError("ambiguous", message);
  }
  return mains.length === 0 ? [given[0]] : join ? mains : [mains[0]];
}

function named(files: readonly ByteSource[], name: string): ByteSource | undefined {
  const names = files.map((file) => baseName(file.name));
  const found = findName(names, name);
  return found === undefined ? undefined : files[names.indexOf(found)];
}

const folderOf = (file: ByteSource): string | undefined => (file as Partial<UrlSource>).folder;

/** A URL that was given comes before one that is guessed, since each may have a signature of its own. */
function givenCompanion(source: ByteSource, name: string, { given, mains }: FileSet): ByteSource | undefined {
  const folder = folderOf(source);
  if (folder === undefined) return source.sibling ? undefined : named(given, name);
  const beside = given.filter((file) => folderOf(file) === folder);
  // The parts of a split case may use the same names, each in its own folder.
  return named(beside, name) ?? (mains.length === 1 ? named(given, name) : undefined);
}

/** The source as a reader gets it: it finds its companions, and stops with the signal. */
export function withCompanions(source: ByteSource, files: FileSet): ByteSource {
  async function sibling(inHeader: string): Promise<ByteSource | undefined> {
    // A name from a header never leads out of the folder.
    const name = baseName(inHeader);
    if (/^\.*$/.test(name)) return undefined;
    const found = givenCompanion(source, name, files) ?? (await source.sibling?.(name));
    if (found && !files.opened.includes(found)) files.opened.push(found);
    return found && withCompanions(found, files);
  }
  async function read(offset: number, length: number): Promise<Uint8Array> {
    throwIfAborted(files.signal);
    return source.read(offset, length);
  }
  return { ...boundMethods(source), close: undefined, name: source.name, size: source.size, read, sibling };
}
