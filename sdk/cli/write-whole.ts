import { writeFile } from "node:fs/promises";
import { EegDepthError } from "../errors/error.js";
import { cannotWrite } from "../store/failures.js";
import { statPath, storeOf } from "../store/store.js";
import type { Pieces, Stored } from "../store/types.js";

/** Throws if `writeWhole` would refuse the path. Otherwise gives what is there now. */
export async function checkWritable(path: string, force = false): Promise<Stored | undefined> {
  const existing = await statPath(path);
  if (existing?.kind === "folder") throw new EegDepthError("invalid-argument", `${path} is a folder. Name a file.`);
  if (existing?.kind === "file" && !force) {
    throw new EegDepthError("invalid-argument", `${path} already exists. Choose another name, or add --force.`);
  }
  return existing;
}

/** Writes a file or an object that appears whole or not at all. One that exists is replaced only with `force`. */
export async function writeWhole(path: string, pieces: Pieces, { force = false } = {}): Promise<void> {
  const existing = await checkWritable(path, force);
  if (existing?.kind !== "other") return storeOf(path).write(path, pieces);
  // A pipe or a device is written to, never replaced.
  await writeFile(path, pieces).catch((cause) => {
    throw cause instanceof Error && "syscall" in cause ? cannotWrite(path, cause) : cause;
  });
}
