// Unfinished files on this machine. The calls are synchronous: most pieces are tiny, and there may be very many.
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { writing } from "./failures.js";

const READ_BYTES = 1 << 18;

export type Append = (data: Uint8Array | string) => void;

/** Writes a file piece by piece. Errors speak of `shownAs`, as the path is a temporary one. */
export async function writePieces<Result>(
  path: string,
  shownAs: string,
  fill: (append: Append) => Result | Promise<Result>,
  flag: "w" | "a" = "w",
): Promise<Result> {
  const file = writing(shownAs, () => openSync(path, flag));
  try {
    return await fill((data) => {
      const bytes = typeof data === "string" ? Buffer.from(data) : data;
      for (let at = 0; at < bytes.length; ) at += writing(shownAs, () => writeSync(file, bytes, at));
    });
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
