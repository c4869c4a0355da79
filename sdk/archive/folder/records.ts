// What a results folder remembers, in its hidden folder. Each recording has a file of its own there, replaced whole,
// so that neither a crash nor many machines writing at once can damage what is known of the others.
import { opendirSync } from "node:fs";
import { join, resolve } from "node:path";
import { EegDepthError, type Warning } from "../../errors/error.js";
import type { Failure } from "../../pool/jobs.js";
import type { ChannelSummary } from "../../scoring/results/summary.js";
import { namesIn, readJson, shortHash, statIfThere } from "../files.js";
import type { Fingerprint, Source } from "../inputs/fingerprint.js";
import { type OutputChoice, STATE_FOLDER } from "./layout.js";
import type { Provenance } from "./provenance.js";

export const FORMAT_VERSION = 1;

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

export const recordsOf = (kind: keyof Records): string => join(STATE_FOLDER, RECORD_FOLDERS[kind]);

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

  constructor(path: string) {
    this.path = resolve(path);
  }

  pathOf(file: string): string {
    return join(this.path, file);
  }

  latestRun(): LatestRun | undefined {
    return readJson(join(this.path, STATE_FOLDER, "run.json"));
  }

  get<Kind extends keyof Records>(kind: Kind, key: string): Records[Kind] | undefined {
    return readJson(this.recordPath(kind, key));
  }

  recordPath(kind: keyof Records, key: string): string {
    return join(this.path, recordsOf(kind), key);
  }

  all<Kind extends keyof Records>(kind: Kind): Records[Kind][] {
    return this.keys(kind).flatMap((key) => this.get(kind, key) ?? []);
  }

  keys(kind: keyof Records): string[] {
    return namesIn(join(this.path, recordsOf(kind)));
  }

  /** Looks at one entry only, since every job of a queue asks. */
  hasQueued(): boolean {
    const path = join(this.path, recordsOf("queued"));
    if (!statIfThere(path)) return false;
    const listing = opendirSync(path, { bufferSize: 1 });
    try {
      return listing.readSync() !== null;
    } finally {
      listing.closeSync();
    }
  }
}
