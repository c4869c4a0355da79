// Text and numbers in headers, as other programs write them.
import { checkLimit } from "./limits.js";
import { piecesOf } from "./sources/bytes.js";
import type { ByteSource } from "./types.js";

/** UTF-16 behind its byte-order mark, UTF-8 where it is valid, and otherwise the Western code page. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes("\uFFFD") ? new TextDecoder("windows-1252").decode(bytes) : text;
}

export async function readLines(source: ByteSource): Promise<string[]> {
  checkLimit(source, "headerBytes", source.size);
  return decodeText(await source.read(0, source.size)).split(/\r\n|[\r\n]/);
}

/** The lines of a long text in an encoding that extends ASCII, some at a time. */
export async function* linesOf(source: ByteSource): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let unfinished = "";
  for await (const piece of piecesOf(source)) {
    const lines = (unfinished + decoder.decode(piece, { stream: true })).split(/\r\n|[\r\n]/);
    unfinished = lines.pop() ?? "";
    checkLimit(source, "headerBytes", unfinished.length);
    yield lines;
  }
  yield [unfinished];
}

/** The decimal that a single-precision field was most likely written from: 0.05, not 0.05000000075. */
export function shortestFloat32(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

/** A finite number with a decimal point or comma, or else NaN. */
export function parseDecimal(text = ""): number {
  const value = /^[+-]?[\d.,]+(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text.replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Seconds since 1970 for year, month, day, hour, minute and second, or undefined where there is no such moment. */
export function clockTime([year, month, day, hour, minute, second]: readonly number[]): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  if (!(exists && hour < 24 && minute < 60 && second < 61)) return undefined;
  return date.getTime() / 1000 + hour * 3600 + minute * 60 + second;
}
