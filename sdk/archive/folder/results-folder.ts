import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { statIfThere, writing } from "../files.js";
import { STATE_FOLDER } from "./layout.js";
import { type Lease, takeLease } from "./lease.js";
import {
  checkFormatVersion,
  FORMAT_VERSION,
  type LatestRun,
  type Records,
  ResultsRecords,
  recordsOf,
} from "./records.js";

/** A results folder that this process may write to. Every file appears whole or not at all. */
export class ResultsFolder extends ResultsRecords {
  private readonly lease: Lease;

  private constructor(path: string, lease: Lease) {
    super(path);
    this.lease = lease;
  }

  /** Runs `work` while no one else writes to the folder, except for members of the same `team`. */
  static async use<Result>(
    path: string,
    { team, signal }: { team?: string; signal?: AbortSignal },
    work: (folder: ResultsFolder) => Promise<Result>,
  ): Promise<Result> {
    const lease = await takeLease(join(path, STATE_FOLDER, "leases"), path, team, signal);
    try {
      const folder = new ResultsFolder(path, lease);
      checkFormatVersion(path, folder.latestRun()?.formatVersion ?? FORMAT_VERSION);
      return await work(folder);
    } finally {
      lease.release();
    }
  }

  temporaryPath(): string {
    return this.lease.temporaryPath();
  }

  /** Moves a finished file to its place, in one step. */
  publish(temporary: string, file: string): void {
    const path = this.pathOf(file);
    writing(path, () => {
      if (!statIfThere(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      renameSync(temporary, path);
    });
  }

  publishText(text: string, file: string): void {
    const temporary = this.temporaryPath();
    writing(this.pathOf(file), () => writeFileSync(temporary, text));
    this.publish(temporary, file);
  }

  remove(file: string): void {
    writing(this.pathOf(file), () => rmSync(this.pathOf(file), { force: true }));
  }

  setLatestRun(run: Omit<LatestRun, "formatVersion">): void {
    this.publishText(JSON.stringify({ formatVersion: FORMAT_VERSION, ...run }), join(STATE_FOLDER, "run.json"));
  }

  put<Kind extends keyof Records>(kind: Kind, key: string, record: Records[Kind]): void {
    this.publishText(JSON.stringify(record), join(recordsOf(kind), key));
  }

  delete(kind: keyof Records, key: string): void {
    this.remove(join(recordsOf(kind), key));
  }
}
