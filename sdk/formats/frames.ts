// Binary samples in frames of a fixed size, which is how nearly every format interleaves its channels.
//
// A channel that is read alone takes only its own bytes. Channels that are read over the same frames, whether a stretch
// at a time or each whole, share the blocks that the first of them loads.
import { type Encoding, type Scale, viewOf } from "./encodings.js";
import { corrupt, type ReadSamples } from "./reader.js";
import type { ByteSource } from "./types.js";

const BLOCK_BYTES = 1 << 20;
/** Skipping fewer bytes than this costs more than reading them. */
const WORTH_SKIPPING_BYTES = 4096;
/** Blocks are kept up to this much, which holds a stretch of 2²¹ doubles. */
const KEPT_BYTES = 20 << 20;
/** And up to this much for a longer read, as of whole channels. */
const MOST_KEPT_BYTES = 48 << 20;
/** A channel that is read with another may begin so many frames before it. */
const LAGGING_FRAMES = 256;

/** Fewer values than this are zeroed in no time. */
const FEWEST_UNFILLED = 512;

/** One channel's bytes of `count` frames: those of the first lie at `at`, and the next `step` further. */
export interface Pieces {
  bytes: Uint8Array;
  at: number;
  step: number;
  count: number;
}

/** Gives the pieces of frames `first` up to `end`, in order. */
export type ReadPieces = (first: number, end: number) => AsyncGenerator<Pieces>;

/** Within each frame, `perFrame` samples side by side from byte `within`. */
export interface Place {
  within: number;
  perFrame: number;
  encoding: Encoding;
}

export interface Frames {
  /** For the `length` bytes from `within` of each frame. */
  pieces(within: number, length: number): ReadPieces;
  channel(place: Place, scale: Scale): ReadSamples;
}

/** The bytes `from` up to `to` of each of a block's frames. */
interface Block {
  from: number;
  to: number;
  size: number;
  bytes: Promise<Uint8Array>;
}

/** A channel's latest read. */
interface Visit {
  first: number;
  end: number;
  length: number;
}

const shortened = (source: ByteSource): Error => corrupt(source, "the file has become shorter since it was opened");

/** For values that are all about to be written. Node can skip the zeroing. */
function unfilled(count: number): Float64Array {
  const isWorthIt = count >= FEWEST_UNFILLED && globalThis.process?.versions?.node !== undefined;
  if (!isWorthIt) return new Float64Array(count);
  return new Float64Array(globalThis.Buffer.allocUnsafeSlow(count * Float64Array.BYTES_PER_ELEMENT).buffer, 0, count);
}

async function readExactly(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = await source.read(offset, length);
  if (bytes.length < length) throw shortened(source);
  return bytes;
}

