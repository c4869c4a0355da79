import { extensionOf } from "../paths.js";
import type { Format } from "../reader.js";
import { openingText } from "../text/signature.js";

/** A record line, then a signal line that begins with a file name and a format. */
function isWfdb(head: string, name: string): boolean {
  const lines = openingText(head)
    .replace(/^[ \t]*#.*/gm, "")
    .trimStart();
  return extensionOf(name) === "hea" || /^[\w-]+ +\d+\b.*[\r\n]\s*[\w-]+\.(dat|mat) +\d/.test(lines);
}

export const WFDB: Format = {
  name: "WFDB",
  extensions: ["hea"],
  companions: ["dat", "atr"],
  matches: isWfdb,
  load: async () => (await import("./read.js")).readWfdb,
};
