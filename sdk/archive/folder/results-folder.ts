import { writeFileSync } from "node:fs";
import { RUN_FILE, STATE_FOLDER } from "../../results/layout.js";
import {
  checkFormatVersion,
  FORMAT_VERSION,
  keyOf,
  type LatestRun,
  type Records,
  type ResultRecord,
  ResultsRecords,
  recordFile,
} from "../../results/records.js";
import { writing } from "../../store/failures.js";
import { absolutePath, joinPath } from "../../store/paths.js";
import { type Lease, takeLease } from "./lease.js";

export interface Access {
  /** Holders of one team may write to a folder together. Without one, nobody else may. */
  team?: string;
  signal?: AbortSignal;
}

/** A results folder that this process may write to. Every file appears whole, and lasts, or does not appear. */
export class ResultsFolder extends ResultsRecords {
  private readonly lease: Lease;
  private readonly isShared: boolean;
  /** By key. Where nobody else writes, they are read once. */
  private knownResults: Map<string, ResultRecord> | undefined;

  private constructor(path: string, lease: Lease, { team, signal }: Access) {
    super(path, signal);
    this.lease = lease;
    this.isShared = team !== undefined;
  }

  static async open(path: string, access: Access): Promise<ResultsFolder> {
    const leases = joinPath(absolutePath(path), `${STATE_FOLDER}/leases`);
    const folder = new ResultsFolder(path, await takeLease(leases, path, access.team, access.signal), access);
    try {
      checkFormatVersion(path, (await folder.latestRun())?.formatVersion ?? FORMAT_VERSION);
      return folder;
    } catch (error) {
      await folder.close();
      throw error;
    }
  }

  static async use<Result>(
    path: string,
    access: Access,
    work: (folder: ResultsFolder) => Promise<Result>,
  ): Promise<Result> {
    const folder = await ResultsFolder.open(path, access);
    return work(folder).finally(() => folder.close());
  }

  close(): Promise<void> {
    return this.lease.release();
  }

  temporaryPath(): string {
    return this.lease.temporaryPath();
  }

  /** Moves a finished file to its place, in one step. */
  async publish(temporary: string, file: string): Promise<void> {
    await this.lease.confirm();
    await this.store.moveIn(temporary, this.pathOf(file));
  }

  async remove(file: string): Promise<void> {
    await this.lease.confirm();
    await this.store.remove(this.pathOf(file));
  }

  async results(): Promise<ResultRecord[]> {
    if (this.isShared) return this.all("results");
    this.knownResults ??= new Map((await this.all("results")).map((record) => [keyOf(record.name), record]));
    return [...this.knownResults.values()];
  }

  async resultOf(name: string): Promise<ResultRecord | undefined> {
    return this.knownResults ? this.knownResults.get(keyOf(name)) : this.get("results", keyOf(name));
  }

  setLatestRun(run: Omit<LatestRun, "formatVersion">): Promise<void> {
    return this.publishJson({ formatVersion: FORMAT_VERSION, ...run }, RUN_FILE);
  }

  async put<Kind extends keyof Records>(kind: Kind, key: string, record: Records[Kind]): Promise<void> {
    await this.publishJson(record, recordFile(kind, key));
    if (kind === "results") this.knownResults?.set(key, record as ResultRecord);
  }

  async delete(kind: keyof Records, key: string): Promise<void> {
    await this.remove(recordFile(kind, key));
    if (kind === "results") this.knownResults?.delete(key);
  }

  private async publishJson(value: object, file: string): Promise<void> {
    // First, so that a lost lease is not reported as a missing folder.
    await this.lease.confirm();
    const temporary = this.temporaryPath();
    writing(this.pathOf(file), () => writeFileSync(temporary, JSON.stringify(value)));
    await this.publish(temporary, file);
  }
}
