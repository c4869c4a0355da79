import { checkPositive, invalid } from "../errors/checks.js";
import { EegDepthError, type Warning } from "../errors/error.js";
import { readContents } from "./detect.js";
import { baseName, findName, isLitter, recordingsAmong } from "./file-names.js";
import { checkSelectors } from "./montage.js";
import type { Contents } from "./reader.js";
import { assembleRecording } from "./recording.js";
import { blobSource, bytesSource } from "./sources/bytes.js";
import { urlSource } from "./sources/url.js";
import { checkTextOptions } from "./text/options.js";
import type { ByteSource, OpenOptions, Recording } from "./types.js";
import { microvoltsPer } from "./units.js";

type OneSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | ByteSource;

/** A path (in Node), a URL, a File or Blob, bytes, or a list of the files that make one recording. */
export type RecordingSource = OneSource | ArrayLike<OneSource>;

/** Turns a path or URL into bytes. This is all that differs between Node and browsers. */
export type Locate = (place: string | URL) => Promise<ByteSource>;

/** Throws on a wrong call, whatever the file. */
export function checkOpenOptions(options: OpenOptions): void {
  if (typeof options !== "object" || options === null) throw invalid("options", "an object", options);
  const { sampleRate, unit, channels, variables, timeColumn } = options;
  if (sampleRate !== undefined) checkPositive("sampleRate (--rate)", sampleRate);
  if (unit !== undefined && (typeof unit !== "string" || microvoltsPer(unit) === undefined)) {
    throw invalid("unit", "one of uV, mV, V, nV", unit);
  }
  if (channels !== undefined) checkSelectors(channels);
  const isName = (name: unknown): boolean => typeof name === "string" && name !== "";
  if (variables !== undefined && !(Array.isArray(variables) && variables.length > 0 && variables.every(isName))) {
    throw invalid("variables", 'a list of names, such as ["eeg"]', variables);
  }
  if (timeColumn !== undefined && !isName(timeColumn)) throw invalid("timeColumn", "a name", timeColumn);
  checkTextOptions(options);
}

export async function toByteSource(source: OneSource, locate: Locate): Promise<ByteSource> {
  if (typeof source === "string" || source instanceof URL) return locate(source);
  if (source instanceof ArrayBuffer) return bytesSource(new Uint8Array(source));
  if (ArrayBuffer.isView(source))
    return bytesSource(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  if (source instanceof Blob) return blobSource(source);
  if (typeof source?.read === "function" && Number.isSafeInteger(source.size)) return source;
  throw invalid("source", "a path, a URL, a File, a Blob, bytes or a list of these", source);
}

function isList(source: RecordingSource): source is ArrayLike<OneSource> {
  return typeof source === "object" && source !== null && "length" in source && !ArrayBuffer.isView(source);
}

/** Lets a reader find the other files given, then those of the folder. What it opens is noted in `opened`. */
function withSiblings(source: ByteSource, given: readonly ByteSource[], opened: ByteSource[]): ByteSource {
  const names = given.map(({ name }) => baseName(name));
  async function sibling(named: string): Promise<ByteSource | undefined> {
    // A name from a header never leads out of the folder.
    const name = baseName(named);
    if (/^\.*$/.test(name)) return undefined;
    const listed = source.sibling ? undefined : findName(names, name);
    const found = listed === undefined ? await source.sibling?.(name) : given[names.indexOf(listed)];
    if (found && !opened.includes(found)) opened.push(found);
    return found && withSiblings(found, given, opened);
  }
  const { name, size, read, readNow, gather, gunzip } = source;
  return {
    name,
    size,
    read: read.bind(source),
    readNow: readNow?.bind(source),
    gather: gather?.bind(source),
    gunzip: gunzip?.bind(source),
    sibling,
  };
}

function mainFiles(given: readonly ByteSource[], join = false): ByteSource[] {
  if (given.length === 0) throw invalid("source", "at least one file", []);
  const names = new Set(recordingsAmong(given.map(({ name }) => name)));
  const mains = names.size > 0 ? given.filter(({ name }) => names.has(name)) : given.filter((s) => !isLitter(s.name));
  if (mains.length > 1 && names.size > 0 && !join) {
    const message = `These files are ${mains.length} recordings: ${[...names].join(", ")}. Open each alone, or ask to join them.`;
    throw new EegDepthError("ambiguous", message);
  }
  return mains.length === 0 ? [given[0]] : join ? mains : [mains[0]];
}

/** Opens a recording, and tells which files it is made of. */
export async function openWith(
  locate: Locate,
  source: RecordingSource,
  options: OpenOptions = {},
  name?: string,
): Promise<{ recording: Recording; files: string[] }> {
  checkOpenOptions(options);
  const opened: ByteSource[] = [];
  const parts: (Contents & { name: string })[] = [];
  async function close(): Promise<void> {
    for (const holder of [...parts, ...opened]) await holder.close?.();
  }
  try {
    for (const one of isList(source) ? Array.from(source) : [source]) opened.push(await toByteSource(one, locate));
    const given = [...opened];
    const mains = mainFiles(given, options.join);
    const warnings: Warning[] = [];
    for (const main of mains) {
      try {
        parts.push({ ...(await readContents(withSiblings(main, given, opened), options)), name: main.name });
      } catch (error) {
        // One broken file of a split case leaves a gap, unless it is all that there is.
        const broken = error instanceof EegDepthError && ["corrupt", "unknown-format"].includes(error.code);
        if (!broken || warnings.length === mains.length - 1) throw error;
        warnings.push({ code: "unusable-part", message: `A file is left out. ${error.message}` });
      }
    }
    const whole = name ?? parts[0].name;
    const contents =
      mains.length > 1 ? (await import("./join.js")).joinParts(whole, parts, options, warnings) : parts[0];
    const recording = assembleRecording(whole, { ...contents, close }, options);
    return { recording, files: [...new Set(opened.map((file) => file.name))] };
  } catch (error) {
    await close();
    throw error;
  }
}

async function locateOnWeb(place: string | URL): Promise<ByteSource> {
  const base = globalThis.location?.href;
  if (!URL.canParse(place, base)) throw invalid("source", "a URL", place);
  return urlSource(new URL(place, base));
}

/**
 * Opens a recording from a File, a Blob, bytes, a URL (read by ranges), or the list of Files of a format that has
 * several. The format is recognised by content. Samples are read when asked for.
 */
export async function openRecording(source: RecordingSource, options?: OpenOptions): Promise<Recording> {
  return (await openWith(locateOnWeb, source, options)).recording;
}
