import { firstWhere } from "../runs.js";
import type { ByteSource } from "../types.js";
import { concatenate } from "./bytes.js";

/** How far a reader can go back without the stream being started again. */
const WINDOW_BYTES = 16 << 20;

/**
 * A stream that can be started again, read by range. Forwards is fast. It is run through once to learn its size,
 * unless `isSized` is false.
 */
export async function seekable(
  name: string,
  start: () => AsyncGenerator<Uint8Array>,
  isSized = true,
): Promise<ByteSource> {
  let pieces = start();
  let held: { at: number; bytes: Uint8Array }[] = [];
  let reached = 0;

  /** Inflates up to `end`, and lets go of old pieces that end before `keepFrom`. */
  async function advance(end: number, keepFrom: number): Promise<void> {
    while (reached < end) {
      const { done, value } = await pieces.next();
      if (done) return;
      held.push({ at: reached, bytes: value });
      reached += value.length;
      while (held.length > 1 && held[1].at <= Math.min(keepFrom, reached - WINDOW_BYTES)) held.shift();
    }
  }

  if (isSized) await advance(Infinity, Infinity);
  const size = isSized ? reached : Infinity;

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(size, offset + length);
    if (offset < (held[0]?.at ?? 0)) {
      pieces = start();
      held = [];
      reached = 0;
    }
    await advance(end, offset);
    const from = firstWhere(held.length, (i) => held[i].at + held[i].bytes.length > offset);
    const touched = held.slice(
      from,
      firstWhere(held.length, (i) => held[i].at >= end),
    );
    return concatenate(touched.map(({ at, bytes }) => bytes.subarray(Math.max(0, offset - at), end - at)));
  }

  // There is one stream, so reads take turns.
  let turn: Promise<unknown> = Promise.resolve();
  function readInTurn(offset: number, length: number): Promise<Uint8Array> {
    const result = turn.then(() => read(offset, length));
    turn = result.catch(() => {});
    return result;
  }

  return { name, size, read: readInTurn };
}
