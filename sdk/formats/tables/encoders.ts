import { csvHeader, csvRows } from "./csv.js";
import { jsonLines } from "./json-lines.js";
import type { Field, TableEncoder } from "./table.js";

export const TABLE_FORMATS = ["csv", "jsonl", "parquet"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

const nothing = (): Uint8Array => new Uint8Array();

/** `template` is the table's fields, with no rows. */
export async function tableEncoder(format: TableFormat, template: readonly Field[]): Promise<TableEncoder> {
  if (format === "parquet") return (await import("./parquet.js")).parquetEncoder(template);
  const text = { start: nothing, flush: nothing, groups: () => [], end: nothing };
  if (format === "jsonl") return { ...text, rows: jsonLines };
  return { ...text, start: () => csvHeader(template.map(({ name }) => name)), rows: (fields) => csvRows(fields) };
}