export function framesOf(source: ByteSource, start: number, frameBytes: number): Frames {
  const perBlock = Math.floor(BLOCK_BYTES / frameBytes);
  const frameCount = Math.floor((source.size - start) / frameBytes);
  const visits: Visit[] = [];
  /** By number, the oldest first. */
  const blocks = new Map<number, Block>();
  let keptBytes = 0;

  async function readAlone(within: number, length: number, first: number, end: number): Promise<Pieces> {
    const offset = start + first * frameBytes + within;
    if (source.gather && frameBytes - length >= WORTH_SKIPPING_BYTES) {
      const count = Math.min(end - first, Math.ceil(BLOCK_BYTES / Math.max(length, WORTH_SKIPPING_BYTES)));
      return { bytes: await source.gather(offset, length, frameBytes, count), at: 0, step: length, count };
    }
    const count = Math.min(end - first, Math.ceil(BLOCK_BYTES / frameBytes));
    return {
      bytes: await readExactly(source, offset, (count - 1) * frameBytes + length),
      at: 0,
      step: frameBytes,
      count,
    };
  }

  /** Whether the channels that are at these frames would cost more, each alone, than the frames do whole. */
  function isWorthSharing({ first, end }: Visit): boolean {
    const near = visits.filter((visit) => visit.first <= end && first <= visit.end);
    const cost = near.reduce((sum, { length }) => sum + length + WORTH_SKIPPING_BYTES, 0);
    return perBlock > 0 && near.length > 1 && (!source.gather || cost >= frameBytes);
  }

  /** Where whole frames would not fit, the channel and as many of those after it as do. */
  function bandFor(within: number, { first, end, length }: Visit): { from: number; to: number } | undefined {
    const width = Math.floor(MOST_KEPT_BYTES / (end - first + 2 * perBlock));
    if (width >= frameBytes) return { from: 0, to: frameBytes };
    const to = Math.min(frameBytes, within + width);
    return source.gather && frameBytes >= WORTH_SKIPPING_BYTES && to - within >= 2 * length
      ? { from: within, to }
      : undefined;
  }

  function forget(number: number): void {
    keptBytes -= blocks.get(number)?.size ?? 0;
    blocks.delete(number);
  }

  function load(number: number, from: number, to: number, room: number): Block {
    const offset = start + number * perBlock * frameBytes;
    const count = Math.min(perBlock, frameCount - number * perBlock);
    const bytes =
      source.gather && to - from < frameBytes
        ? source.gather(offset + from, to - from, frameBytes, count)
        : readExactly(source, offset, count * frameBytes);
    const block = { from, to, size: count * (to - from), bytes };
    forget(number);
    for (const oldest of blocks.keys()) if (keptBytes + block.size > room) forget(oldest);
    blocks.set(number, block);
    keptBytes += block.size;
    // A read that failed, as over a network, is tried again by whoever needs it next.
    bytes.catch(() => forget(number));
    return block;
  }

  function pieces(within: number, length: number): ReadPieces {
    const visit = { first: -1, end: -1, length };
    visits.push(visit);
    return async function* (first, end) {
      Object.assign(visit, { first, end });
      // Channels move on together, a few frames apart. Blocks that outlived them would wait for a full collection.
      for (const number of blocks.keys()) if ((number + 1) * perBlock + LAGGING_FRAMES <= first) forget(number);
      const band = isWorthSharing(visit) ? bandFor(within, visit) : undefined;
      const room = Math.max(KEPT_BYTES, (end - first + 2 * perBlock) * (band ? band.to - band.from : 0));
      for (let frame = first; frame < end; ) {
        const number = Math.floor(frame / perBlock);
        const kept = blocks.get(number);
        const holds = kept && kept.from <= within && within + length <= kept.to;
        // A file may end within a frame, whose first channels are still there.
        const block = frame < frameCount && (holds ? kept : band && load(number, band.from, band.to, room));
        let next: Pieces;
        if (block) {
          const step = block.to - block.from;
          const at = (frame - number * perBlock) * step + within - block.from;
          next = {
            bytes: await block.bytes,
            at,
            step,
            count: Math.min(end, frameCount, (number + 1) * perBlock) - frame,
          };
        } else next = await readAlone(within, length, frame, end);
        frame += next.count;
        yield next;
      }
    };
  }

  function channel({ within, perFrame, encoding }: Place, scale: Scale): ReadSamples {
    const { bytes: width, decode } = encoding;
    const readPieces = pieces(within, perFrame * width);

    /** For frames so long that a read wants only a part of one. */
    async function readLong(first: number, out: Float64Array): Promise<void> {
      for (let done = 0; done < out.length; ) {
        const passed = (first + done) % perFrame;
        const offset = start + Math.floor((first + done) / perFrame) * frameBytes + within + passed * width;
        const count = Math.min(perFrame - passed, out.length - done, BLOCK_BYTES);
        decode(viewOf(await readExactly(source, offset, count * width)), 0, width, out, done, done + count, scale);
        done += count;
      }
    }

    /** `done` is where the first piece belongs in `out`. It may begin before `out` does, and the last end after. */
    function decodePieces({ bytes, at, step, count }: Pieces, out: Float64Array, done: number): void {
      const view = viewOf(bytes);
      for (let piece = 0, from = done; piece < count; piece++, from += perFrame) {
        const skipped = Math.max(0, -from);
        const to = Math.min(out.length, from + perFrame);
        decode(view, at + piece * step + skipped * width, width, out, from + skipped, to, scale);
      }
    }

    return async (first, count, room) => {
      const out = room?.subarray(0, count) ?? unfilled(count);
      if (perFrame * width > BLOCK_BYTES) await readLong(first, out);
      else if (count > 0) {
        let done = 0 - (first % perFrame);
        for await (const next of readPieces(Math.floor(first / perFrame), Math.ceil((first + count) / perFrame))) {
          if (perFrame > 1) decodePieces(next, out, done);
          else decode(viewOf(next.bytes), next.at, next.step, out, done, done + next.count, scale);
          done += next.count * perFrame;
        }
      }
      return out;
    };
  }

  return { pieces, channel };
}

/** For samples that lie one after another, with no other channel between. */
export function readingSamples(source: ByteSource, start: number, encoding: Encoding, scale: Scale): ReadSamples {
  return framesOf(source, start, encoding.bytes).channel({ within: 0, perFrame: 1, encoding }, scale);
}
