// Tells text from binary files. Detection loads this much without the reader.
import { EegDepthError } from "../../errors/error.js";

/** UTF-16 shows in its byte-order mark or, without one, in every other byte being zero. `head` has a character a byte. */
export function wideEncoding(head: string): "utf-16le" | "utf-16be" | undefined {
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  if (/^([\t-\r -\xff]\0){2,}$/.test(head)) return "utf-16le";
  return /^(\0[\t-\r -\xff]){2,}$/.test(head) ? "utf-16be" : undefined;
}

/** The start of a text, whatever its byte-order mark, in UTF-16 too. */
export const openingText = (head: string): string =>
  head.replaceAll("\0", "").replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, "");

export function looksLikeText(head: string): boolean {
  const controls = head.replace(/\0+$/, "").replace(/[\t-\r -\xff]/g, "").length;
  return wideEncoding(head) !== undefined || controls <= head.length / 200 + 1;
}

export function notText(name: string, head: string): EegDepthError {
  const isWorkbook = head.startsWith("PK") || head.startsWith("\xd0\xcf\x11\xe0");
  const advice = isWorkbook ? " If it is a workbook, save the sheet as CSV." : "";
  return new EegDepthError("unknown-format", `${name} is not a CSV, TSV or text table.${advice}`);
}
