import { linkSync, statSync } from "node:fs";
import { join } from "node:path";
import { freshFolder } from "./command.js";

/** A folder of `count` names for one file. Each is read, hashed and scored as if it were different. */
export function archiveOf(count: number, recording: string): string {
  const folder = freshFolder(`archive-${count}-${statSync(recording).size}`);
  for (let index = 0; index < count; index++) linkSync(recording, join(folder, `case${index}.edf`));
  return folder;
}
