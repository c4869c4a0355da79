import { bucketStore } from "./bucket.js";
import { diskStore } from "./disk.js";
import { isBucketPath } from "./paths.js";
import type { Store, Stored } from "./types.js";

/** The store that holds a path. `signal` ends the wait for a bucket. */
export const storeOf = (path: string, signal?: AbortSignal): Store =>
  isBucketPath(path) ? bucketStore(signal) : diskStore;

export const statPath = (path: string): Promise<Stored | undefined> => storeOf(path).stat(path);
