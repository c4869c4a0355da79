import type { Stats } from "node:fs";
import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { EegDepthError } from "../errors/error.js";

type Pieces = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

/** Throws if `writeWhole` would refuse the path. Otherwise gives what is there now. */
export async function checkWritable(path: string, force = false): Promise<Stats | undefined> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new EegDepthError("invalid-argument", `${path} is a folder. Name a file.`);
  if (existing?.isFile() && !force) {
    throw new EegDepthError("invalid-argument", `${path} already exists. Choose another name, or add --force.`);
  }
  return existing;
}

/** Writes a file that appears whole or not at all. A file that exists is replaced only with `force`. */
export async function writeWhole(path: string, pieces: Pieces, { force = false } = {}): Promise<void> {
  const existing = await checkWritable(path, force);
  const partial = join(dirname(path), `.eeg-depth-${process.pid}.partial`);
  try {
    // A pipe or a device is written to, never replaced.
    if (existing && !existing.isFile()) return await writeFile(path, pieces);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, pieces);
    await rename(partial, path);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => undefined);
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    const reason = /^[A-Z]+: ([^,]+)/.exec(cause.message)?.[1] ?? cause.message;
    throw new EegDepthError("write-failed", `Cannot write ${path}: ${reason}.`, { cause });
  }
}
