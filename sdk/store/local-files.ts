// Unfinished files on this machine. The calls are synchronous: most pieces are tiny, and there may be very many.
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { writing } from "./failures.js";

const READ_BYTES = 1 << 18;

export type Append = (data: Uint8Array | string) => void;

/** At `offset`, or with null where the last write ended. */
export function writeAt(file: number, bytes: Uint8Array, offset: number | null, shownAs: string): void {
  for (let at = 0; at < bytes.length; ) {
    at += writing(shownAs, () => writeSync(file, bytes, at, bytes.length - at, offset === null ? null : offset + at));
  }
}

/** A file to write and read back. It has no name, so that nothing is left behind however the process ends. */
export function openUnnamed(folder: string): number {
  const path = join(folder, `eeg-depth-${randomUUID()}`);
  return writing(folder, () => {
    const file = openSync(path, "wx+", 0o600);
    unlinkSync(path);
    return file;
  });
}

/** Writes a file piece by piece. Errors speak of `shownAs`, as the path is a temporary one. */
export async function writePieces<Result>(
  path: string,
  shownAs: string,
  fill: (append: Append) => Result | Promise<Result>,
  flag: "w" | "a" = "w",
): Promise<Result> {
  const file = writing(shownAs, () => openSync(path, flag));
  try {
    return await fill((data) => writeAt(file, typeof data === "string" ? Buffer.from(data) : data, null, shownAs));
  } finally {
    // A network file system may report a full disk only now.
    writing(shownAs, () => closeSync(file));
  }
}

/** The file from start to end. The reader may keep each piece. */
export function* readPieces(path: string): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    for (;;) {
      const buffer = Buffer.allocUnsafe(READ_BYTES);
      const count = readSync(file, buffer);
      if (count === 0) return;
      yield buffer.subarray(0, count);
    }
  } finally {
    closeSync(file);
  }
}
