// Blocks of rows that wait for their turn: in memory while they are few, and then in a temporary file.
import { closeSync, readSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import type { Scores } from "../../scoring/types.js";
import { attempt } from "../../store/failures.js";
import { openUnnamed, writeAt } from "../../store/local-files.js";

/** Two channels of a long operation, so most recordings never touch the disk. */
const MOST_HELD_BYTES = 8 << 20;

export class Spool {
  private readonly folder: string;
  private file: number | undefined;
  private heldBytes = 0;
  private fileBytes = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Returns the way to get the block back. */
  keep(scores: Scores): () => Scores {
    const bytes = serialize(scores);
    // Where nothing can be written, as in a read-only container, memory has to do.
    if (this.heldBytes + bytes.length > MOST_HELD_BYTES) this.file ??= attempt(() => openUnnamed(this.folder));
    if (this.file !== undefined) return this.write(this.file, bytes);
    this.heldBytes += bytes.length;
    return deserialize.bind(undefined, bytes);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
  }

  private write(file: number, bytes: Uint8Array): () => Scores {
    const { length } = bytes;
    const offset = this.fileBytes;
    writeAt(file, bytes, offset, this.folder);
    this.fileBytes += length;
    return () => {
      const stored = Buffer.allocUnsafe(length);
      readSync(file, stored, 0, length, offset);
      return deserialize(stored);
    };
  }
}
