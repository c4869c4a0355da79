import { EegDepthError } from "../../errors/error.js";
import type { ByteSource } from "../types.js";

export function bytesSource(bytes: Uint8Array, name = "recording"): ByteSource {
  return { name, size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

/** `length` bytes of a source from `start`, or as many as it has. */
export function partOf(source: ByteSource, start: number, length: number): ByteSource {
  const size = Math.max(0, Math.min(length, source.size - start));
  const read = (offset: number, wanted: number) =>
    source.read(start + offset, Math.max(0, Math.min(wanted, size - offset)));
  return { name: source.name, size, read };
}

export function unreadable(name: string, cause: unknown): EegDepthError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new EegDepthError("unreadable", `${name} cannot be read: ${reason}.`, { cause });
}

const SPARE_BYTES = 1 << 15;
const KEPT_READS = 4;
const LONGEST_KEPT = 1 << 22;

/**
 * For sources where each read is a slow trip. A channel and its trends lie in the same stretch of a file, so the latest
 * reads are kept, with a little on either side, and serve them all.
 */
export function keepingReads(size: number, read: ByteSource["read"]): ByteSource["read"] {
  const kept: { start: number; bytes: Uint8Array }[] = [];
  return async (offset, length) => {
    if (length > LONGEST_KEPT) return read(offset, length);
    const end = Math.min(size, offset + length);
    let range = kept.find(({ start, bytes }) => start <= offset && end <= start + bytes.length);
    if (!range) {
      const start = Math.max(0, offset - SPARE_BYTES);
      range = { start, bytes: await read(start, length + 2 * SPARE_BYTES) };
      if (kept.push(range) > KEPT_READS) kept.shift();
    }
    return range.bytes.subarray(offset - range.start, Math.max(offset, end) - range.start);
  };
}

export function blobSource(blob: Blob & { name?: string }): ByteSource {
  const name = blob.name ?? "recording";
  async function read(offset: number, length: number): Promise<Uint8Array> {
    try {
      return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
    } catch (error) {
      throw unreadable(name, error);
    }
  }
  return { name, size: blob.size, read: keepingReads(blob.size, read) };
}

/** A single piece is returned as it is. */
export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

const PIECE_BYTES = 1 << 20;

/** The whole source in order, a piece at a time. */
export async function* piecesOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) yield source.read(offset, PIECE_BYTES);
}

export type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Safari cannot iterate over a `ReadableStream`. */
export async function* chunksOf(stream: ByteStream): AsyncGenerator<Uint8Array> {
  if (!("getReader" in stream)) return yield* stream;
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}
