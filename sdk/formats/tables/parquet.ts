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

/** A column of the group being filled. Rows are copied here so that their blocks can die young. */
type Held = Float64Array | (string | null)[];

function hold(held: Held, at: number, { values, labels }: Field, from: number, to: number): void {
  for (let row = from; row < to; row++, at++) {
    if (typeof values === "string") held[at] = values;
    else held[at] = labels ? (labels[values[row] as number] ?? null) : values[row];
  }
}

function cellsOf(held: Held, rows: number): (string | number | null)[] {
  if (Array.isArray(held)) return held.slice(0, rows);
  const cells: (number | null)[] = [];
  for (let row = 0; row < rows; row++) cells.push(Number.isFinite(held[row]) ? held[row] : null);
  return cells;
}

function columnOf(field: Field, held: Held, rows: number): ColumnSource {
  return {
    name: field.name,
    // Numbers among nulls are boxed. Made one column at a time, they die young and the heap stays small.
    get data() {
      return cellsOf(held, rows);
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
  const held = template.map((field): Held => (isText(field) ? [] : new Float64Array(GROUP_ROWS)));
  let heldRows = 0;

  function takeBytes(): Uint8Array {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  }

  function writeGroup(): void {
    const columnData = template.map((field, index) => columnOf(field, held[index], heldRows));
    parquet.write({ columnData, rowGroupSize: heldRows });
    heldRows = 0;
  }

  return {
    start: () => magic,
    rows(fields) {
      for (let from = 0, rows = rowCount(fields); from < rows; ) {
        const to = Math.min(rows, from + GROUP_ROWS - heldRows);
        for (const [index, field] of fields.entries()) hold(held[index], heldRows, field, from, to);
        heldRows += to - from;
        from = to;
        if (heldRows === GROUP_ROWS) writeGroup();
      }
      return takeBytes();
    },
    flush() {
      if (heldRows > 0) writeGroup();
      return takeBytes();
    },
    groups: () => parquet.row_groups,
    end(groups) {
      parquet.row_groups = laidEndToEnd(groups as RowGroup[]);
      parquet.num_rows = parquet.row_groups.reduce((rows, group) => rows + group.num_rows, 0n);
      parquet.finish();
      return takeBytes();
    },
  };
}
