// Keeps what was costly to decode, so that no channel pays for it again: in memory at first, then in a temporary file.
import { EegDepthError } from "../../errors/error.js";
import { firstWhere } from "../runs.js";
import type { ByteSource } from "../types.js";
import { concatenate } from "./bytes.js";
import { seekable } from "./seekable.js";

/** Enough for most recordings, which then never touch the disk. */
const MEMORY_BYTES = 32 << 20;
/** Where no file can be had, as in a browser, memory serves up to this many times as much. */
const WITHOUT_FILE = 4;
/** Several workers may each fill as much of the temporary folder. */
const FILE_BYTES = 4 * 1024 * (1 << 20);

/** Gives the bytes `from` up to `to` of what was kept. They are aligned for doubles where `from` is. */
export type Kept = (from: number, to: number) => Uint8Array;

export interface Stash {
  /** Undefined where there is no room, and the caller must decode again. */
  keep(bytes: Uint8Array): Kept | undefined;
  close(): Promise<void>;
}

/** Only in Node, and only where the temporary folder can be written. Browsers share this file, so nothing is imported. */
function temporaryFile() {
  try {
    const files = globalThis.process.getBuiltinModule("fs");
    const path = `${globalThis.process.getBuiltinModule("os").tmpdir()}/eeg-depth-${crypto.randomUUID()}`;
    const descriptor = files.openSync(path, "wx+", 0o600);
    // Without a name, a patient's signal is gone with the process, however that ends.
    files.unlinkSync(path);
    return { files, descriptor };
  } catch {
    return undefined;
  }
}

export function createStash(memoryBytes = MEMORY_BYTES, fileBytes = FILE_BYTES): Stash {
  let held = 0;
  let fileLeft = fileBytes;
  let file: ReturnType<typeof temporaryFile>;

  function write(bytes: Uint8Array): Kept | undefined {
    file ??= temporaryFile();
    if (!file) return undefined;
    const { files, descriptor } = file;
    const start = fileBytes - fileLeft;
    try {
      if (files.writeSync(descriptor, bytes, 0, bytes.length, start) < bytes.length) return undefined;
    } catch {
      // The disk is full.
      return undefined;
    }
    return (from, to) => {
      // After closing, the descriptor may belong to another file.
      if (!file) throw new EegDepthError("invalid-argument", "The recording was closed while it was being read.");
      const part = new Uint8Array(to - from);
      files.readSync(descriptor, part, 0, part.length, start + from);
      return part;
    };
  }

  function keep(bytes: Uint8Array): Kept | undefined {
    if (held + bytes.length > memoryBytes && bytes.length <= fileLeft) {
      const written = write(bytes);
      fileLeft = written ? fileLeft - bytes.length : 0;
      if (written) return written;
    }
    if (held + bytes.length > WITHOUT_FILE * memoryBytes) return undefined;
    held += bytes.length;
    return (from, to) => bytes.subarray(from, to);
  }

  async function close(): Promise<void> {
    file?.files.closeSync(file.descriptor);
    file = undefined;
    fileLeft = 0;
  }

  return { keep, close };
}

/** Runs `read` with a stash, which is closed with what it gives. */
export async function withStash<Opened extends { close?(): Promise<void> }>(
  read: (stash: Stash) => Promise<Opened>,
): Promise<Opened> {
  const stash = createStash();
  try {
    const opened = await read(stash);
    return { ...opened, close: () => stash.close().then(() => opened.close?.()) };
  } catch (error) {
    await stash.close();
    throw error;
  }
}

/** A stream read by range. It runs once where the stash has room for it, and otherwise again for each way back. */
export async function stashed(
  name: string,
  start: () => AsyncGenerator<Uint8Array>,
  stash: Stash,
): Promise<ByteSource> {
  const pieces: { at: number; end: number; kept: Kept }[] = [];
  let size = 0;
  for await (const bytes of start()) {
    const kept = stash.keep(bytes);
    if (!kept) return seekable(name, start);
    pieces.push({ at: size, end: size + bytes.length, kept });
    size += bytes.length;
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let p = firstWhere(pieces.length, (i) => pieces[i].end > offset); pieces[p]?.at < offset + length; p++) {
      const { at, end, kept } = pieces[p];
      parts.push(kept(Math.max(0, offset - at), Math.min(end, offset + length) - at));
    }
    return concatenate(parts);
  }

  return { name, size, read };
}
