// Whatever a caller may give as one file, as a source of bytes.
import { abortedError, onAbort, throwIfAborted } from "../../errors/abort.js";
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import type { ByteSource } from "../types.js";
import { type ByteStream, blobSource, bytesSource, chunksOf, concatenate, unreadable } from "./bytes.js";

export type OneSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | ByteStream | ByteSource;

const UNNAMED = "recording";

function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

export const isStream = (value: unknown): value is ByteStream =>
  typeof value === "object" && value !== null && ("getReader" in value || Symbol.asyncIterator in value);

/** Readers go back and forth in a file, so a stream is held whole. */
export async function bytesOfStream(stream: ByteStream, signal?: AbortSignal): Promise<Uint8Array> {
  const name = "The stream";
  async function collect(): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    let total = 0;
    for await (const chunk of chunksOf(stream)) {
      throwIfAborted(signal);
      const bytes = asBytes(chunk);
      if (!bytes) throw invalid("Each chunk of the stream", "bytes", typeof chunk);
      total += bytes.length;
      checkLimit({ name }, "heldBytes", total);
      // The stream may fill the same buffer again.
      pieces.push(bytes.slice());
    }
    return concatenate(pieces);
  }
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => reject(abortedError(signal)));
    collect()
      .then(resolve, (error) => reject(error instanceof EegDepthError ? error : unreadable(name, error)))
      .finally(stopListening);
  });
}

/** Readers take a short read for the end of the file, so a caller's own source is asked for the rest. */
function ownSource(source: ByteSource): ByteSource {
  const { name = UNNAMED, size } = source;
  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(size, offset + length);
    const pieces: Uint8Array[] = [];
    for (let at = offset; at < end; at += pieces[pieces.length - 1].length) {
      const answer = await source.read(at, end - at);
      const bytes = asBytes(answer);
      if (!bytes || bytes.length > end - at) throw invalid(`What ${name} reads`, `at most ${end - at} bytes`, answer);
      if (bytes.length === 0) break;
      pieces.push(bytes);
    }
    return concatenate(pieces);
  }
  return { ...boundMethods(source), name, size, read };
}

/** A source may be an instance of a class, whose methods spreading would lose. */
export function boundMethods(source: ByteSource): Omit<ByteSource, "name" | "size" | "read"> {
  const { readNow, gather, gunzip, sibling, close } = source;
  return {
    readNow: readNow?.bind(source),
    gather: gather?.bind(source),
    gunzip: gunzip?.bind(source),
    sibling: sibling?.bind(source),
    close: close?.bind(source),
  };
}

export async function toByteSource(
  source: OneSource,
  locate: (place: string | URL) => Promise<ByteSource>,
  signal?: AbortSignal,
): Promise<ByteSource> {
  if (typeof source === "string" || source instanceof URL) return locate(source);
  const bytes = asBytes(source);
  if (bytes) return bytesSource(bytes);
  if (source instanceof Blob) return blobSource(source);
  const own = source as ByteSource | undefined;
  if (typeof own?.read === "function" && Number.isSafeInteger(own.size)) return ownSource(own);
  if (isStream(source)) {
    // Node's stream of a file knows its path, and some formats go by their names.
    const { path } = source as { path?: unknown };
    return bytesSource(await bytesOfStream(source, signal), typeof path === "string" ? path : UNNAMED);
  }
  const expected = "a path, a URL, a Blob, bytes, a stream, a byte-range source or a list of these";
  throw invalid("source", expected, Array.isArray(source) ? [] : source);
}
