import { EegDepthError } from "../errors/error.js";
import { bucketStore } from "./bucket.js";
import { diskStore } from "./disk.js";
import { isBucketPath } from "./paths.js";
import type { Store, Stored } from "./types.js";

/** The store that holds a path. `signal` ends the wait for a bucket. */
export function storeOf(path: string, signal?: AbortSignal): Store {
  if (isBucketPath(path)) return bucketStore(signal);
  const scheme = /^[a-z][a-z\d+.-]+:\/\//i.exec(path)?.[0];
  if (scheme === undefined) return diskStore;
  // The rest of a URL may be a secret.
  throw new EegDepthError(
    "invalid-argument",
    `A ${scheme} address will not do here. Give a path on disk, or s3://bucket/prefix.`,
  );
}

export const statPath = async (path: string): Promise<Stored | undefined> => storeOf(path).stat(path);
