// Tables from paths and folders. Node only.
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { EegDepthError } from "../../errors/error.js";
import { isLitter, withExtension } from "../../formats/file-names.js";
import { openRecording } from "../../formats/open-node.js";
import { failedOn, fileSource } from "../../formats/sources/file.js";
import type { Table, TextOptions } from "../../formats/text/table.js";
import { noTables, RECORDING_FILE, tablesIn, tablesOfRecording } from "./read.js";

const TABLE_FILE = /\.(jsonl|parquet|(csv|tsv|txt)(\.gz)?)$/i;
/** What lies beside the tables of a results folder or a data set. */
const ASIDE = /\.events\.tsv$|^summary\.tsv$|^(readme|licen[cs]e|notes)\b/i;

async function filesBelow(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(failedOn(folder));
  const names = new Set(entries.map(({ name }) => name.toLowerCase()));
  // A BIS export is opened by its EEG, whose start the trends are then timed from.
  const isOpenedWithEeg = (name: string): boolean =>
    /\.spa$/i.test(name) && ["r2a", "r4a"].some((extension) => names.has(withExtension(name, extension).toLowerCase()));
  const files: string[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name } = entry;
    if (isLitter(name) || ASIDE.test(name) || isOpenedWithEeg(name)) continue;
    files.push(...(entry.isDirectory() ? await filesBelow(join(folder, name)) : [join(folder, name)]));
  }
  return files;
}

/** A folder stands for the tables below it or, if it has none, for its recordings. */
export async function tableFiles(path: string): Promise<string[]> {
  if (!(await stat(path).catch(failedOn(path))).isDirectory()) return [path];
  const files = await filesBelow(path);
  const kinds = [TABLE_FILE, RECORDING_FILE].map((kind) => files.filter((file) => kind.test(file)));
  const found = kinds.find(({ length }) => length > 0);
  if (!found) throw new EegDepthError("not-found", `${path} holds no tables.`);
  return found;
}

async function tablesOfFile(path: string, options: TextOptions): Promise<Table[]> {
  if (RECORDING_FILE.test(path)) return tablesOfRecording(await openRecording(path));
  const source = await fileSource(path);
  return tablesIn(source, options).finally(() => source.close?.());
}

export async function readTableFiles(files: readonly string[], options: TextOptions): Promise<Table[]> {
  const tables: Table[] = [];
  for (const file of files) tables.push(...(await tablesOfFile(file, options)));
  if (tables.length === 0 && files.length > 0) throw noTables(files[0]);
  return tables;
}
