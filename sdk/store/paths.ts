// A path is one on disk, or `s3://bucket/key`. In a key, `..` and `//` are letters like any other.
import { dirname, join, resolve } from "node:path";
import { EegDepthError } from "../errors/error.js";

const SCHEME = "s3://";

export const isBucketPath = (path: string): boolean => /^s3:\/\//i.test(path);

/** The path is never quoted: one that is wrong in this way usually holds a secret key. */
export function bucketAndKey(path: string): { Bucket: string; Key: string } {
  const [, Bucket, Key = ""] = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/is.exec(path) ?? [];
  if (Bucket !== undefined) return { Bucket, Key };
  const message =
    "A path in a bucket must be s3://bucket/prefix. Give the keys in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, " +
    "and another server than Amazon's in AWS_ENDPOINT_URL.";
  throw new EegDepthError("invalid-argument", message);
}

/** One spelling for each place, with no slash at the end. */
export function absolutePath(path: string): string {
  if (!isBucketPath(path)) return resolve(path);
  const { Bucket, Key } = bucketAndKey(path);
  return `${SCHEME}${Bucket}/${Key}`.replace(/\/$/, "");
}

/** A folder in a bucket must be spelt as `absolutePath` gives it. */
export function joinPath(folder: string, name: string): string {
  return isBucketPath(folder) ? `${folder}/${name}` : join(folder, name);
}

/** A bucket, like the root of a disk, is its own parent. */
export function parentOf(path: string): string {
  if (!isBucketPath(path)) return dirname(path);
  const slash = path.lastIndexOf("/");
  return slash < SCHEME.length ? path : path.slice(0, slash);
}
