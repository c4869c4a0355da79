// Text and numbers in headers, as other programs write them.
import { checkLimit } from "./limits.js";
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
