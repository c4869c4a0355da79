// Tables from files: text, JSON Lines, Parquet, workbooks, and a recording's trends and annotations.
import { checkOptions, invalid } from "../../errors/checks.js";
import type { EegDepthError } from "../../errors/error.js";
import { openRecording, toByteSource } from "../../formats/open.js";
import { inflated } from "../../formats/sources/gzip.js";
import { headOf } from "../../formats/text/blocks.js";
import { checkTextOptions } from "../../formats/text/options.js";
import type { ByteSource } from "../../formats/types.js";
import { insufficient } from "../statistics/samples.js";
import { jsonBlocks } from "./json-lines.js";
import { RECORDING_FILE, tablesOfRecording } from "./recording.js";
import type { Reading, Table, TableOptions } from "./table.js";
import { type Blocks, wholeTable } from "./table-builder.js";
import { textBlocks } from "./text.js";

export type TableSource = Blob | ArrayBuffer | ArrayBufferView | ByteSource;

export const TABLE_OPTIONS = ["decimal", "encoding", "dateOrder", "sheet"];

const isJson = (head: string): boolean => /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*\{\s*"/.test(head.replaceAll("\0", ""));

async function* packedBlocks(packed: ByteSource, reading: Reading): Blocks {
  const { source, warnings } = await inflated(packed);
  const isCut = warnings.length > 0;
  const blocks = isJson(await headOf(source)) ? jsonBlocks(source, reading) : textBlocks(source, reading, isCut);
  for await (const table of blocks) {
    table.warnings.push(...warnings.splice(0));
    yield table;
  }
}

/** A reader for each table of a file that is no recording. Only a workbook has several. */
export async function readersOf(source: ByteSource, given: Reading): Promise<Blocks[]> {
  checkTextOptions(given);
  const reading = { ...given, storedBytes: source.size };
  const head = await headOf(source);
  if (head.startsWith("\x1f\x8b")) return [packedBlocks(source, reading)];
  if (head.startsWith("PAR1")) return [(await import("./parquet.js")).parquetBlocks(source, reading)];
  if (!head.startsWith("PK\x03\x04")) return [isJson(head) ? jsonBlocks(source, reading) : textBlocks(source, reading)];
  const sheets = await (await import("./workbook.js")).sheetsAsText(source, reading.sheet);
  return sheets.map((sheet) => textBlocks(sheet, { ...reading, encoding: undefined, storedBytes: undefined }));
}

export async function tablesIn(source: ByteSource, reading: Reading): Promise<Table[]> {
  if (RECORDING_FILE.test(source.name)) return tablesOfRecording(await openRecording(source), reading.keep);
  const tables: Table[] = [];
  for (const blocks of await readersOf(source, reading)) tables.push(await wholeTable(blocks));
  return tables;
}

export const noTables = (name: string): EegDepthError =>
  insufficient(`${name} has no trends or annotations to use as a table. To use its EEG, score it first.`);

export function sourceOf(given: TableSource): Promise<ByteSource> {
  return toByteSource(given, (place) => {
    throw invalid("A table", "a File, a Blob or bytes", place);
  });
}

/**
 * Reads tables from Files, Blobs or bytes: CSV or other text, JSON Lines, Parquet, `.xlsx`. A File that is a recording,
 * or a monitor's `.spa`, gives a table of its trends and one of its annotations, whose column is `label`.
 */
export async function readTables(
  sources: TableSource | readonly TableSource[],
  options: TableOptions = {},
): Promise<Table[]> {
  checkOptions(options, TABLE_OPTIONS);
  const tables: Table[] = [];
  for (const given of [sources].flat()) {
    const source = await sourceOf(given);
    const found = await tablesIn(source, options);
    if (found[0].recording && found[0].columns.length === 0) throw noTables(source.name);
    tables.push(...found);
  }
  return tables;
}
