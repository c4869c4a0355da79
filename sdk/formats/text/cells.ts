// Cells and rows, found in bytes that end with a line end. SPACE as the delimiter stands for any run of blanks.
export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const COMMA = 44;
export const SEMICOLON = 59;
/** Between these lie the digits, and the marks of numbers, dates and times. */
const MINUS = 45;
const COLON = 58;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

export function skipBlanks(bytes: Uint8Array, start: number, delimiter: number): number {
  let at = start;
  while (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB)) at++;
  return at;
}

export function endsCell(byte: number, delimiter: number): boolean {
  return byte === delimiter || byte === LF || byte === CR || (byte === TAB && delimiter === SPACE);
}

/** Whether a line between two quotes begins as a row of numbers does. The first quote was then never closed. */
function holdsRows(bytes: Uint8Array, opening: number, closing: number, delimiter: number): boolean {
  const isNumeric = (byte: number): boolean => byte >= MINUS && byte <= COLON;
  for (let at = opening; at < closing; at++) {
    if (!isLineEnd(bytes[at]) || !isNumeric(bytes[at + 1])) continue;
    while (isNumeric(bytes[at + 1])) at++;
    if (delimiter === SPACE ? isLineEnd(bytes[at + 1]) : endsCell(bytes[at + 1], delimiter)) return true;
  }
  return false;
}

/** Where a cell that opens with a quote ends, or -1 if the quote turns out to be part of plain text. */
function quotedEnd(bytes: Uint8Array, opening: number, delimiter: number): number {
  let closing = bytes.indexOf(QUOTE, opening + 1);
  while (closing >= 0 && bytes[closing + 1] === QUOTE) closing = bytes.indexOf(QUOTE, closing + 2);
  if (closing < 0 || holdsRows(bytes, opening, closing, delimiter)) return -1;
  const end = delimiter === SPACE ? closing + 1 : skipBlanks(bytes, closing + 1, delimiter);
  return endsCell(bytes[end], delimiter) ? end : -1;
}

/** The delimiter or line end after the cell whose first byte, blanks aside, is at `start`. */
export function cellEnd(bytes: Uint8Array, start: number, delimiter: number): number {
  const quoted = bytes[start] === QUOTE ? quotedEnd(bytes, start, delimiter) : -1;
  if (quoted >= 0) return quoted;
  let at = start;
  while (at < bytes.length && !endsCell(bytes[at], delimiter)) at++;
  return at;
}

/** The start of the cell after the one that ends at `end`. At the end of a row, its line end. */
export function nextCell(bytes: Uint8Array, end: number, delimiter: number): number {
  return isLineEnd(bytes[end]) ? end : skipBlanks(bytes, end + 1, delimiter);
}

/** The start of the line after this line end. CR CR LF, which Python writes on Windows, is one line end. */
export function nextLine(bytes: Uint8Array, end: number): number {
  if (bytes[end] !== CR) return end + 1;
  if (bytes[end + 1] === LF) return end + 2;
  return bytes[end + 1] === CR && bytes[end + 2] === LF ? end + 3 : end + 1;
}

let utf8: TextDecoder | undefined;
let western: TextDecoder | undefined;

/** Goes by runs of bytes beyond ASCII, since an edited file may hold both encodings. */
function mixedText(bytes: Uint8Array, unicode: TextDecoder): string {
  western ??= new TextDecoder("windows-1252");
  let text = "";
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    while (end < bytes.length && bytes[end] >> 7 === bytes[start] >> 7) end++;
    const run = unicode.decode(bytes.subarray(start, end));
    text += run.includes("\uFFFD") ? western.decode(bytes.subarray(start, end)) : run;
  }
  return text;
}

/** UTF-8 where it is valid, and otherwise the Western code page. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  // A decoder costs more to call than a short ASCII cell does to copy.
  if (end - start <= 40) while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
  if (at === end) return text;
  utf8 ??= new TextDecoder();
  text = utf8.decode(bytes.subarray(start, end));
  // macOS stores an accent apart from its letter, and a label must equal itself however it was typed.
  return (text.includes("\uFFFD") ? mixedText(bytes.subarray(start, end), utf8) : text).normalize("NFC");
}

/** A cell without the blanks and quotes around it. */
export function cellText(bytes: Uint8Array, start: number, end: number): string {
  const text = textOf(bytes, start, end).trim();
  return text.length > 1 && text[0] === '"' && text.endsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text;
}

export interface Row {
  cells: string[];
  start: number;
  /** Where the next row starts. */
  next: number;
}

/** Splits one row into its first `most` cells, trimmed. */
export function splitRow(bytes: Uint8Array, start: number, delimiter: number, most = Infinity): Row {
  const cells: string[] = [];
  let at = skipBlanks(bytes, start, delimiter);
  for (;;) {
    const end = cellEnd(bytes, at, delimiter);
    if (cells.length < most) cells.push(cellText(bytes, at, end).trim());
    at = nextCell(bytes, end, delimiter);
    const isLast = isLineEnd(bytes[delimiter === SPACE ? at : end]) || at >= bytes.length;
    if (isLast) return { cells, start, next: nextLine(bytes, at) };
  }
}

/** A row that is no part of the table: a comment, or the fence around text copied from a chat. */
export function isRemark(firstCell: string): boolean {
  return /^(#(?![A-Z/0]+[!?]?$)|%|\/\/|```)/.test(firstCell);
}

/** The number of the line that holds the byte at `position`, from 1. */
export function lineAt(bytes: Uint8Array, position: number): number {
  let line = 1;
  for (let at = 0; at < position; ) {
    const endsLine = isLineEnd(bytes[at]);
    at = endsLine ? nextLine(bytes, at) : at + 1;
    if (endsLine) line++;
  }
  return line;
}

export function withoutLastLine(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.subarray(0, -1).findLastIndex(isLineEnd) + 1);
}
