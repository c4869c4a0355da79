import type { Field } from "./table.js";
import { textRows } from "./text-rows.js";

export type Separator = "," | "\t";

/** A spreadsheet would run a cell that begins like a formula, quoted or not. An apostrophe keeps it text. */
function cell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvHeader(names: readonly string[], separator: Separator = ","): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${names.map(cell).join(separator)}\n`);
}

export function csvRows(fields: readonly Field[], separator: Separator = ","): Uint8Array<ArrayBuffer> {
  const before = (_: string, index: number): string => (index > 0 ? separator : "");
  return textRows(fields, { before, text: cell, missing: "", lineEnd: "\n" });
}
