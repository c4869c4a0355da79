import type { Field } from "./table.js";
import { textRows } from "./text-rows.js";

/** One object a line, with null for a value that cannot be had. */
export function jsonLines(fields: readonly Field[]): Uint8Array<ArrayBuffer> {
  return textRows(fields, {
    before: (name, index) => `${index > 0 ? "," : "{"}${JSON.stringify(name)}:`,
    text: (value) => JSON.stringify(value),
    missing: "null",
    lineEnd: "}\n",
  });
}
