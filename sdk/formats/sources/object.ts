// An object in a bucket, read by ranges and always of one version. A file is hashed and then read, so
// what has been fetched of a large object waits in a temporary file, and no byte is fetched twice.

import { closeSync, readSync } from "node:fs";
import { tmpdir } from "node:os";
import { EegDepthError } from "../../errors/error.js";
import { type Fetched, fetchObject } from "../../store/bucket.js";
import { ifRefused } from "../../store/failures.js";
import { openUnnamed, writeAt } from "../../store/local-files.js";
import { absolutePath, joinPath, parentOf } from "../../store/paths.js";
import { storeOf } from "../../store/store.js";
import { findName } from "../file-names.js";
import type { ByteSource } from "../types.js";
import { bytesSource } from "./bytes.js";

/** About what a fast link carries while a request is on its way. Four hours of one channel fit in one. */
const BLOCK_BYTES = 4 << 20;
/** Listing a folder of thousands for each of its files would be slow, so its names are kept this long. */
const NAMES_KEPT_MS = 60_000;

export interface ObjectSource extends ByteSource {
  /** Of the version that is read. */
  readonly stamp: string;
}

const blockRange = (block: number): string => `${block * BLOCK_BYTES}-${(block + 1) * BLOCK_BYTES - 1}`;

function blockReader(path: string, first: Fetched): Pick<ByteSource, "read" | "close"> {
  const { size } = first.stored;
  const file = openUnnamed(tmpdir());
  const closing = new AbortController();
  const blocks = new Map<number, Promise<void>>();

  async function fetchBlock(block: number): Promise<void> {
    const fetched = block === 0 ? first : await fetchObject(path, blockRange(block), first.etag, closing.signal);
    const start = block * BLOCK_BYTES;
    if (closing.signal.aborted || fetched?.bytes.length !== Math.min(BLOCK_BYTES, size - start)) {
      throw new EegDepthError("unreadable", `Cannot read ${path}: the server did not send the range asked for.`);
    }
    writeAt(file, fetched.bytes, start, tmpdir());
  }

  function ensure(block: number): Promise<void> {
    const fetching = blocks.get(block) ?? fetchBlock(block);
    blocks.set(block, fetching);
    return fetching;
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    if (bytes.length === 0) return bytes;
    for (let block = Math.floor(offset / BLOCK_BYTES); block * BLOCK_BYTES < offset + bytes.length; block++) {
      const fetching = ensure(block);
      // A reader that goes through the file in order will want the next block too.
      if (blocks.has(block - 1) && (block + 1) * BLOCK_BYTES < size) ensure(block + 1).catch(() => {});
      await fetching;
    }
    readSync(file, bytes, 0, bytes.length, offset);
    return bytes;
  }

  async function close(): Promise<void> {
    if (closing.signal.aborted) return;
    closing.abort();
    closeSync(file);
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
