// An object in a bucket, read by ranges and always of one version. A file is hashed and then read, so
// what has been fetched of a large object is kept, and no byte is fetched twice.

import { EegDepthError } from "../../errors/error.js";
import { type Fetched, fetchObject } from "../../store/bucket.js";
import { ifRefused } from "../../store/failures.js";
import { absolutePath, joinPath, parentOf } from "../../store/paths.js";
import { storeOf } from "../../store/store.js";
import { findName } from "../paths.js";
import type { ByteSource } from "../types.js";
import { bytesSource, concatenate } from "./bytes.js";
import { createStash, type Kept } from "./stash.js";

/** About what a fast link carries while a request is on its way. Four hours of one channel fit in one. */
const BLOCK_BYTES = 4 << 20;
/** Beyond the stash's room these are held, and others are fetched again. */
const MOST_LOOSE_BLOCKS = 4;
/** Listing a folder of thousands for each of its files would be slow, so its names are kept this long. */
const NAMES_KEPT_MS = 60_000;

export interface ObjectSource extends ByteSource {
  /** Of the version that is read. */
  readonly stamp: string;
}

const blockRange = (block: number): string => `${block * BLOCK_BYTES}-${(block + 1) * BLOCK_BYTES - 1}`;

function blockReader(path: string, first: Fetched): Pick<ByteSource, "read" | "close"> {
  const { etag } = first;
  const { size } = first.stored;
  const stash = createStash(2 * BLOCK_BYTES);
  const closing = new AbortController();
  const blocks = new Map<number, Promise<Kept>>();
  /** Those for which the stash had no room, oldest first. */
  const loose: number[] = [];
  blocks.set(0, Promise.resolve(keep(0, first)));

  function keep(block: number, fetched: Fetched | undefined): Kept {
    if (fetched?.bytes.length !== Math.min(BLOCK_BYTES, size - block * BLOCK_BYTES)) {
      throw new EegDepthError("unreadable", `Cannot read ${path}: the server did not send the range asked for.`);
    }
    const kept = stash.keep(fetched.bytes);
    if (kept) return kept;
    if (loose.push(block) > MOST_LOOSE_BLOCKS) blocks.delete(loose.shift() as number);
    return fetched.bytes.subarray.bind(fetched.bytes);
  }

  function ensure(block: number): Promise<Kept> {
    const fetching =
      blocks.get(block) ??
      fetchObject(path, blockRange(block), etag, closing.signal).then((fetched) => keep(block, fetched));
    blocks.set(block, fetching);
    return fetching;
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(size, offset + length);
    const pieces: Uint8Array[] = [];
    for (let at = offset; at < end; at += pieces[pieces.length - 1].length) {
      const block = Math.floor(at / BLOCK_BYTES);
      const start = block * BLOCK_BYTES;
      const fetching = ensure(block);
      // A reader that goes through the file in order will want the next block too.
      if (blocks.has(block - 1) && start + BLOCK_BYTES < size) ensure(block + 1).catch(() => {});
      pieces.push((await fetching)(at - start, Math.min(end - start, BLOCK_BYTES)));
    }
    return concatenate(pieces);
  }

  function close(): Promise<void> {
    closing.abort();
    return stash.close();
  }

  return { read, close };
}

let listed: { folder: string; until: number; names: string[] } | undefined;

async function namesIn(folder: string): Promise<string[]> {
  if (listed?.folder !== folder || listed.until < performance.now()) {
    const names = (await storeOf(folder).list(folder, true)).names(folder);
    listed = { folder, names, until: performance.now() + NAMES_KEPT_MS };
  }
  return listed.names;
}

/** One who may not list a bucket is refused a missing object, and is not told that it is missing. */
async function openSibling(path: string, name: string): Promise<ByteSource | undefined> {
  const folder = parentOf(path);
  const exact = await objectSource(joinPath(folder, name)).catch(ifRefused);
  if (exact) return exact;
  const found = findName((await namesIn(folder).catch(ifRefused)) ?? [], name);
  return found === undefined ? undefined : objectSource(joinPath(folder, found));
}

export async function objectSource(given: string): Promise<ObjectSource> {
  const path = absolutePath(given);
  const first = parentOf(path) === path ? undefined : await fetchObject(path, blockRange(0));
  if (!first) throw new EegDepthError("not-found", `${path}: no such object.`);
  const { size, stamp } = first.stored;
  const reader = first.bytes.length === size ? bytesSource(first.bytes) : blockReader(path, first);
  return { ...reader, name: path, size, stamp, sibling: (name) => openSibling(path, name) };
}
