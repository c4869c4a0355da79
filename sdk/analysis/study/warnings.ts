import type { Warning } from "../../errors/error.js";
import { groupRows } from "../statistics/samples.js";
import { listed } from "./names.js";

/** Holds each warning once. */
export class Warnings {
  private readonly all: Warning[] = [];
  private readonly seen = new Set<string>();
  private readonly lists = new Map<string, { code: string; names: Set<string> }>();

  add(...warnings: Warning[]): void {
    for (const warning of warnings) {
      const key = JSON.stringify([warning.message, warning.channel]);
      if (!this.seen.has(key)) this.all.push(warning);
      this.seen.add(key);
    }
  }

  /** For what may hold of thousands of recordings: one warning, which is `opening` and then their names. */
  addAbout(name: string, code: string, opening: string): void {
    this.lists.set(opening, { code, names: (this.lists.get(opening)?.names ?? new Set<string>()).add(name) });
  }

  /** The last few different ones as the reasons for an error, each after the channels that it is about. */
  latest(count: number): string {
    const lines = Array.from(groupRows(this.all.map(({ message }) => message)), ([message, places]) => {
      const channels = listed(places.flatMap((place) => this.all[place].channel || []));
      return channels ? `${channels}: ${message}` : message;
    });
    return lines.slice(-count).join(" ");
  }

  gathered(): Warning[] {
    const lists = Array.from(this.lists, ([opening, { code, names }]) => ({
      code,
      message: `${opening} ${listed(names)}.`,
    }));
    return [...this.all, ...lists];
  }
}
