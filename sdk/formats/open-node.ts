import { readdir } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { EegDepthError } from "../errors/error.js";
import { absolutePath, isBucketPath, joinPath } from "../store/paths.js";
import { storeOf } from "../store/store.js";
import { recordingsAmong } from "./file-names.js";
import { openWith, type RecordingSource } from "./open.js";
import { checkedOptions, type OpenRecordingOptions } from "./open-options.js";
import { unreadable } from "./sources/bytes.js";
import { isUrl, withoutSecrets } from "./sources/secrets.js";
import { storedSource } from "./sources/stored.js";
import { type UrlAccess, urlSource } from "./sources/url.js";
import type { ByteSource, OpenOptions, Recording } from "./types.js";

const FETCHED = ["http:", "https:", "blob:", "data:"];

async function locate(place: string | URL, access: UrlAccess): Promise<ByteSource> {
  if (typeof place === "string" && (isBucketPath(place) || !isUrl(place))) return storedSource(place);
  const shown = withoutSecrets(place);
  if (!URL.canParse(place)) throw unreadable(shown, "it is not a valid URL");
  const url = new URL(place);
  if (FETCHED.includes(url.protocol)) return urlSource(url, access);
  if (!["file:", "s3:"].includes(url.protocol)) throw unreadable(shown, `${url.protocol} URLs are not read`);
  try {
    return storedSource(url.protocol === "s3:" ? decodeURIComponent(url.href) : fileURLToPath(url));
  } catch (error) {
    throw unreadable(shown, (error as Error).message);
  }
}

/** Undefined for what is no folder. */
async function namesIn(folder: string, signal?: AbortSignal): Promise<string[] | undefined> {
  if (!isBucketPath(folder)) return readdir(folder).catch(() => undefined);
  const store = storeOf(folder, signal);
  return (await store.stat(folder))?.kind === "folder" ? (await store.list(folder, true)).names(folder) : undefined;
}

/** With `join`, a folder stands for the recordings in it. */
async function open(source: RecordingSource, options?: OpenRecordingOptions): ReturnType<typeof openWith> {
  if (!options?.join || typeof source !== "string") return openWith(locate, source, options);
  const folder = isBucketPath(source) ? absolutePath(source) : source;
  const names = await namesIn(folder, options.signal);
  if (!names) return openWith(locate, source, options);
  const paths = recordingsAmong(names.sort()).map((name) => joinPath(folder, name));
  if (paths.length === 0) throw new EegDepthError("not-found", `${source} holds no recording to join.`);
  return openWith(locate, paths, options, source);
}

/**
 * Opens a recording from a path, a URL or `s3://bucket/key` (read by ranges), a Blob, bytes, a stream, or a list of
 * these. The format is recognised by content, and companion files are found beside it. Samples are read when asked
 * for. Close it when done.
 *
 * @example
 * const recording = await openRecording("case.edf");
 * const firstMinute = await recording.read(0, { end: 60 });
 * await recording.close();
 */
export async function openRecording(source: RecordingSource, options?: OpenRecordingOptions): Promise<Recording> {
  return (await open(source, checkedOptions(options))).recording;
}

/** The paths of all files that a recording is made of, its own first. */
export async function filesOfRecording(source: string | readonly string[], options?: OpenOptions): Promise<string[]> {
  const { recording, files } = await open(source, options);
  await recording.close();
  return files;
}
