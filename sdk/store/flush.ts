// Forcing files, and the names in folders, out of the system's cache and onto the disk.

import { closeSync, fsync, openSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { systemCode } from "./failures.js";

/** Some network and virtual file systems have no such call. */
const NOT_OFFERED = ["EINVAL", "ENOTSUP", "ENOSYS"];
/** Windows opens no folder, and elsewhere one may be writable without being readable. */
const NOT_FOR_FOLDERS = [...NOT_OFFERED, "EPERM", "EISDIR", "EACCES"];

const synced = (file: number): Promise<void> =>
  new Promise((resolve, reject) => fsync(file, (error) => (error ? reject(error) : resolve())));

async function flush(path: string, flag: string, harmless: readonly string[]): Promise<void> {
  let file: number | undefined;
  try {
    file = openSync(path, flag);
    await synced(file);
  } catch (error) {
    if (!harmless.includes(systemCode(error))) throw error;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export const flushFile = (path: string): Promise<void> => flush(path, "r+", NOT_OFFERED);

/** By folder: the latest flush. One that has not begun covers any change made until it does. */
const flushes = new Map<string, { ended: Promise<void>; hasBegun: boolean }>();

/** Changes that are made while a folder is being flushed share the next flush. */
export function flushFolder(path: string): Promise<void> {
  const latest = flushes.get(path);
  if (latest && !latest.hasBegun) return latest.ended;
  async function flushInTurn(): Promise<void> {
    await Promise.allSettled([latest?.ended, nextTurn()]);
    next.hasBegun = true;
    await flush(path, "r", NOT_FOR_FOLDERS).finally(() => flushes.get(path) === next && flushes.delete(path));
  }
  const next = { ended: flushInTurn(), hasBegun: false };
  flushes.set(path, next);
  return next.ended;
}
