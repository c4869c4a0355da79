// Deflated parts of a file: the variables of a MAT file and the members of a zip archive.
import { EegDepthError } from "../../errors/error.js";
import { corrupt } from "../reader.js";
import type { ByteSource } from "../types.js";
import { piecesOf } from "./bytes.js";
import { bounded, stepsOf } from "./gzip.js";

type Wrapping = "deflate" | "deflate-raw";

/** Each piece is a trip through Node's thread pool, and its web streams would give only 16 kB. */
const PIECE_BYTES = 1 << 18;

/** The platform's inflater is the faster one, and checks zlib's checksum. */
async function* inflateWhole(part: ByteSource, wrapping: Wrapping): AsyncGenerator<Uint8Array> {
  const zlib = globalThis.process?.getBuiltinModule?.("zlib");
  if (zlib) {
    const create = wrapping === "deflate" ? zlib.createInflate : zlib.createInflateRaw;
    const chunkSize = Math.min(PIECE_BYTES, Math.max(1024, 8 * part.size));
    // A failure comes out of the loop over the stream.
    return yield* globalThis.process
      .getBuiltinModule("stream")
      .pipeline(piecesOf(part), create({ chunkSize }), () => {});
  }
  const { readable, writable } = new DecompressionStream(wrapping);
  const reader = readable.getReader();
  const writer = writable.getWriter();
  async function feed(): Promise<void> {
    for await (const step of stepsOf(part)) await writer.write(step as BufferSource);
    await writer.close();
  }
  // A failure comes out of the reader.
  feed().catch((error) => writer.abort(error).catch(() => {}));
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

/** Ours gives all that comes before a cut, and the same on every platform. */
async function* inflateCut(part: ByteSource, wrapping: Wrapping): AsyncGenerator<Uint8Array> {
  const { Inflate, Unzlib } = await import("fflate");
  const ready: Uint8Array[] = [];
  const inflater = new (wrapping === "deflate" ? Unzlib : Inflate)((piece) => ready.push(piece));
  for await (const step of stepsOf(part)) {
    inflater.push(step);
    yield* ready.splice(0);
  }
}

/** The inflated bytes in order. Damage other than a known cut refuses the file. */
export async function* inflatePart(part: ByteSource, wrapping: Wrapping, isCut: boolean): AsyncGenerator<Uint8Array> {
  try {
    yield* bounded(part, (isCut ? inflateCut : inflateWhole)(part, wrapping));
  } catch (error) {
    throw error instanceof EegDepthError ? error : damagedPart(part);
  }
}

export const damagedPart = (source: ByteSource): EegDepthError =>
  corrupt(source, "its compressed data is damaged, so its values cannot be trusted");
