// Matching what two tables call a recording, and naming things in messages.
import { matchesPattern } from "../../formats/montage.js";
import { baseName } from "../../formats/paths.js";

const MOST_LISTED = 6;

export function listed(names: Iterable<string>, most = MOST_LISTED): string {
  const all = [...names];
  return all.slice(0, most).join(", ") + (all.length > most ? ` and ${all.length - most} more` : "");
}

/** Without the differences that nobody sees: how an accent is stored, kinds of space, control characters. */
export const tidy = (name: string): string =>
  name
    .normalize("NFC")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

export const folded = (name: string): string => tidy(name.normalize("NFKC")).toLowerCase();

/** "Awake." and "awake" are one label. */
export const labelKey = (text: string): string => folded(text).replace(/(?<=\p{L})\.$/u, "");

export const matches = (pattern: string, name: string): boolean => matchesPattern(labelKey(pattern), labelKey(name));

const plain = (name: string): string =>
  folded(name)
    .replaceAll("\\", "/")
    .replace(/\.[a-z][a-z0-9]{1,6}(\.gz)?$/, "");

/** From the strictest to the most lenient: a spreadsheet turns the name 007 into 7. */
const SPELLINGS: readonly ((name: string) => string)[] = [
  (name) => name,
  plain,
  (name) => baseName(plain(name)).replace(/^0+(?=\d+$)/, ""),
];

/**
 * For each of our names, theirs for the same recording. Case, an extension and folders do not count where that leaves
 * no doubt. With `suffixed`, theirs are file names, which may go on after ours: `case01_labels`.
 */
export function matchNames(ours: string[], theirs: string[], suffixed: boolean): Map<string, string> {
  const found = new Map<string, string>();
  const taken = new Set<string>();
  const pair = (ourKey: (name: string) => string, theirKey: (name: string) => string | undefined): void => {
    const own = new Map<string, string[]>();
    const other = new Map<string | undefined, string[]>();
    for (const name of ours) own.set(ourKey(name), [...(own.get(ourKey(name)) ?? []), name]);
    for (const name of theirs) other.set(theirKey(name), [...(other.get(theirKey(name)) ?? []), name]);
    for (const [key, [name, rival]] of own) {
      const [match, otherRival] = other.get(key) ?? [];
      if (match === undefined || (rival ?? otherRival) !== undefined || found.has(name) || taken.has(match)) continue;
      found.set(name, match);
      taken.add(match);
    }
  };
  for (const spelling of SPELLINGS) pair(spelling, spelling);
  const bare = SPELLINGS[2];
  if (suffixed) pair(bare, (name) => bare(name).replace(/[ _.-]\p{L}+$/u, ""));
  return found;
}
