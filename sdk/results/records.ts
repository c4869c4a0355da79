// What a results folder remembers, in its hidden folder. Each recording has a file of its own there, replaced whole,
// so that neither a crash nor many machines writing at once can damage what is known of the others.
import { EegDepthError, type ErrorCode, type Warning } from "../errors/error.js";
import type { ChannelSummary } from "../scoring/results/summary.js";
import { inBatches } from "../store/batches.js";
import { attempt } from "../store/failures.js";
import { absolutePath, joinPath } from "../store/paths.js";
import { storeOf } from "../store/store.js";
import type { Survey } from "../store/survey.js";
import type { Store } from "../store/types.js";
import { type OutputChoice, RUN_FILE, STATE_FOLDER } from "./layout.js";
import type { Provenance } from "./provenance.js";
import { shortHash } from "./text.js";

export const FORMAT_VERSION = 1;

export interface Source {
  /** Absolute. */
  path: string;
  /** For a joined recording, whose path is a folder: the names of its files there. */
  parts?: string[];
}

export const pathsOf = ({ path, parts }: Source): string[] => parts?.map((part) => joinPath(path, part)) ?? [path];

/** One file that a recording was read from. */
export interface InputFile {
  /** Within the recording's folder. */
  name: string;
  size: number;
  sha256: string;
  /** While this stays the same the file has not been touched, and is not read again. */
  stamp: string;
}

/** A recording's own file and then its companions, and the companions that were looked for in vain. */
export interface Fingerprint {
  files: InputFile[];
  absent: string[];
}

interface Failure {
  code: ErrorCode;
  message: string;
}

export interface Entry extends Source {
  /** The path below the folder that was given. */
  relative: string;
  /** What its results are called. */
  name: string;
}

export interface Scored {
  recipe: string;
  parts?: string[];
  fingerprint: Fingerprint;
  /** The size of each output, by its suffix. */
  outputs: Record<string, number>;
  format: string;
  duration: number;
  warnings: Warning[];
  summaries: ChannelSummary[];
}

/** A recording's last success, and its failure if one came after. */
export interface ResultRecord extends Entry {
  scored?: Scored;
  failed?: Failure & { recipe: string; fingerprint?: Fingerprint };
}

/** A recording that waits in a queue. Redis holds only a reference to this. */
export interface QueuedRecord extends Entry, OutputChoice {
  order: string;
  recipe: string;
  /** Its part of all that was submitted with it, by size. */
  weight: number;
}

/** An input that could not even be listed or found. */
export interface Problem extends Failure {
  input: string;
}

/** The latest call, which the manifest describes. */
export interface LatestRun extends OutputChoice {
  formatVersion: number;
  recipe: string;
  problems: Problem[];
  warnings: Warning[];
}

export interface Records {
  results: ResultRecord;
  queued: QueuedRecord;
  provenances: Provenance;
}

/** Where format version 1 keeps each kind. Its `recipe` is the id of a provenance, and its `order` that of a run spec. */
const RECORD_FOLDERS: Record<keyof Records, string> = {
  results: "receipts",
  queued: "tickets",
  provenances: "recipes",
};

const folderOf = (kind: keyof Records): string => `${STATE_FOLDER}/${RECORD_FOLDERS[kind]}`;

export const recordFile = (kind: keyof Records, key: string): string => `${folderOf(kind)}/${key}`;

export function checkFormatVersion(path: string, version: unknown): void {
  if (version === FORMAT_VERSION) return;
  const message = `${path} has format version ${version}, and this eeg-depth knows only ${FORMAT_VERSION}. Upgrade eeg-depth, or choose another folder.`;
  throw new EegDepthError("unsupported", message);
}

/** The key of a recording's records. It does not give the name away. */
export const keyOf = (name: string): string => shortHash(name);

/** Reading needs no lease. */
export class ResultsRecords {
  readonly path: string;
  readonly store: Store;

  constructor(path: string, signal?: AbortSignal) {
    this.store = storeOf(path, signal);
    this.path = absolutePath(path);
  }

  pathOf(file: string): string {
    return joinPath(this.path, file);
  }

  /** Undefined for a file that is missing, or that a power cut left unfinished. */
  async readJson<Value>(file: string): Promise<Value | undefined> {
    const bytes = await this.store.read(this.pathOf(file));
    return bytes && attempt(() => JSON.parse(new TextDecoder().decode(bytes)));
  }

  latestRun(): Promise<LatestRun | undefined> {
    return this.readJson(RUN_FILE);
  }

  get<Kind extends keyof Records>(kind: Kind, key: string): Promise<Records[Kind] | undefined> {
    return this.readJson(recordFile(kind, key));
  }

  async all<Kind extends keyof Records>(kind: Kind): Promise<Records[Kind][]> {
    const records = await inBatches(await this.keys(kind), (key) => this.get(kind, key));
    return records.filter((record) => record !== undefined);
  }

  async keys(kind: keyof Records): Promise<string[]> {
    const folder = this.pathOf(folderOf(kind));
    return (await this.store.list(folder, true)).names(folder);
  }

  async hasQueued(): Promise<boolean> {
    return !(await this.store.isEmpty(this.pathOf(folderOf("queued"))));
  }

  /** By id, each once, in the order first given. One whose record is lost still differs from every other. */
  async provenancesOf(ids: readonly (string | undefined)[]): Promise<Map<string, Provenance>> {
    const provenances = new Map<string, Provenance>();
    for (const id of new Set(ids)) {
      if (id === undefined) continue;
      provenances.set(
        id,
        (await this.get("provenances", id)) ?? { packageVersion: "unknown", kernelHash: id, settings: {} },
      );
    }
    return provenances;
  }

  /** False once a user has removed them all. */
  async holdsOutputsOf({ name, scored }: ResultRecord, survey: Survey): Promise<boolean> {
    for (const suffix in scored?.outputs) if (await survey.stat(this.pathOf(name + suffix))) return true;
    return false;
  }
}
