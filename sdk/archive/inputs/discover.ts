// From the files, folders and patterns that a user names to a list of recordings.
import { lstatSync, readdirSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, posix, resolve, sep } from "node:path";
import type { Warning } from "../../errors/error.js";
import { isLitter, recordingsAmong } from "../../formats/file-names.js";
import { attempt, compareText, statIfThere, systemCode, systemReason } from "../files.js";
import { looksLikeOutput, STATE_FOLDER } from "../folder/layout.js";
import type { Problem } from "../folder/records.js";
import type { Named } from "./names.js";

export interface Input extends Named {
  readonly size: number;
  readonly parts?: string[];
  readonly identities: string[];
}

export interface Discovery {
  inputs: Input[];
  problems: Problem[];
  warnings: Warning[];
}

/** Which of the files below a folder are wanted. */
interface Filter {
  matches(relative: string): boolean;
  /** How many folders down a match can lie. */
  depth: number;
}

interface Place {
  path: string;
  relative: string;
  /** The identities of the folders that lead here, by which a loop is known. */
  above: readonly string[];
  holdsResults: boolean;
}

const EVERYTHING: Filter = { matches: () => true, depth: Infinity };

/** The same for every path to one file. */
export const identityOf = (stats: Stats | undefined): string => (stats ? `${stats.dev}:${stats.ino}` : "");

function unreachable(input: string, error: unknown): Problem {
  const code = systemCode(error);
  if (code === "ELOOP") return { input, code: "unreadable", message: `${input} is a link that loops back to itself.` };
  if (code !== "ENOENT" && code !== "ENOTDIR") {
    return { input, code: "unreadable", message: `Cannot read ${input}: ${systemReason(error)}.` };
  }
  if (basename(input).includes("\uFFFD")) {
    return { input, code: "unreadable", message: `The name of ${input} is not valid UTF-8. Rename it.` };
  }
  const isLink = attempt(() => lstatSync(input).isSymbolicLink());
  const message = isLink ? `${input} is a link to something that does not exist.` : `${input} does not exist.`;
  return { input, code: "not-found", message };
}

/** Whether the path lies in a results folder, at any depth. */
function isAmongResults(path: string): boolean {
  const parent = dirname(path);
  return parent !== path && (statIfThere(join(parent, STATE_FOLDER)) !== undefined || isAmongResults(parent));
}

class Search {
  readonly found: Discovery = { inputs: [], problems: [], warnings: [] };
  private readonly paths = new Set<string>();
  private readonly outIdentity: string | undefined;
  /** Recordings and problems met, those named twice included. */
  private met = 0;

  constructor(out: string | undefined) {
    this.outIdentity = out === undefined ? undefined : identityOf(statIfThere(out));
  }

