// Recognises a format by its content, and loads its reader on demand.
import { EegDepthError } from "../errors/error.js";
import { readEdf } from "./edf/read.js";
import { extensionOf, mainExtensionsOf, withExtension } from "./file-names.js";
import type { Contents, Reader } from "./reader.js";
import { headOf } from "./text/blocks.js";
import { looksLikeText } from "./text/signature.js";
import type { ByteSource, OpenOptions } from "./types.js";

interface Format {
  /** `head` is the start of the file, one character a byte. */
  matches(head: string, source: ByteSource): boolean;
  load(): Promise<Reader>;
}

/** By its version field or, where a writer got that wrong, by a header size that fits the number of signals. */
function isEdf(head: string): boolean {
  if (head.startsWith("\xffBIOSEMI")) return true;
  if (/[\r\n]/.test(head.slice(168, 256))) return false;
  const signals = Number(head.slice(252, 256));
  return /^0[ \0]{7}/.test(head) || (signals > 0 && Number(head.slice(184, 192)) === 256 * (signals + 1));
}

/** The start of a text, whatever its byte-order mark, in UTF-16 too. */
const textOf = (head: string): string => head.replaceAll("\0", "").replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, "");

/** A record line, then a signal line that begins with a file name and a format. */
function isWfdb(head: string, { name }: ByteSource): boolean {
  const lines = textOf(head)
    .replace(/^[ \t]*#.*/gm, "")
    .trimStart();
  return extensionOf(name) === "hea" || /^[\w-]+ +\d+\b.*[\r\n]\s*[\w-]+\.(dat|mat) +\d/.test(lines);
}

/** It has no signature, but a plain header: a type below 2000, a shape, a flag for complex numbers, and a name. */
const isMat4 = (head: string): boolean =>
  /^(.\0\0\0.{8}.\0{3}.\0{3}|\0\0[^\0]..{8}\0{3}.\0{3}.)[a-z]\w{0,62}\0/is.test(head);

/** The first that matches is taken, so delimited text, which has no signature, comes last. */
const FORMATS: readonly Format[] = [
  // EDF is the common case, and comes with the package's entry.
  { matches: isEdf, load: async () => readEdf },
  // These are bare samples, which only their name tells from any others.
  {
    matches: (_, { name }) => /\.r[24]a$/i.test(name),
    load: async () => (await import("./bis/read.js")).readBisExport,
  },
  { matches: (head) => /^VITA.\0\0\0/s.test(head), load: async () => (await import("./vital/read.js")).readPlainVital },
  {
    matches: (head) => /^(S_HDR\d|HISTORY) *\|/.test(textOf(head)),
    load: async () => (await import("./bis/trends.js")).readBisTrendsAlone,
  },
  {
    matches: (head) => /^Brain ?Vision[\w -]* Header File/i.test(textOf(head)),
    load: async () => (await import("./brainvision/read.js")).readBrainVision,
  },
  { matches: isWfdb, load: async () => (await import("./wfdb/read.js")).readWfdb },
  {
    matches: (head) => ["\0\x01IM", "\x01\0MI"].includes(head.slice(124, 128)),
    load: async () => (await import("./arrays/mat5.js")).readMat5,
  },
  {
    matches: (head) => head.startsWith("MATLAB") && head.startsWith("\x89HDF", 512),
    load: async () => (await import("./arrays/mat73.js")).readMat73,
  },
  { matches: isMat4, load: async () => (await import("./arrays/mat4.js")).readMat4 },
  { matches: (head) => head.startsWith("\x93NUMPY"), load: async () => (await import("./arrays/npy.js")).readNpy },
  {
    matches: (head) => head.startsWith("PK\x03\x04") && head.includes(".npy"),
    load: async () => (await import("./arrays/npz.js")).readNpz,
  },
  {
    // Marker files and logs are text too, but hold no samples.
    matches: (head, { name }) =>
      looksLikeText(head) && (extensionOf(name) === "dat" || mainExtensionsOf(name).length === 0),
    load: async () => (await import("./text/read.js")).readText,
  },
];

async function readPlain(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const head = await headOf(source);
  const format = FORMATS.find(({ matches }) => matches(head, source));
  if (format) return (await format.load())(source, options);
  const known = "EDF, BDF, .vital, BIS exports, BrainVision, WFDB, MATLAB, NumPy and delimited text";
  const advice = mainExtensionsOf(source.name)
    .map((extension) => `.${extension}`)
    .join(" or ");
  const unpack =
    head.startsWith("PK") || head.startsWith("\xd0\xcf\x11\xe0")
      ? "If it is a workbook, save the sheet as CSV; if an archive, unpack it. "
      : "";
  const hint = advice
    ? `If it is part of a recording, its ${advice} file is missing.`
    : `${unpack}These can: ${known}.`;
  throw new EegDepthError("unknown-format", `${source.name} is in no format that can be read. ${hint}`);
}

/** A data or marker file stands for the recording that it is part of. */
async function mainFileOf(source: ByteSource): Promise<ByteSource> {
  for (const extension of mainExtensionsOf(source.name)) {
    const main = await source.sibling?.(withExtension(source.name, extension));
    if (main) return main;
  }
  return source;
}

export async function readContents(given: ByteSource, options: OpenOptions): Promise<Contents> {
  const source = await mainFileOf(given);
  if (source.size === 0) throw new EegDepthError("corrupt", `${source.name} is empty.`);
  if (!(await headOf(source)).startsWith("\x1f\x8b\x08")) return readPlain(source, options);
  return (await import("./gzipped.js")).readGzipped(source, options, readPlain);
}
