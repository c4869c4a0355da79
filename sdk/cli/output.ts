import { once } from "node:events";
import type { EegDepthError, ErrorCode, Warning } from "../errors/error.js";

const WRONG_CALL: readonly ErrorCode[] = ["invalid-argument", "unknown-measure"];

export function exitStatusOf(error: Pick<EegDepthError, "code">): 1 | 2 {
  return WRONG_CALL.includes(error.code) ? 2 : 1;
}

/** Labels and file names come from outside, and must not be able to steer a terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}

export function printError(message: string): void {
  process.stderr.write(`error: ${printable(message)}\n`);
}

export function printWarning(input: string, { channel, message }: Warning): void {
  process.stderr.write(printable(`warning: ${input}${channel ? `, ${channel}` : ""}: ${message}\n`));
}

/** Writes to standard output, and waits while its reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

/** Columns padded to line up, for people to read. The first row is the header. */
export function alignedTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const line = (row: readonly string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  return printable(rows.map((row) => `${line(row).trimEnd()}\n`).join(""));
}
