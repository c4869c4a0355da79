// BrainVision headers and marker files: `[Section]` lines, then `Key=value` lines.
import { readLines } from "../header-text.js";
import type { ByteSource } from "../types.js";

/** A section's values by key. Sections and keys are in lower case, since writers differ. */
export type Sections = (name: string) => ReadonlyMap<string, string>;

/** `comment` is the free text at the end, which may look like anything. */
export async function readSections(source: ByteSource): Promise<{ sections: Sections; comment: string[] }> {
  const lines = (await readLines(source)).map((text) => text.trim());
  const commentAt = lines.findIndex((line) => /^\[\s*comment\s*\]$/i.test(line));
  const comment = commentAt < 0 ? [] : lines.splice(commentAt);
  const sections = new Map<string, Map<string, string>>();
  let current = new Map<string, string>();
  for (const line of lines) {
    const equals = line.indexOf("=");
    if (line.startsWith("[") && line.endsWith("]")) {
      const name = line.slice(1, -1).trim().toLowerCase();
      current = sections.get(name) ?? new Map();
      sections.set(name, current);
    } else if (equals > 0 && !line.startsWith(";")) {
      current.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
    }
  }
  return { sections: (name) => sections.get(name) ?? new Map(), comment };
}

/** A comma within a field is written as `\1`. */
export function splitFields(value: string): string[] {
  return value.split(",").map((field) => field.replaceAll("\\1", ",").trim());
}
