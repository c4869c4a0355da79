// Text and numbers in headers, as other programs write them.
import { checkLimit } from "./limits.js";
import { piecesOf } from "./sources/bytes.js";
import type { ByteSource } from "./types.js";

const LINE_FEED = 10;

function markedEncoding([first, second]: Uint8Array): string {
  return first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** UTF-16 behind its byte-order mark. Otherwise each line is UTF-8 where it is valid, or else the Western code page. */
export function decodeText(bytes: Uint8Array): string {
  const decoder = new TextDecoder(markedEncoding(bytes));
  const text = decoder.decode(bytes);
  if (decoder.encoding !== "utf-8" || !text.includes("\uFFFD")) return text;
  const western = new TextDecoder("windows-1252");
  let start = 0;
  const lines = text.split("\n").map((line) => {
    const end = bytes.indexOf(LINE_FEED, start);
    const stored = bytes.subarray(start, end < 0 ? bytes.length : end);
    start = end + 1;
    return line.includes("\uFFFD") ? western.decode(stored) : line;
  });
  return lines.join("\n");
}

export async function readLines(source: ByteSource): Promise<string[]> {
  checkLimit(source, "headerBytes", source.size);
  return decodeText(await source.read(0, source.size)).split(/\r\n|[\r\n]/);
}

/** The lines of a long text, some at a time. */
export async function* linesOf(source: ByteSource): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(markedEncoding(await source.read(0, 2)));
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
