import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { dirname, join, relative } from "node:path";
import { EegDepthError } from "../../errors/error.js";
import { readPieces, statIfThere, systemReason } from "../files.js";

export interface Source {
  /** Absolute. */
  path: string;
  /** For a joined recording, whose path is a folder: the names of its files there. */
  parts?: string[];
}

export const pathsOf = ({ path, parts }: Source): string[] => parts?.map((part) => join(path, part)) ?? [path];

/** One file that a recording was read from. */
export interface InputFile {
  /** Within the recording's folder. */
  name: string;
  size: number;
  sha256: string;
  /** While this stays the same the file has not been touched, and is not read again. */
  stamp: string;
}

/** A recording's own file and then its companions, and the companions that were looked for in vain. */
export interface Fingerprint {
  files: InputFile[];
  absent: string[];
}

/** The change time catches an edit that put the modification time back. */
const stampOf = (stats: Stats): string => `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;

export function sha256Of(path: string): string {
  const hash = createHash("sha256");
  try {
    for (const piece of readPieces(path)) hash.update(piece);
  } catch (cause) {
    throw new EegDepthError("unreadable", `Cannot read ${path}: ${systemReason(cause)}.`, { cause });
  }
  return hash.digest("hex");
}

const pathOf = (recording: string, name: string): string => join(dirname(recording), name);

/** Describes the recording's own file or a companion, by its name in the recording's folder, if it is a file. */
export function describeFile(recording: string, name: string): InputFile | undefined {
  const path = pathOf(recording, name);
  const stats = statIfThere(path);
  return stats?.isFile() ? { name, size: stats.size, sha256: sha256Of(path), stamp: stampOf(stats) } : undefined;
}

/** What can be told without reading: `touched` files have their old size, and may or may not have their old bytes. */
export function compareStamps(recording: string, { files, absent }: Fingerprint): "same" | "touched" | "changed" {
  if (absent.some((name) => statIfThere(pathOf(recording, name)))) return "changed";
  const now = files.map(({ name }) => statIfThere(pathOf(recording, name)));
  if (files.some((file, index) => now[index]?.size !== file.size)) return "changed";
  return now.every((stats, index) => stats && stampOf(stats) === files[index].stamp) ? "same" : "touched";
}

export function haveSameBytes(a: Fingerprint, b: Fingerprint): boolean {
  const hashes = ({ files }: Fingerprint): string => files.map(({ sha256 }) => sha256).join();
  return hashes(a) === hashes(b);
}

/** Reads the files of an earlier fingerprint again, or without one the recording's own. */
export function retake(source: Source, like?: Fingerprint): Fingerprint {
  const names =
    like?.files.map(({ name }) => name) ?? pathsOf(source).map((path) => relative(dirname(source.path), path));
  return { files: names.flatMap((name) => describeFile(source.path, name) ?? []), absent: like?.absent ?? [] };
}
