// A text file as blocks of whole lines, in an encoding whose ASCII bytes mean ASCII.
import type { Warning } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import type { ByteSource } from "../types.js";
import { CR, isLineEnd, LF, QUOTE } from "./cells.js";
import { decoderFor } from "./options.js";
import { wideEncoding } from "./signature.js";

export interface Block {
  /** Whole lines, the last of them ended even where the file's is not. */
  bytes: Uint8Array;
  /** Where the next block starts in the file. */
  next: number;
  /** The file stops without a line end. */
  unended: boolean;
}

export interface TextFile {
  name: string;
  /** Where the text starts in the file, after any byte-order mark. */
  start: number;
  end: number;
  /** It is known to end early. */
  isCut?: boolean;
  /** About `size` bytes from `offset`, or more where one line is longer. */
  block(offset: number, size: number): Promise<Block>;
}

const CODE_PAGE_BYTES = 1 << 20;
const PROBE_BYTES = 1024;
const END_OF_FILE = 0x1a;

/** The start of a file, one character a byte. */
export const headOf = async (source: ByteSource): Promise<string> =>
  String.fromCharCode(...(await source.read(0, PROBE_BYTES)));

/** One byte for each code unit, which is the unit itself where that is ASCII. */
function narrowed(bytes: Uint8Array, encoding: string): Uint8Array {
  if (!encoding.startsWith("utf-16")) return bytes;
  const low = encoding === "utf-16le" ? 0 : 1;
  const units = new Uint8Array(bytes.length >> 1);
  for (let i = 0; i < units.length; i++) units[i] = bytes[2 * i + 1 - low] === 0 ? bytes[2 * i + low] : 255;
  return units;
}

/** The length of the whole lines, so that neither a CR LF nor a quoted cell is cut in two. */
function wholeLines(units: Uint8Array): number {
  let end = units.length;
  while (units[end - 1] === CR) end--;
  while (end > 0 && !isLineEnd(units[end - 1])) end--;
  let quotes = 0;
  for (let at = units.indexOf(QUOTE); at >= 0 && at < end; at = units.indexOf(QUOTE, at + 1)) quotes++;
  if (quotes % 2 === 0) return end;
  for (let at = end - 1; at > 0; at--) {
    if (units[at] === QUOTE) quotes--;
    else if (quotes % 2 === 0 && isLineEnd(units[at])) return at + 1;
  }
  return end;
}

/** A recorder that lost power leaves zeros at the end of its file, and DOS programs a Ctrl-Z. */
function unpadded(units: Uint8Array): number {
  let end = units.length;
  while (end > 0 && (units[end - 1] === 0 || units[end - 1] === END_OF_FILE)) end--;
  return end;
}

function ended(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.length + 1);
  longer.set(bytes);
  longer[bytes.length] = LF;
  return longer;
}

/** What the file marks itself overrides `declared`. */
export async function openText(source: ByteSource, declared?: string): Promise<TextFile> {
  const head = await headOf(source);
  const hasUtf8Mark = head.startsWith("\xef\xbb\xbf");
  const decoder = decoderFor(hasUtf8Mark ? "utf-8" : (wideEncoding(head) ?? declared ?? "utf-8"));
  const unitBytes = decoder.encoding.startsWith("utf-16") ? 2 : 1;

  async function block(offset: number, size: number): Promise<Block> {
    const wanted = Math.min(size, source.size - offset);
    checkLimit(source, "heldBytes", wanted);
    const raw = await source.read(offset, wanted);
    const isLast = raw.length < size || offset + raw.length >= source.size;
    const units = narrowed(raw, decoder.encoding);
    const length = (isLast ? unpadded(units) : wholeLines(units)) * unitBytes;
    if (length === 0 && !isLast) return block(offset, size * 4);
    // A Buffer's methods differ from a Uint8Array's, and the parsers run fastest on one type.
    const lines = new Uint8Array(raw.buffer, raw.byteOffset, length);
    const bytes = decoder.encoding === "utf-8" ? lines : new TextEncoder().encode(decoder.decode(lines));
    const unended = !isLineEnd(bytes[bytes.length - 1]);
    return { bytes: unended ? ended(bytes) : bytes, next: isLast ? source.size : offset + length, unended };
  }

  return { name: source.name, start: hasUtf8Mark ? 3 : 0, end: source.size, isCut: source.isCut, block };
}

/** Western words seldom have three accented letters in a row, while other scripts read as Western have little else. */
export function codePageWarnings(bytes: Uint8Array): Warning[] {
  const start = bytes.subarray(0, CODE_PAGE_BYTES);
  if (!new TextDecoder().decode(start, { stream: true }).includes("\uFFFD")) return [];
  if (!start.some((byte, i) => byte > 127 && start[i + 1] > 127 && start[i + 2] > 127)) return [];
  const message =
    "Its text is not Unicode, and seems not to be Western either. Numbers are not affected. For its words, name the code page with --encoding, such as windows-1251, gbk or shift_jis.";
  return [{ code: "code-page", message }];
}
