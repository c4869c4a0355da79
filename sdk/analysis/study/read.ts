// Tables from files: text, our JSON Lines and Parquet, and a recording's trends and annotations.

import { checkOptions, invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { linesOf } from "../../formats/header-text.js";
import { openRecording, toByteSource } from "../../formats/open.js";
import { headOf } from "../../formats/text/blocks.js";
import { readTable, type Table, type TextOptions } from "../../formats/text/table.js";
import type { ByteSource, Recording } from "../../formats/types.js";
import { insufficient } from "../statistics/samples.js";
import { tableOf } from "./columns.js";

export type TableSource = Blob | ArrayBuffer | ArrayBufferView | ByteSource;

export const RECORDING_FILE = /\.(spa|vital|r[24]a|vhdr|hea|mat|(edf|bdf|rec)(\.gz)?)$/i;

type Row = Record<string, number | string | null>;

function tableOfRows(name: string, rows: readonly Row[]): Table {
  const names = new Set<string>();
  for (const row of rows) for (const key in row) names.add(key);
  const cellsOf = (key: string) => {
    const cells = rows.map((row) => row[key]);
    return cells.every((cell) => typeof cell !== "string")
      ? Float64Array.from(cells, (cell) => Number(cell ?? NaN))
      : cells;
  };
  return tableOf(name, Object.fromEntries([...names].map((key) => [key, cellsOf(key)])));
}

async function readJsonLines(source: ByteSource): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const lines of linesOf(source)) for (const line of lines) if (line.trim()) rows.push(JSON.parse(line));
  return rows;
}

async function readParquet(source: ByteSource): Promise<Row[]> {
  const { parquetReadObjects } = await import("hyparquet");
  return parquetReadObjects({ file: new Uint8Array(await source.read(0, source.size)).buffer });
}

/** As in a table of scores, the row at t has the latest reading before t. */
async function trendTable(recording: Recording): Promise<Table[]> {
  const trends = [...recording.channels.entries()].filter(([, { kind }]) => kind === "trend");
  if (trends.length === 0) return [];
  const time = Float64Array.from({ length: Math.ceil(recording.duration) }, (_, row) => row + 1);
  const columns: [string, Float64Array][] = [["time_s", time]];
  for (const [index, { name, sampleRate }] of trends) {
    const samples = await recording.read(index);
    columns.push([name, time.map((second) => samples[Math.ceil(second * sampleRate - 1e-6) - 1] ?? NaN)]);
  }
  return [tableOf(recording.name, Object.fromEntries(columns), recording.warnings)];
}

async function annotationTable(recording: Recording): Promise<Table[]> {
  const all = await recording.annotations();
  const columns = {
    start_s: all.map(({ onset }) => onset),
    duration_s: all.map(({ duration }) => duration),
    label: all.map(({ text }) => text),
  };
  return all.length > 0 ? [tableOf(recording.name, columns)] : [];
}

export async function tablesOfRecording(recording: Recording): Promise<Table[]> {
  try {
    return [...(await trendTable(recording)), ...(await annotationTable(recording))];
  } finally {
    await recording.close();
  }
}

export async function tablesIn(source: ByteSource, options: TextOptions): Promise<Table[]> {
  if (RECORDING_FILE.test(source.name)) return tablesOfRecording(await openRecording(source));
  const head = await headOf(source);
  const [format, read] = head.startsWith("PAR1") ? ["Parquet", readParquet] : ["JSON Lines", readJsonLines];
  if (!/^(PAR1|\{")/.test(head)) return [await readTable(source, options)];
  const rows = await read(source).catch((cause) => {
    throw new EegDepthError("corrupt", `${source.name} cannot be read as ${format}: ${cause.message}.`, { cause });
  });
  return [tableOfRows(source.name, rows)];
}

export const noTables = (name: string): EegDepthError =>
  insufficient(`${name} has no trends or annotations to use as a table. To use its EEG, score it first.`);

/**
 * Reads tables from Files, Blobs or bytes: CSV or other text, JSON Lines, Parquet. A File that is a recording, or a
 * monitor's `.spa`, gives a table of its trends and one of its annotations, whose column is `label`.
 */
export async function readTables(
  sources: TableSource | readonly TableSource[],
  options: TextOptions = {},
): Promise<Table[]> {
  checkOptions(options, ["decimal", "encoding", "dateOrder"]);
  const tables: Table[] = [];
  for (const given of [sources].flat()) {
    const source = await toByteSource(given, (place) => {
      throw invalid("A table", "a File, a Blob or bytes", place);
    });
    const found = await tablesIn(source, options);
    if (found.length === 0) throw noTables(source.name);
    tables.push(...found);
  }
  return tables;
}
