// The tables that paths stand for, on disk or in a bucket.

import { tablesIn } from "../../analysis/tables/read.js";
import { RECORDING_FILE, tablesOfRecording } from "../../analysis/tables/recording.js";
import type { Reading, Table } from "../../analysis/tables/table.js";
import { EegDepthError } from "../../errors/error.js";
import { isLitter } from "../../formats/file-names.js";
import { openRecording } from "../../formats/open-node.js";
import { withExtension } from "../../formats/paths.js";
import { storedSource } from "../../formats/sources/stored.js";
import { absolutePath, isBucketPath, joinPath } from "../../store/paths.js";
import { statPath, storeOf } from "../../store/store.js";
import type { Listing } from "../../store/types.js";

const TABLE_FILE = /\.(jsonl|parquet|(csv|tsv|txt|jsonl)(\.gz)?)$/i;
const WORKBOOK_FILE = /\.xlsx$/i;
/** What lies beside the tables of a results folder or a data set. */
const ASIDE = /\.events\.tsv$|^summary\.tsv$|^(readme|licen[cs]e|notes)\b/i;
/** Every table in a file of this size is read whole, so that columns of unknown meaning can be looked at. */
const SMALL_FILE_BYTES = 1 << 16;

/** `above` holds the folders on the way here, so that a link that loops is not followed. */
function filesBelow(listing: Listing, folder: string, above: readonly string[] = []): string[] {
  const names = listing.names(absolutePath(folder)).sort();
  const present = new Set(names.map((name) => name.toLowerCase()));
  // A BIS export is opened by its EEG, whose start the trends are then timed from.
  const isOpenedWithEeg = (name: string): boolean =>
    /\.spa$/i.test(name) &&
    ["r2a", "r4a"].some((extension) => present.has(withExtension(name, extension).toLowerCase()));
  return names.flatMap((name) => {
    if (isLitter(name) || ASIDE.test(name) || isOpenedWithEeg(name)) return [];
    const path = joinPath(folder, name);
    const stored = listing.stat(absolutePath(path));
    if (stored?.kind !== "folder") return path;
    return above.includes(stored.identity) ? [] : filesBelow(listing, path, [...above, stored.identity]);
  });
}

/** A folder stands for the tables below it or, if it has none, for its recordings, or else its workbooks. */
export async function tableFiles(path: string): Promise<string[]> {
  const stored = await statPath(path);
  if (!stored) throw new EegDepthError("not-found", `${path}: no such file.`);
  if (stored.kind !== "folder") return [path];
  const files = filesBelow(await storeOf(path).list(path), isBucketPath(path) ? absolutePath(path) : path, [
    stored.identity,
  ]);
  const kinds = [TABLE_FILE, RECORDING_FILE, WORKBOOK_FILE].map((kind) => files.filter((file) => kind.test(file)));
  const found = kinds.find(({ length }) => length > 0);
  if (!found) throw new EegDepthError("not-found", `${path} holds no tables.`);
  return found;
}

/** `keepsSmall` reads every column of a small table. */
export async function tablesOfFile(path: string, reading: Reading, keepsSmall = false): Promise<Table[]> {
  if (RECORDING_FILE.test(path)) return tablesOfRecording(await openRecording(path), reading.keep);
  const source = await storedSource(path);
  const keep = keepsSmall && source.size <= SMALL_FILE_BYTES ? undefined : reading.keep;
  return tablesIn(source, { ...reading, keep }).finally(() => source.close?.());
}
