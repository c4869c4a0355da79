// A bucket has no folders. Here a folder is there while some key begins with its name and a slash.
import { rmSync } from "node:fs";
import type { ListObjectsV2CommandInput, ListObjectsV2CommandOutput } from "@aws-sdk/client-s3";
import { EegDepthError } from "../errors/error.js";
import { absolutePath, bucketAndKey, parentOf } from "./paths.js";
import { request, statusOf } from "./s3-request.js";
import { upload, uploadFile } from "./s3-upload.js";
import type { Listing, Store, Stored } from "./types.js";

const STATUS = { forbidden: 403, notFound: 404, otherVersion: 412, emptyRange: 416 };

const storedFolder = (path: string): Stored => ({ kind: "folder", size: 0, modified: 0, stamp: "", identity: path });

function storedFile(path: string, size = 0, etag = "", modified?: Date): Stored {
  const stamp = `${size}:${etag.replaceAll('"', "")}`;
  return { kind: "file", size, modified: Number(modified ?? 0), stamp, identity: path };
}

export interface Fetched {
  bytes: Uint8Array;
  /** The whole object. */
  stored: Stored;
  etag: string | undefined;
}

/** The bytes of `range`, as HTTP writes it, or all. With `etag`, they are those of that version or an error. */
export function fetchObject(
  path: string,
  range?: string,
  etag?: string,
  signal?: AbortSignal,
): Promise<Fetched | undefined> {
  const wanted = { ...bucketAndKey(path), Range: range && `bytes=${range}`, IfMatch: etag };
  const changed = (): EegDepthError => new EegDepthError("unreadable", `${path} has changed since it was opened.`);
  return request(path, "read", signal, async (s3, options) => {
    try {
      const { Body, ContentRange, ETag, LastModified } = await s3.getObject(wanted, options);
      const bytes = (await Body?.transformToByteArray()) ?? new Uint8Array();
      if (etag !== undefined && ETag !== etag) throw changed();
      const size = Number(ContentRange?.split("/")[1] ?? bytes.length);
      return { bytes, stored: storedFile(path, size, ETag, LastModified), etag: ETag };
    } catch (error) {
      const status = statusOf(error);
      const isMissing = status === STATUS.notFound && (error as Error).name !== "NoSuchBucket";
      const isEmpty = status === STATUS.emptyRange;
      if (etag !== undefined && (isMissing || isEmpty || status === STATUS.otherVersion)) throw changed();
      if (isEmpty) return { bytes: new Uint8Array(), stored: (await head(path, signal)) ?? storedFile(path), etag };
      if (isMissing) return undefined;
      throw error;
    }
  });
}

function head(path: string, signal?: AbortSignal): Promise<Stored | undefined> {
  return request(path, "read", signal, async (s3, options) => {
    try {
      const { ContentLength, ETag, LastModified } = await s3.headObject(bucketAndKey(path), options);
      return storedFile(path, ContentLength, ETag, LastModified);
    } catch (error) {
      if (statusOf(error) === STATUS.notFound) return undefined;
      // This answer has no body. A listing's tells wrong keys from a forbidden object.
      if (statusOf(error) === STATUS.forbidden && !(await isEmpty(path, signal))) return undefined;
      throw error;
    }
  });
}

function listPage(
  folder: string,
  more: Partial<ListObjectsV2CommandInput>,
  signal?: AbortSignal,
): Promise<ListObjectsV2CommandOutput> {
  const { Bucket, Key } = bucketAndKey(absolutePath(folder));
  return request(folder, "read", signal, (s3, options) =>
    s3.listObjectsV2({ Bucket, Prefix: Key && `${Key}/`, ...more }, options),
  );
}

/** A page may be empty and still not be the last. */
async function* objectsBelow(folder: string, more: Partial<ListObjectsV2CommandInput>, signal?: AbortSignal) {
  let ContinuationToken: string | undefined;
  do {
    const page = await listPage(folder, { ...more, ContinuationToken }, signal);
    yield* page.Contents ?? [];
    ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
  } while (ContinuationToken);
}

async function isEmpty(folder: string, signal?: AbortSignal): Promise<boolean> {
  // Consoles mark a folder with an object of its own name, which comes first.
  for await (const { Key } of objectsBelow(folder, { MaxKeys: 2 }, signal)) if (!Key?.endsWith("/")) return false;
  return true;
}

async function stat(given: string, signal?: AbortSignal): Promise<Stored | undefined> {
  const path = absolutePath(given);
  const isBucket = parentOf(path) === path;
  const file = isBucket || given.endsWith("/") ? undefined : await head(path, signal);
  if (file && file.size > 0) return file;
  // Some servers answer for a folder as for an empty file.
  return !(await isEmpty(path, signal)) || isBucket ? storedFolder(path) : file;
}

async function list(given: string, isShallow = false, signal?: AbortSignal): Promise<Listing> {
  const root = absolutePath(given);
  const { Bucket } = bucketAndKey(root);
  const files = new Map<string, Stored>();
  const folders = new Map<string, Set<string>>();
  for await (const { Key = "", Size, ETag, LastModified } of objectsBelow(
    root,
    isShallow ? { Delimiter: "/" } : {},
    signal,
  )) {
    if (Key.endsWith("/")) continue;
    const path = `s3://${Bucket}/${Key}`;
    files.set(path, storedFile(path, Size, ETag, LastModified));
    for (let child = path; child.length > root.length; child = parentOf(child)) {
      const parent = parentOf(child);
      folders.set(parent, (folders.get(parent) ?? new Set<string>()).add(child.slice(parent.length + 1)));
    }
  }
  return {
    // Tools that mirror a disk leave an empty object with each folder's name.
    stat: (path) => (folders.has(path) && !files.get(path)?.size ? storedFolder(path) : files.get(path)),
    names: (folder) => [...(folders.get(folder) ?? [])],
  };
}

export function bucketStore(signal?: AbortSignal): Store {
  return {
    stat: (path, filesOnly) => (filesOnly ? head : stat)(path, signal),
    list: (folder, isShallow) => list(folder, isShallow, signal),
    isEmpty: (folder) => isEmpty(folder, signal),
    async read(path, length) {
      const range = length === undefined ? undefined : length < 0 ? String(length) : `0-${length - 1}`;
      return (await fetchObject(path, range, undefined, signal))?.bytes;
    },
    write: (path, pieces) => upload(path, pieces, signal),
    async moveIn(localPath, path) {
      await uploadFile(localPath, path, signal);
      rmSync(localPath, { force: true });
    },
    async remove(path) {
      await request(path, "write", signal, (s3, options) => s3.deleteObject(bucketAndKey(path), options));
    },
  };
}
