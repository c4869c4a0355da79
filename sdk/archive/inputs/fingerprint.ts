// Exactly which bytes a recording is made of, and whether they are still the same.
import { createHash } from "node:crypto";
import type { EegDepthError } from "../../errors/error.js";
import { piecesOf } from "../../formats/sources/bytes.js";
import { storedSource } from "../../formats/sources/stored.js";
import type { ByteSource } from "../../formats/types.js";
import { type Fingerprint, type InputFile, pathsOf, type Source } from "../../results/records.js";
import { diskListing } from "../../store/disk.js";
import { joinPath, parentOf } from "../../store/paths.js";
import type { Survey } from "../../store/survey.js";

const pathOf = (recording: string, name: string): string => joinPath(parentOf(recording), name);

/** The name of a recording's own file or of a companion, within the recording's folder. */
export const nameOf = (recording: string, path: string): string =>
  path.slice(parentOf(recording).length).replace(/^[\\/]/, "");

/** An object in a bucket brings its stamp with it. */
export async function describeFile(recording: string, file: ByteSource & { stamp?: string }): Promise<InputFile> {
  const stamp = file.stamp ?? diskListing.stat(file.name)?.stamp ?? "";
  const hash = createHash("sha256");
  for await (const piece of piecesOf(file)) hash.update(piece);
  return { name: nameOf(recording, file.name), size: file.size, sha256: hash.digest("hex"), stamp };
}

/** What can be told without reading: `touched` files have their old size, and may or may not have their old bytes. */
export async function compareStamps(
  recording: string,
  { files, absent }: Fingerprint,
  survey: Survey,
): Promise<"same" | "touched" | "changed"> {
  for (const name of absent) if (await survey.stat(pathOf(recording, name))) return "changed";
  let isTouched = false;
  for (const { name, size, stamp } of files) {
    const now = await survey.stat(pathOf(recording, name));
    if (now?.size !== size) return "changed";
    isTouched ||= now.stamp !== stamp;
  }
  return isTouched ? "touched" : "same";
}

export function haveSameBytes(a: Fingerprint, b: Fingerprint): boolean {
  const hashes = ({ files }: Fingerprint): string => files.map(({ sha256 }) => sha256).join();
  return hashes(a) === hashes(b);
}

/** Reads the files of an earlier fingerprint again, or without one the recording's own. */
export async function retake(source: Source, like?: Fingerprint): Promise<Fingerprint> {
  const files: InputFile[] = [];
  for (const path of like?.files.map(({ name }) => pathOf(source.path, name)) ?? pathsOf(source)) {
    const file = await storedSource(path).catch((error: EegDepthError) => {
      if (error.code !== "not-found") throw error;
    });
    if (file) files.push(await describeFile(source.path, file).finally(() => file.close?.()));
  }
  return { files, absent: like?.absent ?? [] };
}
