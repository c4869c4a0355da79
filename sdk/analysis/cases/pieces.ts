// Tables of any size in pieces that hold whole recordings, so that memory follows the longest case and not the study.
import type { ByteSource } from "../../formats/types.js";
import { namesRecordings } from "../study/sheet.js";
import { asTable, type TableInput } from "../tables/arrays.js";
import { readersOf, sourceOf, type TableSource, tablesIn } from "../tables/read.js";
import { RECORDING_FILE } from "../tables/recording.js";
import type { Reading, Table, TableOptions } from "../tables/table.js";
import type { TableBuilder } from "../tables/table-builder.js";

/** A table that is read when it is needed, perhaps twice. */
export interface StoredTable {
  name: string;
  open(): Promise<ByteSource>;
  /** What a manifest says that it holds, which saves looking. */
  holds?: { duration: number; channels: readonly string[] };
  /** The events that were found with its scores. */
  events?(): Promise<Table | undefined>;
}

/** Tables in memory, or Files, Blobs and bytes, which are read a piece at a time. */
export type Cases = TableInput | TableSource | readonly (TableInput | TableSource)[];

export type CaseInput = StoredTable | Table;

/** Smaller tables are not cut. */
const PIECE_ROWS = 1 << 15;

export const isStored = (input: object): input is StoredTable => typeof (input as StoredTable).open === "function";

const isSource = (input: unknown): input is TableSource =>
  input instanceof Blob ||
  input instanceof ArrayBuffer ||
  ArrayBuffer.isView(input) ||
  typeof (input as ByteSource)?.read === "function";

export async function inputsOf(cases: Cases | readonly CaseInput[], options: TableOptions): Promise<CaseInput[]> {
  const all = [cases].flat() as (TableInput | TableSource | StoredTable)[];
  const inputs: CaseInput[] = [];
  for (const [place, input] of all.entries()) {
    if (!isSource(input)) {
      inputs.push(input && isStored(input) ? input : asTable(input, all.length > 1 ? `table ${place + 1}` : "table"));
      continue;
    }
    const { name, size, read } = await sourceOf(input).then((source) => ({
      ...source,
      read: source.read.bind(source),
    }));
    const source = { name, size, read };
    inputs.push(
      ...(RECORDING_FILE.test(name) ? await tablesIn(source, options) : [{ name, open: async () => source }]),
    );
  }
  return inputs;
}

/** The last row from `first` on that names another recording than the rows above it; 0 if there is none. */
function lastChange(table: TableBuilder, first: number, recording?: string): number {
  const layouts = table.columns.map(({ layout }) => layout);
  const column = table.columns[layouts.indexOf(namesRecordings(layouts, recording) as (typeof layouts)[number])];
  if (!column) return 0;
  const { codes, values } = column;
  const nameAt = (row: number): number => (codes?.[row] ? -codes[row] - 0.5 : (values?.[row] ?? NaN));
  // A row without a name is of the recording above it.
  for (let row = table.rowCount - 1, named = -1; row >= 0 && (named < 0 ? row : named) >= first; row--) {
    if (Number.isNaN(nameAt(row))) continue;
    if (named >= 0 && nameAt(row) !== nameAt(named)) return named;
    named = row;
  }
  return 0;
}

export interface Cutting {
  /** `never` for a table whose recordings are interleaved; `head` gives only its first rows. */
  cut: "recordings" | "never" | "head";
  /** The column that names them, if the user chose it. */
  recording?: string;
}

export async function* piecesOf(
  input: CaseInput,
  reading: Reading,
  { cut, recording }: Cutting,
): AsyncGenerator<Table> {
  if (!isStored(input)) return yield input;
  const source = await input.open();
  try {
    for (const blocks of await readersOf(source, reading)) {
      let last: TableBuilder | undefined;
      let searched = 0;
      for await (const table of blocks) {
        last = table;
        if (cut === "head" && table.rowCount > 0) break;
        if (cut !== "recordings" || table.rowCount < PIECE_ROWS) continue;
        const change = lastChange(table, searched, recording);
        if (change > 0) yield table.take(change);
        searched = table.rowCount;
      }
      if (last) yield last.take();
    }
  } finally {
    await source.close?.();
  }
}
