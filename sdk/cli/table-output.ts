// The options of a command that gives one table, on standard output or in a file.
import { type Command, Option } from "commander";
import { checkChoice, invalid } from "../errors/checks.js";
import { extensionOf } from "../formats/paths.js";
import { TABLE_FORMATS, type TableFormat } from "../formats/tables/encoders.js";
import { absolutePath, isBucketPath, joinPath } from "../store/paths.js";
import { print } from "./output.js";
import { writeWhole } from "./write-whole.js";

export interface TableOptions {
  out?: string;
  format?: TableFormat;
  force?: boolean;
}

export function addTableOptions(command: Command): Command {
  return command
    .option("-o, --out <file>", "the file to write (default: standard output)")
    .addOption(new Option("--format <format>", "(default: by the extension of --out, or csv)").choices(TABLE_FORMATS))
    .option("--force", "replace files that exist");
}

/** A file in a folder that the user named, on disk or in a bucket. */
export const pathIn = (folder: string, name: string): string =>
  joinPath(isBucketPath(folder) ? absolutePath(folder) : folder, name);

export function tableFormatFrom({ out, format }: TableOptions): TableFormat {
  const named = format ?? ((out && extensionOf(out)) || "csv");
  if (named === "parquet" && !out && process.stdout.isTTY) throw invalid("--out", "given for Parquet", out);
  return checkChoice("--format, or else the extension of --out,", named, TABLE_FORMATS);
}

/** With no pieces, no file is made or replaced. */
export async function writeTable(pieces: AsyncGenerator<Uint8Array>, { out, force }: TableOptions): Promise<void> {
  const first = await pieces.next();
  async function* all(): AsyncGenerator<Uint8Array> {
    yield first.value;
    yield* pieces;
  }
  try {
    if (first.done) return;
    if (out) await writeWhole(out, all(), { force });
    else for await (const piece of all()) await print(piece);
  } finally {
    await pieces.return(undefined);
  }
}
