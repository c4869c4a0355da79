import { createHash } from "node:crypto";

/** 128 bits of a text's SHA-256, as a name for it. */
export const shortHash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 32);

/** By code unit, so that the order is the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

const MOST_NAMED = 3;

/** "4 recordings (a, b, c, …)". */
export function countAndName(recordings: readonly { name: string }[]): string {
  const names = recordings.map(({ name }) => name).sort(compareText);
  const shown = names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), "…"] : names;
  return `${names.length} recording${names.length === 1 ? "" : "s"} (${shown.join(", ")})`;
}
