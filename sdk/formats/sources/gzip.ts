// Gzip, inflated piece by piece. What comes before a cut is kept; a wrong checksum refuses the file.
import type { Warning } from "../../errors/error.js";
import { viewOf } from "../encodings.js";
import { checkLimit } from "../limits.js";
import { corrupt } from "../reader.js";
import type { ByteSource } from "../types.js";
import { piecesOf } from "./bytes.js";
import { createCrc32 } from "./crc32.js";
import { seekable } from "./seekable.js";
import { type Stash, stashed } from "./stash.js";

/** Deflate shrinks up to a thousandfold, so this bounds what one step can give. */
const STEP_BYTES = 1 << 15;
/** A short flat line shrinks without bound. Beyond this size, only a file made to exhaust its reader does. */
const ANY_INFLATION_BYTES = 32 << 20;
const TRAILER_BYTES = 8;
/** How far before the file's end the last trailer is looked for. Tapes and transfers pad files. */
const TAIL_BYTES = 1 << 16;

async function statesChecksum(source: ByteSource, end: number, checksum: number, within: number): Promise<boolean> {
  const tail = viewOf(await source.read(Math.max(0, end - within), Math.min(end, within)));
  for (let at = tail.byteLength - 4; at >= 0; at--) if (tail.getUint32(at, true) === checksum) return true;
  return false;
}

export async function* stepsOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  for await (const bytes of piecesOf(source)) {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) yield bytes.subarray(at, at + STEP_BYTES);
  }
}

/** A member that holds nothing. Put after the file, it is recognised only if the last block and its trailer were whole. */
const EMPTY_MEMBER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0);

async function* inflateForgiving(source: ByteSource, warnings: Warning[]): AsyncGenerator<Uint8Array> {
  const { Gunzip } = await import("fflate");
  const ready: Uint8Array[] = [];
  // A file may be several gzip members in a row, each with its own checksum.
  const ended: { checksum: number; end: number }[] = [];
  let crc = createCrc32();
  const gunzip = new Gunzip((piece) => {
    crc.add(piece);
    if (piece.length > 0) ready.push(piece);
  });
  gunzip.onmember = (end) => {
    ended.push({ checksum: crc.value(), end });
    crc = createCrc32();
  };

  function takes(bytes: Uint8Array): boolean {
    try {
      gunzip.push(bytes);
      return true;
    } catch {
      return false;
    }
  }

  async function checkMembers(members: typeof ended): Promise<void> {
    for (const { checksum, end } of members) {
      if (await statesChecksum(source, end, checksum, TRAILER_BYTES)) continue;
      throw corrupt(source, "its gzip checksum is wrong, so its values cannot be trusted");
    }
  }

  let total = 0;
  let isSound = true;
  for await (const step of stepsOf(source)) {
    isSound = takes(step);
    await checkMembers(ended.splice(0));
    for (const piece of ready.splice(0)) {
      total += piece.length;
      yield piece;
    }
    if (!isSound) break;
  }
  if (total === 0) throw corrupt(source, "its compressed data is empty, cut or damaged from the start");
  const checksum = crc.value();
  if (isSound) takes(EMPTY_MEMBER);
  if (ended[0]?.end === source.size) return checkMembers(ended);
  // Padding is no member.
  if (!isSound && (await statesChecksum(source, source.size, checksum, TAIL_BYTES))) return;
  const message = "The compressed data is cut or damaged. What comes before that point is read, and the rest is lost.";
  warnings.push({ code: "cut-file", message });
}

/** The platform's inflater is some times faster. Where it meets damage, ours takes over from that point. */
async function* inflateFastest(source: ByteSource, warnings: Warning[]): AsyncGenerator<Uint8Array> {
  let given = 0;
  try {
    for await (const piece of source.gunzip?.() ?? []) {
      given += piece.length;
      yield piece;
    }
    if (given > 0) return;
  } catch {
    // What is wrong, and what can be saved, is found below.
  }
  for await (const piece of inflateForgiving(source, warnings)) {
    if (given < piece.length) yield piece.subarray(Math.max(0, given));
    given -= piece.length;
  }
}

/** Passes on what `source` inflates to, within the limits. */
export async function* bounded(source: ByteSource, pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const piece of pieces) {
    total += piece.length;
    checkLimit(source, "inflatedBytes", total);
    if (total > ANY_INFLATION_BYTES) checkLimit(source, "inflation", total / source.size);
    yield piece;
  }
}

/** The inflated bytes in order. Where they end early, `warnings` is told. */
export const inflatePieces = (source: ByteSource, warnings: Warning[] = []): AsyncGenerator<Uint8Array> =>
  bounded(source, inflateFastest(source, warnings));

/** A gzip file as the plain bytes within, in bounded memory. */
export async function inflated(
  packed: ByteSource,
  stash?: Stash,
): Promise<{ source: ByteSource; warnings: Warning[] }> {
  const noticed: Warning[] = [];
  const start = () => inflatePieces(packed, noticed);
  const plain = await (stash ? stashed(packed.name, start, stash) : seekable(packed.name, start));
  // A later pass would only notice the same again.
  return { source: { ...plain, sibling: packed.sibling, isCut: noticed.length > 0 }, warnings: [...noticed] };
}
