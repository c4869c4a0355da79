// From the files, folders and patterns that a user names to a list of recordings.
import { lstatSync } from "node:fs";
import { basename, posix, sep } from "node:path";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { isLitter, recordingsAmong } from "../../formats/file-names.js";
import { isUrl, withoutSecrets } from "../../formats/sources/secrets.js";
import { looksLikeOutput, RUN_FILE, STATE_FOLDER } from "../../results/layout.js";
import type { Problem } from "../../results/records.js";
import { compareText } from "../../results/text.js";
import { attempt } from "../../store/failures.js";
import { absolutePath, isBucketPath, joinPath, parentOf } from "../../store/paths.js";
import { storeOf } from "../../store/store.js";
import { Survey } from "../../store/survey.js";
import type { Listing, Stored } from "../../store/types.js";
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
  /** Knows the folders that were searched. */
  survey: Survey;
}

/** Which of the files below a folder are wanted. */
interface Filter {
  matches(relative: string): boolean;
  /** How many folders down a match can lie. */
  depth: number;
}

interface Place {
  listing: Listing;
  path: string;
  relative: string;
  /** The identities of the folders that lead here, by which a loop is known. */
  above: readonly string[];
  holdsResults: boolean;
}

const EVERYTHING: Filter = { matches: () => true, depth: Infinity };
/** The fault of one input. Any other failure is the call's. */
const PROBLEM_CODES = ["not-found", "unreadable", "store-unreachable"];

function missing(path: string): EegDepthError {
  if (basename(path).includes("\uFFFD")) {
    return new EegDepthError("unreadable", `The name of ${path} is not valid UTF-8. Rename it.`);
  }
  const isLink = attempt(() => lstatSync(path).isSymbolicLink());
  const message = isLink ? `${path} is a link to something that does not exist.` : `${path} does not exist.`;
  return new EegDepthError("not-found", message);
}

class Search {
  readonly found: Discovery;
  private readonly paths = new Set<string>();
  private readonly resultFolders = new Map<string, boolean>();
  private readonly outIdentity: string | undefined;
  private readonly signal: AbortSignal | undefined;
  /** Recordings and problems met, those named twice included. */
  private met = 0;

  constructor(outIdentity: string | undefined, signal: AbortSignal | undefined) {
    this.found = { inputs: [], problems: [], warnings: [], survey: new Survey(signal) };
    this.outIdentity = outIdentity;
    this.signal = signal;
  }

