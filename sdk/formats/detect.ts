// Recognises a format by its content, and loads its reader on demand.
import { EegDepthError } from "../errors/error.js";
import { mainExtensionsOf } from "./file-names.js";
import { extensionOf, withExtension } from "./paths.js";
import type { Contents } from "./reader.js";
import { FORMATS, formatNames } from "./registry.js";
import { headOf } from "./text/blocks.js";
import { TEXT } from "./text/format.js";
import type { ByteSource, OpenOptions } from "./types.js";

function unknownFormat({ name }: ByteSource, head: string): EegDepthError {
  const mains = mainExtensionsOf(name).map((extension) => `.${extension}`);
  const isPackage = head.startsWith("PK") || head.startsWith("\xd0\xcf\x11\xe0");
  const unpack = isPackage ? "If it is a workbook, save the sheet as CSV; if an archive, unpack it. " : "";
  const hint =
    mains.length > 0
      ? `If it is part of a recording, its ${mains.join(" or ")} file is missing.`
      : `${unpack}These can: ${formatNames().join(", ")}.`;
  return new EegDepthError("unknown-format", `${name} is in no format that can be read. ${hint}`);
}

async function readPlain(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const head = await headOf(source);
  const format = FORMATS.find(({ matches }) => matches(head, source.name));
  // Marker files and logs are text too, but hold no samples.
  const isLog =
    format === TEXT && mainExtensionsOf(source.name).length > 0 && !TEXT.extras?.includes(extensionOf(source.name));
  if (!format || isLog) throw unknownFormat(source, head);
  return (await format.load())(source, options);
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
