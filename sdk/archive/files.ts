// Small file helpers. They are synchronous because most files here are tiny, and there may be tens of thousands.
import { createHash } from "node:crypto";
import { closeSync, openSync, readdirSync, readFileSync, readSync, type Stats, statSync, writeSync } from "node:fs";
import { EegDepthError } from "../errors/error.js";

const READ_BYTES = 1 << 18;
const PEEK_BYTES = 4096;
const DISK_FULL = "The disk is full.";

export const systemCode = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

/** Node's own words without the call and the path: "permission denied". */
export function systemReason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Runs `write`, and explains a failure in terms of `path`. */
export function writing<Result>(path: string, write: () => Result): Result {
  try {
    return write();
  } catch (cause) {
    if (cause instanceof EegDepthError) throw cause;
    const message = ["ENOSPC", "EDQUOT"].includes(systemCode(cause))
      ? `${DISK_FULL} Cannot write ${path}. Make room, and run the same command to go on.`
      : `Cannot write ${path}: ${systemReason(cause)}.`;
    throw new EegDepthError("write-failed", message, { cause });
  }
}

/** By its message, since that and the code are all of an error that leaves a worker. */
export function isDiskFull(error: unknown): boolean {
  return error instanceof EegDepthError && error.code === "write-failed" && error.message.startsWith(DISK_FULL);
}

export type Append = (data: Uint8Array | string) => void;

/** Writes a file piece by piece. Errors speak of `shownAs`, as the path is a temporary one. */
export async function writePieces(
  path: string,
  shownAs: string,
  fill: (append: Append) => unknown,
  flag: "w" | "a" = "w",
): Promise<void> {
  const file = writing(shownAs, () => openSync(path, flag));
  try {
    await fill((data) => {
      const bytes = typeof data === "string" ? Buffer.from(data) : data;
      for (let at = 0; at < bytes.length; ) at += writing(shownAs, () => writeSync(file, bytes, at));
    });
  } finally {
    // A network file system may report a full disk only now.
    writing(shownAs, () => closeSync(file));
  }
}

/** The file from start to end. Each piece is good until the next is asked for. */
export function* readPieces(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    for (let count = readSync(file, buffer); count > 0; count = readSync(file, buffer)) yield buffer.subarray(0, count);
  } finally {
    closeSync(file);
  }
}

/** For work whose failure changes nothing. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export const statIfThere = (path: string): Stats | undefined =>
  attempt(() => statSync(path, { throwIfNoEntry: false }));

/** The first or last few kilobytes of a file, or nothing if it cannot be read. */
export function peek(path: string, side: "start" | "end"): string {
  const stats = statIfThere(path);
  const file = stats?.isFile() ? attempt(() => openSync(path, "r")) : undefined;
  if (!stats || file === undefined) return "";
  const buffer = Buffer.alloc(Math.min(stats.size, PEEK_BYTES));
  attempt(() => readSync(file, buffer, 0, buffer.length, side === "start" ? 0 : stats.size - buffer.length));
  closeSync(file);
  return buffer.toString();
}

export function namesIn(folder: string): string[] {
  return statIfThere(folder)?.isDirectory() ? readdirSync(folder) : [];
}

/** Undefined for a file that is missing, or that a power cut left unfinished. */
export function readJson<Value>(path: string): Value | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (cause) {
    if (cause instanceof SyntaxError || ["ENOENT", "ENOTDIR"].includes(systemCode(cause))) return undefined;
    throw new EegDepthError("unreadable", `Cannot read ${path}: ${systemReason(cause)}.`, { cause });
  }
}

/** 128 bits of a text's SHA-256, as a name for it. */
export const shortHash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 32);

/** By code unit, so that the order is the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