  /** A name that exists is taken as it is, even if it looks like a pattern. */
  add(given: string): Promise<void> {
    const shown = withoutSecrets(given);
    return this.orReport(shown, async () => {
      if (isUrl(given) && !isBucketPath(given)) {
        const message = `${shown} is a URL. Inputs are files, folders and s3:// paths, so save it as a file first.`;
        throw new EegDepthError("unreadable", message);
      }
      const stored = await storeOf(given, this.signal).stat(given);
      if (!stored && /[*?[{]/.test(given) && !attempt(() => lstatSync(given))) return this.addPattern(given);
      if (!stored) throw missing(given);
      if (stored.kind === "folder")
        return this.addFolder(given, EVERYTHING, `${given} holds no recordings in a known format.`);
      // A shell's pattern may have caught the results of an earlier run.
      if ((await this.isAmongResults(absolutePath(given))) && (await looksLikeOutput(given))) {
        this.found.warnings.push({
          code: "own-output",
          message: `${given} is a result of eeg-depth, and was left out.`,
        });
      } else {
        this.addFile(given, basename(absolutePath(given)), stored);
      }
    });
  }

  private async addPattern(pattern: string): Promise<void> {
    const { default: picomatch } = await import("picomatch");
    const { base, glob } = picomatch.scan(pattern.split(sep).join("/"));
    const nothing = `No recording matches ${pattern}.`;
    if (!glob) throw new EegDepthError("not-found", nothing);
    // As in a shell, a pattern that matches a folder takes all that is in it.
    const matches = picomatch([glob.replace(/\/$/, ""), posix.join(glob, "**")]);
    const namesFiles = /\.\w+$/.test(glob) && !glob.includes("**");
    await this.addFolder(base || ".", { matches, depth: namesFiles ? glob.split("/").length - 1 : Infinity }, nothing);
  }

  private async addFolder(given: string, filter: Filter, ifEmpty: string): Promise<void> {
    const before = this.met;
    const path = isBucketPath(given) ? absolutePath(given) : given;
    const listing = await this.found.survey.list(path, filter.depth === 0);
    const above = [listing.stat(path)?.identity ?? ""];
    // A shallow listing does not show a results folder's hidden one.
    const holdsResults = await this.isAmongResults(joinPath(absolutePath(path), STATE_FOLDER));
    await this.walk({ listing, path, relative: "", above, holdsResults }, filter);
    if (this.met === before) throw new EegDepthError("not-found", ifEmpty);
  }

  private async walk(folder: Place, filter: Filter): Promise<void> {
    const { listing } = folder;
    const names = listing.names(folder.path).sort(compareText);
    const holdsResults = folder.holdsResults || names.includes(STATE_FOLDER);
    const recordings = new Set(recordingsAmong(names));
    for (const name of names.filter((one) => !isLitter(one))) {
      const path = joinPath(folder.path, name);
      // On Windows, a backslash in a key would lead its results into another folder.
      const relative = posix.join(folder.relative, name.replaceAll(sep, "_"));
      const isWanted = filter.matches(relative);
      await this.orReport(path, async () => {
        const stored = isWanted ? listing.stat(path) : attempt(() => listing.stat(path));
        if (stored?.kind === "folder") return this.descend({ ...folder, path, relative, holdsResults }, stored, filter);
        if (!isWanted) return;
        if (!stored) throw missing(path);
        if (recordings.has(name) && !(holdsResults && (await looksLikeOutput(path))))
          this.addFile(path, relative, stored);
      });
    }
  }

  private async descend(folder: Place, { identity }: Stored, filter: Filter): Promise<void> {
    if (identity === this.outIdentity || folder.above.length > filter.depth) return;
    if (folder.above.includes(identity)) {
      const message = `${folder.path} is a link that loops back to a folder above it, and was not followed.`;
      this.found.warnings.push({ code: "link-loop", message });
    } else {
      await this.walk({ ...folder, above: [...folder.above, identity] }, filter);
    }
  }

  private addFile(given: string, relative: string, { kind, size, identity }: Stored): void {
    const path = absolutePath(given);
    if (kind !== "file") {
      const message = `${given} is a pipe or a device. Recordings are read by range, so save it as a file first.`;
      throw new EegDepthError("unreadable", message);
    }
    this.met++;
    if (!this.paths.has(path)) this.found.inputs.push({ path, relative, size, identities: [identity] });
    this.paths.add(path);
  }

  /** Whether the path lies in a results folder, at any depth. One may not be allowed to look above one's prefix. */
  private async isAmongResults(path: string): Promise<boolean> {
    const parent = parentOf(path);
    if (parent === path) return false;
    const isResults =
      this.resultFolders.get(parent) ??
      (await this.found.survey.stat(joinPath(parent, RUN_FILE)).then(Boolean, () => false));
    this.resultFolders.set(parent, isResults);
    return isResults || this.isAmongResults(parent);
  }

  private async orReport(input: string, look: () => Promise<void>): Promise<void> {
    try {
      await look();
    } catch (error) {
      if (!(error instanceof EegDepthError && PROBLEM_CODES.includes(error.code))) throw error;
      this.met++;
      this.found.problems.push({ input, code: error.code, message: error.message });
    }
  }
}

/** The files of each folder as one recording, named after the folder. */
function joinedByFolder(files: readonly Input[]): Input[] {
  const folders = new Map<string, Input>();
  for (const file of files) {
    const path = parentOf(file.path);
    const relative = file.relative.includes("/") ? posix.dirname(file.relative) : basename(path);
    const { parts = [], identities = [], size = 0 } = folders.get(path) ?? {};
    parts.push(basename(file.path));
    identities.push(...file.identities);
    folders.set(path, { path, relative, parts, identities, size: size + file.size });
  }
  return [...folders.values()];
}

/** Recordings in the order given, and by name within a folder. The folder `out` is never entered. */
export async function discover(
  inputs: readonly string[],
  joining = false,
  { out, signal }: { out?: Stored; signal?: AbortSignal } = {},
): Promise<Discovery> {
  const search = new Search(out?.identity, signal);
  for (const input of inputs) await search.add(input);
  return joining ? { ...search.found, inputs: joinedByFolder(search.found.inputs) } : search.found;
}
