import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** A path within the folder of public recordings, which docs/data.md describes. */
export function dataPath(path = ""): string {
  const beside = fileURLToPath(new URL("../../shared/data", import.meta.url));
  return join(resolve(process.env.EEG_DEPTH_DATA || beside), path);
}
