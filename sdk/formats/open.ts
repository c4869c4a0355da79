import { throwIfAborted } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import { EegDepthError, type Warning } from "../errors/error.js";
import { type FileSet, mainFiles, withCompanions } from "./companions.js";
import { readContents } from "./detect.js";
import { isCompanion } from "./file-names.js";
import { checkedOptions, checkOpenOptions, type OpenRecordingOptions } from "./open-options.js";
import type { Contents } from "./reader.js";
import { assembleRecording } from "./recording.js";
import { type OneSource, toByteSource } from "./sources/given.js";
import { withoutSecrets } from "./sources/secrets.js";
import { isForbidden, type UrlAccess, urlSource } from "./sources/url.js";
import type { ByteSource, OpenOptions, Recording } from "./types.js";

export { checkOpenOptions, toByteSource };

/** A path (in Node), a URL, a File or Blob, bytes, a stream, a `ByteSource`, or a list of the files of one recording. */
export type RecordingSource = OneSource | ArrayLike<OneSource>;

/** Turns a path or URL into bytes. This is all that differs between Node and browsers. */
export type Locate = (place: string | URL, access: UrlAccess) => Promise<ByteSource>;

type Part = Contents & { name: string };

function isList(source: RecordingSource): source is ArrayLike<OneSource> {
  return typeof source === "object" && source !== null && "length" in source && !ArrayBuffer.isView(source);
}

/** Adds to `opened`. A companion that the server refuses is left for its reader to miss, or to do without. */
async function openGiven(sources: OneSource[], locate: Locate, access: UrlAccess, opened: ByteSource[]): Promise<void> {
  for (const [index, source] of sources.entries()) {
    try {
      opened.push(await toByteSource(source, (place) => locate(place, access), access.signal));
    } catch (error) {
      const isLastHope = opened.length === 0 && index === sources.length - 1;
      if (isLastHope || !isForbidden(error) || !isCompanion(error.file)) throw error;
      access.onForbidden(error);
    }
  }
}

/** Adds to `parts`. One broken file of a split case leaves a gap, unless it is all that there is. */
async function readParts(files: FileSet, options: OpenOptions, parts: Part[]): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const main of files.mains) {
    try {
      parts.push({ ...(await readContents(withCompanions(main, files), options)), name: main.name });
    } catch (error) {
      const broken = error instanceof EegDepthError && ["corrupt", "unknown-format"].includes(error.code);
      if (!broken || warnings.length === files.mains.length - 1) throw error;
      warnings.push({ code: "unusable-part", message: `A file is left out. ${error.message}` });
    }
  }
  return warnings;
}

/** Opens a recording, and tells which files it is made of. */
export async function openWith(
  locate: Locate,
  source: RecordingSource,
  options: OpenRecordingOptions = {},
  name?: string,
): Promise<{ recording: Recording; files: string[] }> {
  checkOpenOptions(options);
  const { headers, fetch, signal } = options;
  const opened: ByteSource[] = [];
  const parts: Part[] = [];
  const refusals = new Set<string>();
  const access: UrlAccess = { headers, fetch, signal, onForbidden: ({ message }) => refusals.add(message) };
  async function close(): Promise<void> {
    for (const holder of [...parts, ...opened]) await holder.close?.();
  }
  try {
    await openGiven(isList(source) ? Array.from(source) : [source], locate, access, opened);
    const given = [...opened];
    const mains = mainFiles(given, options.join);
    const leftOut = await readParts({ given, mains, opened, signal }, options, parts);
    const whole = name ?? parts[0].name;
    const contents =
      mains.length > 1 ? (await import("./join.js")).joinParts(whole, parts, options, leftOut) : parts[0];
    const warnings = [...contents.warnings];
    for (const refusal of refusals)
      warnings.push({ code: "missing-companion", message: `${refusal} It is taken to be absent.` });
    throwIfAborted(signal);
    const recording = assembleRecording(whole, { ...contents, warnings, close }, options);
    return { recording, files: [...new Set(opened.map((file) => file.name))] };
  } catch (error) {
    await close();
    // A reader may have taken the abort for a fault of the file.
    throwIfAborted(signal);
    if (refusals.size === 0 || !(error instanceof EegDepthError)) throw error;
    const advice = "If each file is signed by itself, give all of their URLs as a list.";
    throw new EegDepthError(error.code, [error.message, ...refusals, advice].join(" "));
  }
}

async function locateOnWeb(place: string | URL, access: UrlAccess): Promise<ByteSource> {
  const base = globalThis.location?.href;
  if (!URL.canParse(place, base)) throw invalid("source", "a URL", withoutSecrets(place).split("?")[0]);
  return urlSource(new URL(place, base), access);
}

/**
 * Opens a recording from a File, a Blob, bytes, a stream, a URL (read by ranges), or the list of Files of a format that
 * has several. The format is recognised by content. Samples are read when asked for.
 */
export async function openRecording(source: RecordingSource, options?: OpenRecordingOptions): Promise<Recording> {
  return (await openWith(locateOnWeb, source, checkedOptions(options))).recording;
}
