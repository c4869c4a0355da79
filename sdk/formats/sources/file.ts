// Files on disk. Only the Node entry reaches this.
import { readFileSync, readSync, statSync } from "node:fs";
import { open, readdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { EegDepthError } from "../../errors/error.js";
import { findName } from "../paths.js";
import { corrupt } from "../reader.js";
import type { ByteSource } from "../types.js";
import { bytesSource, piecesOf, unreadable } from "./bytes.js";

/** Up to this size a read takes less time than its trip through the thread pool, so it is made at once. */
const SMALL_READ_BYTES = 2 << 20;
/** Up to this size a file is read whole as it is opened, which costs less than opening it through the thread pool. */
const SMALL_FILE_BYTES = 256 << 10;
/** A loop of such reads gives way to timers and signals this often. */
const LONGEST_TURN_MS = 20;

const uninitialised = (length: number): Uint8Array => new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);

/** A handler that reports a failure of the file system as one of our errors. */
export function failedOn(path: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof EegDepthError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") throw new EegDepthError("not-found", `${path}: no such file.`);
    throw unreadable(path, code === "EACCES" ? "permission is denied" : error);
  };
}

async function openSibling(path: string, name: string): Promise<ByteSource | undefined> {
  const folder = dirname(path);
  // Listing a folder of thousands for each of its files would be slow, so that is only for a name in another case.
  if (await stat(join(folder, name)).catch(() => undefined)) return fileSource(join(folder, name));
  const found = findName(await readdir(folder).catch(failedOn(folder)), name);
  return found === undefined ? undefined : fileSource(join(folder, found));
}

async function* gunzip(source: ByteSource): AsyncGenerator<Uint8Array> {
  const [{ pipeline }, { createGunzip }] = await Promise.all([import("node:stream"), import("node:zlib")]);
  // A failure comes out of the loop over the stream.
  yield* pipeline(piecesOf(source), createGunzip({ chunkSize: 1 << 18 }), () => {});
}

function smallFileSource(path: string): ByteSource {
  const { buffer, byteOffset, length } = readFileSync(path);
  const source: ByteSource = {
    ...bytesSource(new Uint8Array(buffer, byteOffset, length), path),
    sibling: (name) => openSibling(path, name),
    gunzip: () => gunzip(source),
  };
  return source;
}

export function fileSource(path: string): Promise<ByteSource> {
  return openFile(path).catch(failedOn(path));
}

async function openFile(path: string): Promise<ByteSource> {
  const fail = failedOn(path);
  // Opening a pipe would wait for its writer, so look first.
  const status = statSync(path);
  if (!status.isFile()) throw unreadable(path, status.isDirectory() ? "it is a folder" : "it is not a regular file");
  if (status.size <= SMALL_FILE_BYTES) return smallFileSource(path);
  const handle = await open(path);
  const { size } = status;

  let lastPause = performance.now();

  async function letOthersRun(): Promise<void> {
    if (performance.now() - lastPause < LONGEST_TURN_MS) return;
    await setImmediate();
    lastPause = performance.now();
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    await letOthersRun();
    const bytes = uninitialised(Math.max(0, Math.min(length, size - offset)));
    for (let done = 0; done < bytes.length; ) {
      const piece = [bytes, done, Math.min(bytes.length - done, 1 << 30), offset + done] as const;
      const count =
        bytes.length <= SMALL_READ_BYTES ? readSync(handle.fd, ...piece) : (await handle.read(...piece)).bytesRead;
      if (count === 0) return bytes.subarray(0, done);
      done += count;
    }
    return bytes;
  }

  async function gather(offset: number, length: number, stride: number, count: number): Promise<Uint8Array> {
    await letOthersRun();
    const bytes = uninitialised(length * count);
    for (let piece = 0; piece < count; piece++) {
      if (readSync(handle.fd, bytes, piece * length, length, offset + piece * stride) < length) {
        throw corrupt({ name: path }, "the file has become shorter since it was opened");
      }
    }
    return bytes;
  }

  function readNow(offset: number, length: number): Uint8Array {
    const bytes = uninitialised(Math.max(0, Math.min(length, size - offset)));
    return bytes.subarray(0, readSync(handle.fd, bytes, 0, bytes.length, offset));
  }

  const source: ByteSource = {
    name: path,
    size,
    read: (...range) => read(...range).catch(fail),
    readNow,
    gather: (...pieces) => gather(...pieces).catch(fail),
    sibling: (name) => openSibling(path, name),
    gunzip: () => gunzip(source),
    close: () => handle.close(),
  };
  return source;
}
