// Unfinished files that cannot wait beside their final place.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt, writing } from "../store/failures.js";
import { hasExited, processTag } from "./processes.js";

export interface Scratch {
  /** A new path for a file. */
  temporaryPath(): string;
  remove(): void;
}

/** Whatever cannot be removed now, a later run removes. */
export function removeFolder(path: string): void {
  attempt(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
}

function makeFolder(): string {
  for (const name of attempt(() => readdirSync(tmpdir())) ?? []) {
    const owner = /^eeg-depth-(\w{12})-(\d+)-/.exec(name);
    if (owner && hasExited(owner[1], owner[2])) removeFolder(join(tmpdir(), name));
  }
  return writing(tmpdir(), () => mkdtempSync(join(tmpdir(), `eeg-depth-${processTag()}-`)));
}

/**
 * A folder that is made only if it is needed. It goes even if the process exits early, as it does behind `head`, and
 * that of a killed process goes when the next is made.
 */
export function scratchFolder(): Scratch {
  let folder: string | undefined;
  let files = 0;

  function remove(): void {
    process.off("exit", remove);
    if (folder) removeFolder(folder);
  }

  function temporaryPath(): string {
    if (!folder) {
      folder = makeFolder();
      process.on("exit", remove);
    }
    return join(folder, String(files++));
  }

  return { temporaryPath, remove };
}
