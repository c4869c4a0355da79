import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { type Field, rowCount, type TableEncoder } from "./table.js";

/** Rows are held until they fill a group, so this bounds the memory. */
const GROUP_ROWS = 4096;

const MAGIC = "PAR1";

type RowGroup = ParquetWriter["row_groups"][number];

const isText = ({ values, labels }: Field): boolean => typeof values === "string" || labels !== undefined;

function schemaElement(field: Field): SchemaElement {
  const common = { name: field.name, repetition_type: "OPTIONAL" } as const;
  return isText(field) ? { ...common, type: "BYTE_ARRAY", converted_type: "UTF8" } : { ...common, type: "DOUBLE" };
}

function cellAt({ values, labels }: Field, row: number): string | number | null {
  if (typeof values === "string") return values;
  const value = values[row] as number;
  if (labels) return labels[value] ?? null;
  return Number.isFinite(value) ? value : null;
}

function cellsOf(blocks: readonly (readonly Field[])[], index: number): (string | number | null)[] {
  const cells: (string | number | null)[] = [];
  for (const block of blocks) {
    for (let row = 0, rows = rowCount(block); row < rows; row++) cells.push(cellAt(block[index], row));
  }
  return cells;
}

function columnOf(blocks: readonly (readonly Field[])[], index: number): ColumnSource {
  const field = blocks[0][index];
  return {
    name: field.name,
    // Numbers among nulls are boxed. Made one column at a time, they die young and the heap stays small.
    get data() {
      return cellsOf(blocks, index);
    },
    offsetIndex: false,
    // Looking for a dictionary among measurements takes longer than scoring them.
    encoding: isText(field) ? undefined : "PLAIN",
  };
}

/** The same groups, with the offsets that they have when laid end to end after the magic number. */
function laidEndToEnd(groups: readonly RowGroup[]): RowGroup[] {
  let start = BigInt(MAGIC.length);
  return groups.map((group) => {
    const moved = structuredClone(group);
    const shift = start - group.columns[0].file_offset;
    for (const column of moved.columns) {
      const { meta_data: pages } = column;
      column.file_offset += shift;
      if (pages) pages.data_page_offset += shift;
      if (pages?.dictionary_page_offset) pages.dictionary_page_offset += shift;
    }
    start += group.total_compressed_size ?? 0n;
    return moved;
  });
}

/** Numbers as doubles with every bit, text as UTF-8, null for a value that cannot be had. Text comes as `labels`. */
export function parquetEncoder(template: readonly Field[]): TableEncoder {
  const writer = new ByteWriter();
  const schema = [{ name: "root", num_children: template.length }, ...template.map(schemaElement)];
  const parquet = new ParquetWriter({ writer, schema, kvMetadata: [{ key: "eeg-depth", value: "scores" }] });
  const magic = takeBytes();
  let held: (readonly Field[])[] = [];
  let heldRows = 0;

  function takeBytes(): Uint8Array {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  }

  function flush(): Uint8Array {
    const columnData = heldRows > 0 ? template.map((_, index) => columnOf(held, index)) : [];
    parquet.write({ columnData, rowGroupSize: heldRows });
    [held, heldRows] = [[], 0];
    return takeBytes();
  }

  return {
    start: () => magic,
    rows(fields) {
      held.push(fields);
      heldRows += rowCount(fields);
      return heldRows >= GROUP_ROWS ? flush() : new Uint8Array();
    },
    flush,
    groups: () => parquet.row_groups,
    end(groups) {
      parquet.row_groups = laidEndToEnd(groups as RowGroup[]);
      parquet.num_rows = parquet.row_groups.reduce((rows, group) => rows + group.num_rows, 0n);
      parquet.finish();
      return takeBytes();
    },
  };
}
