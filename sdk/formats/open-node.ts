import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { EegDepthError } from "../errors/error.js";
import { recordingsAmong } from "./file-names.js";
import { openWith, type RecordingSource } from "./open.js";
import { unreadable } from "./sources/bytes.js";
import { fileSource } from "./sources/file.js";
import { urlSource } from "./sources/url.js";
import type { ByteSource, OpenOptions, Recording } from "./types.js";

async function locate(place: string | URL): Promise<ByteSource> {
  if (typeof place === "string" && !/^(https?|file):\/\//i.test(place)) return fileSource(place);
  try {
    const url = new URL(place);
    return url.protocol === "file:" ? fileSource(fileURLToPath(url)) : urlSource(url);
  } catch (error) {
    throw unreadable("The URL", error);
  }
}

/** With `join`, a folder stands for the recordings in it. */
async function open(source: RecordingSource, options?: OpenOptions): ReturnType<typeof openWith> {
  if (!options?.join || typeof source !== "string") return openWith(locate, source, options);
  const names = await readdir(source).catch(() => undefined);
  if (!names) return openWith(locate, source, options);
  const paths = recordingsAmong(names.sort()).map((name) => join(source, name));
  if (paths.length === 0) throw new EegDepthError("not-found", `${source} holds no recording to join.`);
  return openWith(locate, paths, options, source);
}

/**
 * Opens a recording from a path, a URL (read by ranges), a Blob, bytes, or a list of these. The format is recognised
 * by content, and companion files are found beside it. Samples are read when asked for. Close it when done.
 *
 * @example
 * const recording = await openRecording("case.edf");
 * const firstMinute = await recording.read(0, { end: 60 });
 * await recording.close();
 */
export async function openRecording(source: RecordingSource, options?: OpenOptions): Promise<Recording> {
  return (await open(source, options)).recording;
}

/** The paths of all files that a recording is made of, its own first. */
export async function filesOfRecording(source: string | readonly string[], options?: OpenOptions): Promise<string[]> {
  const { recording, files } = await open(source, options);
  await recording.close();
  return files;
}
