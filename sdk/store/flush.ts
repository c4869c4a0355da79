// Forcing files, and the names in folders, out of the system's cache and onto the disk.
import { closeSync, fsync, openSync } from "node:fs";
import { promisify } from "node:util";
import { systemCode } from "./failures.js";

/** Some network and virtual file systems have no such call. */
const NOT_OFFERED = ["EINVAL", "ENOTSUP", "ENOSYS"];
/** Windows opens no folder, and elsewhere one may be writable without being readable. */
const NOT_FOR_FOLDERS = [...NOT_OFFERED, "EPERM", "EISDIR", "EACCES"];

async function flush(path: string, flag: string, harmless: readonly string[]): Promise<void> {
  let file: number | undefined;
  try {
    file = openSync(path, flag);
    await promisify(fsync)(file);
  } catch (error) {
    if (!harmless.includes(systemCode(error))) throw error;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export const flushFile = (path: string): Promise<void> => flush(path, "r+", NOT_OFFERED);

/** By folder: the flush that has not begun yet, and so will cover any change made until then. */
const comingFlushes = new Map<string, Promise<void>>();

/** Changes that are made in one turn of the event loop share a flush. */
export function flushFolder(path: string): Promise<void> {
  const coming =
    comingFlushes.get(path) ??
    new Promise((resolve) => setImmediate(resolve)).then(() => {
      comingFlushes.delete(path);
      return flush(path, "r", NOT_FOR_FOLDERS);
    });
  comingFlushes.set(path, coming);
  return coming;
}