  /** A name that exists is taken as it is, even if it looks like a pattern. */
  async add(given: string): Promise<void> {
    const mayBePattern = /[*?[{]/.test(given) && !attempt(() => lstatSync(given));
    if (mayBePattern) return this.addPattern(given);
    const stats = this.stat(given);
    if (stats?.isDirectory())
      return this.addFolder(given, EVERYTHING, `${given} holds no recordings in a known format.`);
    // A shell's pattern may have caught the results of an earlier run.
    if (stats && isAmongResults(resolve(given)) && looksLikeOutput(given)) {
      this.found.warnings.push({ code: "own-output", message: `${given} is a result of eeg-depth, and was left out.` });
    } else if (stats) {
      this.addFile(given, basename(resolve(given)), stats);
    }
  }

  private async addPattern(pattern: string): Promise<void> {
    const { default: picomatch } = await import("picomatch");
    const { base, glob } = picomatch.scan(pattern.split(sep).join("/"));
    const nothing = `No recording matches ${pattern}.`;
    if (!glob || !statIfThere(base || ".")) return this.report({ input: pattern, code: "not-found", message: nothing });
    // As in a shell, a pattern that matches a folder takes all that is in it.
    const matches = picomatch([glob.replace(/\/$/, ""), posix.join(glob, "**")]);
    const namesFiles = /\.\w+$/.test(glob) && !glob.includes("**");
    this.addFolder(
      base || ".",
      { matches, depth: namesFiles ? glob.split("/").length - 1 : Infinity },
      nothing,
      pattern,
    );
  }

  private addFolder(path: string, filter: Filter, ifEmpty: string, given = path): void {
    const before = this.met;
    const above = [identityOf(statIfThere(path))];
    this.walk({ path, relative: "", above, holdsResults: isAmongResults(resolve(path)) }, filter);
    if (this.met === before) this.report({ input: given, code: "not-found", message: ifEmpty });
  }

  private walk(folder: Place, filter: Filter): void {
    const names = this.list(folder.path);
    const holdsResults = folder.holdsResults || names.includes(STATE_FOLDER);
    const recordings = new Set(recordingsAmong(names));
    for (const name of names.filter((one) => !isLitter(one))) {
      const [path, relative] = [join(folder.path, name), posix.join(folder.relative, name)];
      const isWanted = filter.matches(relative);
      const stats = isWanted ? this.stat(path) : statIfThere(path);
      if (stats?.isDirectory()) this.descend({ path, relative, above: folder.above, holdsResults }, stats, filter);
      else if (stats && isWanted && recordings.has(name) && !(holdsResults && looksLikeOutput(path))) {
        this.addFile(path, relative, stats);
      }
    }
  }

  private descend(folder: Place, stats: Stats, filter: Filter): void {
    const identity = identityOf(stats);
    if (identity === this.outIdentity || folder.above.length > filter.depth) return;
    if (folder.above.includes(identity)) {
      const message = `${folder.path} is a link that loops back to a folder above it, and was not followed.`;
      this.found.warnings.push({ code: "link-loop", message });
    } else {
      this.walk({ ...folder, above: [...folder.above, identity] }, filter);
    }
  }

  private addFile(given: string, relative: string, stats: Stats): void {
    const path = resolve(given);
    if (!stats.isFile()) {
      const message = `${given} is a pipe or a device. Recordings are read by range, so save it as a file first.`;
      this.report({ input: given, code: "unreadable", message });
      return;
    }
    this.met++;
    if (!this.paths.has(path))
      this.found.inputs.push({ path, relative, size: stats.size, identities: [identityOf(stats)] });
    this.paths.add(path);
  }

  private list(folder: string): string[] {
    return this.orReport(folder, () => readdirSync(folder).sort(compareText)) ?? [];
  }

  private stat(path: string): Stats | undefined {
    return this.orReport(path, () => statSync(path));
  }

  private orReport<Result>(path: string, look: () => Result): Result | undefined {
    try {
      return look();
    } catch (error) {
      this.report(unreachable(path, error));
      return undefined;
    }
  }

  private report(problem: Problem): void {
    this.met++;
    this.found.problems.push(problem);
  }
}

/** The files of each folder as one recording, named after the folder. */
function joinedByFolder(files: readonly Input[]): Input[] {
  const folders = new Map<string, Input>();
  for (const file of files) {
    const path = dirname(file.path);
    const relative = file.relative.includes("/") ? posix.dirname(file.relative) : basename(path);
    const { parts = [], identities = [], size = 0 } = folders.get(path) ?? {};
    parts.push(basename(file.path));
    identities.push(...file.identities);
    folders.set(path, { path, relative, parts, identities, size: size + file.size });
  }
  return [...folders.values()];
}

/** Recordings in the order given, and by name within a folder. The folder `out` is never entered. */
export async function discover(inputs: readonly string[], joining = false, out?: string): Promise<Discovery> {
  const search = new Search(out);
  for (const input of inputs) await search.add(input);
  return joining ? { ...search.found, inputs: joinedByFolder(search.found.inputs) } : search.found;
}
