// One JSON object a line.
import { linesOf } from "../../formats/header-text.js";
import { corrupt } from "../../formats/reader.js";
import type { ByteSource } from "../../formats/types.js";
import type { Cell, ColumnBuilder } from "./column-builder.js";
import { MOST_KEYS, MOST_NESTING, overLimit } from "./limits.js";
import type { Reading } from "./table.js";
import { type Blocks, openLayout, TableBuilder } from "./table-builder.js";

function isTooDeep(line: string): boolean {
  if (!line.includes("[") && line.lastIndexOf("{") === line.indexOf("{")) return false;
  let isInText = false;
  for (let at = 0, depth = 0; at < line.length; at++) {
    const symbol = line[at];
    if (symbol === '"') isInText = !isInText;
    else if (isInText) at += Number(symbol === "\\");
    else if (symbol === "]" || symbol === "}") depth--;
    else if ((symbol === "[" || symbol === "{") && ++depth > MOST_NESTING) return true;
  }
  return false;
}

function parseRow(source: ByteSource, text: string, line: number): Record<string, Cell> {
  if (isTooDeep(text)) throw overLimit(source.name, `the nesting in line ${line}`, MOST_NESTING);
  try {
    const row = JSON.parse(text);
    if (typeof row !== "object" || row === null || Array.isArray(row)) throw new Error("it is not an object");
    return row;
  } catch (cause) {
    throw corrupt(source, `line ${line} cannot be read as JSON Lines: ${(cause as Error).message}`);
  }
}

export async function* jsonBlocks(source: ByteSource, reading: Reading): Blocks {
  const table = new TableBuilder(source.name, false, reading);
  const columns = new Map<string, ColumnBuilder | undefined>();
  let line = 0;
  for await (const lines of linesOf(source)) {
    for (const text of lines) {
      line++;
      if (!text.trim()) {
        table.countRows(1);
        continue;
      }
      const cells = parseRow(source, text, line);
      const row = table.addRows(1);
      for (const column of table.columns) column.setCell(row, null);
      for (const name in cells) {
        if (!columns.has(name)) columns.set(name, table.addColumn(openLayout(name)));
        if (columns.size > MOST_KEYS) throw overLimit(source.name, "the number of keys", MOST_KEYS);
        columns.get(name)?.setCell(row, cells[name]);
      }
    }
    yield table;
  }
}
