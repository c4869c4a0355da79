// Recognises a format by its content, and loads its reader on demand.
import { EegDepthError } from "../../bindings/errors.js";
import { readEdf } from "./edf/read.js";
import type { Contents, Reader } from "./reader.js";
import type { ByteSource, OpenOptions } from "./types.js";

const HEAD_BYTES = 1024;

interface Format {
  /** `head` is the start of the file, one character a byte. */
  matches(head: string, source: ByteSource): boolean;
  load(): Promise<Reader>;
}

function isEdf(head: string): boolean {
  return head.startsWith("\xffBIOSEMI") || (/^0[ \0]{7}/.test(head) && !/[\r\n]/.test(head.slice(168, 256)));
}

/** The first that matches is taken, so delimited text, which has no signature, comes last. */
const FORMATS: readonly Format[] = [
  // EDF is the common case, and comes with the package's entry.
  { matches: isEdf, load: async () => readEdf },
];

export async function readContents(source: ByteSource, options: OpenOptions): Promise<Contents> {
  if (source.size === 0) throw new EegDepthError("corrupt", `${source.name} is empty.`);
  const head = String.fromCharCode(...(await source.read(0, HEAD_BYTES)));
  const format = FORMATS.find(({ matches }) => matches(head, source));
  if (format) return (await format.load())(source, options);
  throw new EegDepthError("unknown-format", `${source.name} is in no format that can be read.`);
}
