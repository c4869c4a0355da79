// All but flushing is synchronous, because most files here are tiny and there may be tens of thousands.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { attempt, cannotRead, cannotWrite, systemCode, writing } from "./failures.js";
import { flushFile, flushFolder } from "./flush.js";
import { writePieces } from "./local-files.js";
import type { Listing, Pieces, Store, Stored } from "./types.js";

const NOT_THERE = ["ENOENT", "ENOTDIR", "EISDIR"];

function ifThere<Result>(path: string, look: () => Result): Result | undefined {
  try {
    return look();
  } catch (cause) {
    if (NOT_THERE.includes(systemCode(cause))) return undefined;
    throw cannotRead(path, cause);
  }
}

function stat(path: string): Stored | undefined {
  const stats = ifThere(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (!stats) return undefined;
  const { size, mtimeMs, ctimeMs, dev, ino } = stats;
  const kind = stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other";
  // The change time catches an edit that put the modification time back.
  return { kind, size, modified: mtimeMs, stamp: `${size}:${mtimeMs}:${ctimeMs}`, identity: `${dev}:${ino}` };
}

export const diskListing: Listing = { stat, names: (folder) => ifThere(folder, () => fs.readdirSync(folder)) ?? [] };

function isEmpty(folder: string): boolean {
  const entries = fs.opendirSync(folder, { bufferSize: 1 });
  try {
    return entries.readSync() === null;
  } finally {
    entries.closeSync();
  }
}

function read(path: string, length?: number): Uint8Array | undefined {
  // Opening a pipe would wait for its writer, and an error for a missing file costs more than this look.
  const found = stat(path);
  if (found?.kind !== "file") return undefined;
  if (length === undefined) return fs.readFileSync(path);
  const bytes = new Uint8Array(Math.min(found.size, Math.abs(length)));
  const file = fs.openSync(path, "r");
  try {
    return bytes.subarray(0, fs.readSync(file, bytes, 0, bytes.length, length < 0 ? found.size - bytes.length : 0));
  } finally {
    fs.closeSync(file);
  }
}

/** A new folder is itself a name in its parent, which must last too. */
export async function makeFolder(folder: string): Promise<void> {
  const first = stat(folder)?.kind === "folder" ? undefined : fs.mkdirSync(folder, { recursive: true });
  if (first === undefined) return;
  for (let made = resolve(folder); made.length >= resolve(first).length; made = dirname(made)) {
    await flushFolder(dirname(made));
  }
}

async function moveIn(localPath: string, path: string): Promise<void> {
  try {
    await Promise.all([flushFile(localPath), makeFolder(dirname(path))]);
    fs.renameSync(localPath, path);
    await flushFolder(dirname(path));
  } catch (cause) {
    throw cannotWrite(path, cause);
  }
}

async function write(path: string, pieces: Pieces): Promise<void> {
  const partial = join(dirname(path), `.eeg-depth-${randomBytes(6).toString("hex")}.partial`);
  await makeFolder(dirname(path)).catch((cause) => Promise.reject(cannotWrite(path, cause)));
  try {
    await writePieces(partial, path, async (append) => {
      for await (const piece of pieces) append(piece);
    });
    await moveIn(partial, path);
  } finally {
    attempt(() => fs.rmSync(partial, { force: true }));
  }
}

async function remove(path: string): Promise<void> {
  if (!stat(path)) return;
  writing(path, () => fs.rmSync(path, { force: true }));
  await flushFolder(dirname(path)).catch((cause) => Promise.reject(cannotWrite(path, cause)));
}

export const diskStore: Store = {
  stat: async (path) => stat(path),
  list: async () => diskListing,
  isEmpty: async (folder) => ifThere(folder, () => isEmpty(folder)) ?? true,
  read: async (path, length) => ifThere(path, () => read(path, length)),
  write,
  moveIn,
  remove,
};
