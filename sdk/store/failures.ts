// What goes wrong with files, in a user's words.
import { EegDepthError } from "../errors/error.js";

const DISK_FULL = "The disk is full.";

export const systemCode = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

/** Node's own words without the call and the path: "permission denied". */
function systemReason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

export function cannotRead(path: string, cause: unknown): EegDepthError {
  if (cause instanceof EegDepthError) return cause;
  const isLoop = systemCode(cause) === "ELOOP";
  const message = isLoop
    ? `${path} is a link that loops back to itself.`
    : `Cannot read ${path}: ${systemReason(cause)}.`;
  return new EegDepthError("unreadable", message, { cause });
}

export function cannotWrite(path: string, cause: unknown): EegDepthError {
  if (cause instanceof EegDepthError) return cause;
  const message = ["ENOSPC", "EDQUOT"].includes(systemCode(cause))
    ? `${DISK_FULL} Cannot write ${path}. Make room, and run the same command to go on.`
    : `Cannot write ${path}: ${systemReason(cause)}.`;
  return new EegDepthError("write-failed", message, { cause });
}

export const storeUnusable = (path: string, reason: string): EegDepthError =>
  new EegDepthError("store-unreachable", `Cannot use the object store for ${path}: ${reason}.`);

/** Whether every other file would fail too. It goes by what is left of an error that has come from a worker. */
export function isStoreFailure(error: unknown): boolean {
  return error instanceof EegDepthError && (error.code === "store-unreachable" || error.message.startsWith(DISK_FULL));
}

/** A handler for a look that one may not be allowed to take, and can do without. */
export function ifRefused(error: unknown): undefined {
  if (isStoreFailure(error)) throw error;
  return undefined;
}

/** Runs `write`, and explains a failure in terms of `path`. */
export function writing<Result>(path: string, write: () => Result): Result {
  try {
    return write();
  } catch (cause) {
    throw cannotWrite(path, cause);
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
