// Brain Products' recorder lists each channel's filters in the header's comment: the amplifier's, then any of its own.
import { cornerOf, narrowest } from "../filters.js";
import type { Filters } from "../types.js";

const HEADING = /^#.*low cutoff \[(\w+)\]\s+high cutoff \[(\w+)\]/i;

/** Names and units hold single blanks. */
const cellsOf = (line: string): string[] => line.split(/\s{2,}|\t/);

/** By the channel's number, from 1. */
export function commentedFilters(comment: readonly string[]): Map<number, Filters | undefined> {
  const found = new Map<number, Filters | undefined>();
  for (const [at, heading] of comment.entries()) {
    const [, lowUnit, highUnit] = HEADING.exec(heading) ?? [];
    if (!lowUnit) continue;
    const names = cellsOf(heading);
    const column = names.findIndex((name) => /^low cutoff/i.test(name));
    for (let line = at + 1; /^\d/.test(comment[line] ?? ""); line++) {
      const cells = cellsOf(comment[line]);
      const [low = "", high = "", notch = ""] = cells.slice(column);
      const stated = { highpass: cornerOf(low, lowUnit), lowpass: cornerOf(high, highUnit), notch: cornerOf(notch) };
      const channel = Number(cells[0]);
      found.set(channel, narrowest([found.get(channel), stated]));
    }
  }
  return found;
}
