// What the analysis commands read: tables, checked against the results folders that they lie in.
import type { CaseInput } from "../../analysis/cases/pieces.js";
import { insufficient } from "../../analysis/statistics/samples.js";
import { listed } from "../../analysis/study/names.js";
import { needsStart } from "../../analysis/study/time-columns.js";
import { tableOf } from "../../analysis/tables/arrays.js";
import { checkRowsHeld } from "../../analysis/tables/limits.js";
import { RECORDING_FILE, tablesOfRecording } from "../../analysis/tables/recording.js";
import type { Reading, RecordingFacts, Table, TableOptions } from "../../analysis/tables/table.js";
import type { FeatureSettings } from "../../engine/measure.js";
import type { Warning } from "../../errors/error.js";
import { storedSource } from "../../formats/sources/stored.js";
import { withoutExtension } from "../../formats/tables/score-fields.js";
import { EVENTS_SUFFIX } from "../../results/layout.js";
import { type Vetted, vetTables } from "../../results/vet.js";
import { tableFiles, tablesOfFile } from "./files.js";

/** The files of one argument or option. */
export class Inputs {
  /** Without the stale ones. */
  readonly files: string[];
  /** With them: no output may replace one. */
  readonly given: string[];
  readonly warnings: Warning[];
  readonly vetted: Vetted;
  private readonly options: TableOptions;

  private constructor(byPath: string[][], vetted: Vetted, { decimal, dateOrder, encoding, sheet }: TableOptions) {
    this.given = byPath.flat();
    this.files = vetted.files;
    this.vetted = vetted;
    this.options = { decimal, dateOrder, encoding, sheet };
    const isListed = (file: string): boolean => vetted.recordingOf(file) !== undefined;
    const strays = byPath.flatMap((files) => (files.some(isListed) ? files.filter((file) => !isListed(file)) : []));
    const message = `${listed(strays)} lies among the results and is read with them, but the manifest does not list it.`;
    this.warnings = [...vetted.warnings, ...(strays.length > 0 ? [{ code: "unlisted-table", message }] : [])];
  }

  static async find(paths: readonly string[] = [], options: TableOptions): Promise<Inputs> {
    const byPath = await Promise.all(paths.map(tableFiles));
    const inputs = new Inputs(byPath, await vetTables([...new Set(byPath.flat())]), options);
    if (paths.length === 0 || inputs.files.length > 0) return inputs;
    throw insufficient(`No table is left. ${inputs.warnings.map(({ message }) => message).join(" ")}`);
  }

  /** What the tables were scored with, if manifests tell of all, and agree. */
  settings(): FeatureSettings | undefined {
    const all = this.files.map((file) => this.vetted.provenanceOf(file)?.settings);
    const spellings = new Set(all.map((each) => each && JSON.stringify([each.raw, each.preset, each.set])));
    return spellings.size === 1 ? all[0] : undefined;
  }

  /** Holds the columns that `keep` accepts. Small tables that no manifest lists are read whole if they `areSecond`. */
  async tables(keep?: Reading["keep"], areSecond = false, files = this.files): Promise<Table[]> {
    const tables: Table[] = [];
    let rows = 0;
    for (const file of files) {
      for (const table of await tablesOfFile(
        file,
        { ...this.options, keep },
        areSecond && !this.vetted.recordingOf(file),
      )) {
        rows += table.rowCount;
        checkRowsHeld(`${files[0]} and the tables after it`, rows);
        tables.push(table);
      }
    }
    return tables;
  }

  /** Every column of a table, and of a recording only its annotations. */
  async tablesWithoutTrends(files = this.files): Promise<Table[]> {
    const tables: Table[] = [];
    for (const file of files)
      tables.push(...(await this.tables(RECORDING_FILE.test(file) ? () => false : undefined, true, [file])));
    return tables;
  }

  /** To be read a piece at a time. */
  async cases(): Promise<CaseInput[]> {
    const inputs: CaseInput[] = [];
    for (const name of this.files) {
      if (RECORDING_FILE.test(name)) {
        inputs.push(...(await tablesOfFile(name, this.options)));
        continue;
      }
      const { duration, channels = [] } = this.vetted.recordingOf(name) ?? {};
      const holds = duration === undefined ? undefined : { duration, channels };
      inputs.push({ name, open: () => storedSource(name), holds, events: holds && (() => eventsBeside(name)) });
    }
    return inputs;
  }

  /** The length of each recording that was scored and, if any of `tables` has times of day, its start. */
  async facts(tables: readonly Table[]): Promise<RecordingFacts[]> {
    const opens = tables.some(needsStart);
    const facts: RecordingFacts[] = [];
    for (const file of this.files) {
      const { name, duration } = this.vetted.recordingOf(file) ?? {};
      if (name === undefined) continue;
      const recording = opens ? await this.vetted.openInputOf(file) : undefined;
      facts.push({ name, duration, startTime: recording?.startTime });
      await recording?.close();
    }
    return facts;
  }

  /** Of the recordings that were scored, as far as they can still be opened. */
  async annotations(): Promise<Table[]> {
    const tables: Table[] = [];
    for (const file of this.files) {
      const recording = await this.vetted.openInputOf(file);
      for (const table of recording ? await tablesOfRecording(recording, () => false) : []) {
        const names = new Array(table.rowCount).fill(this.vetted.recordingOf(file)?.name);
        const { columns } = tableOf(table.name, { recording: names });
        if (table.rowCount > 0)
          tables.push({ ...table, recording: undefined, columns: [...columns, ...table.columns] });
      }
    }
    return tables;
  }
}

/** Someone may have removed them, and the scores still serve. */
async function eventsBeside(table: string): Promise<Table | undefined> {
  const tables = await tablesOfFile(withoutExtension(table) + EVENTS_SUFFIX, {}).catch((error) => {
    if (error.code !== "not-found") throw error;
  });
  return tables?.[0];
}
