// Whether `--out` names a results folder or one table.
import { EegDepthError } from "../errors/error.js";
import { extensionOf } from "../formats/paths.js";
import { TABLE_FORMATS, type TableFormat } from "../formats/tables/encoders.js";
import { statPath } from "../store/store.js";

/** Nobody means a new folder by these. */
const OTHER_FILES = ["tsv", "txt", "json", "xlsx", "xls", "html", "gz", "zip"];

/** The extension of a name that is meant as a file's. A folder that exists, or a slash at the end, says otherwise. */
async function fileExtension(out: string): Promise<string | undefined> {
  const extension = extensionOf(out);
  const isFileName = [...TABLE_FORMATS, ...OTHER_FILES].includes(extension);
  return isFileName && (await statPath(out))?.kind !== "folder" ? extension : undefined;
}

const wrongCall = (message: string): EegDepthError => new EegDepthError("invalid-argument", message);

/** Throws if `out` looks like a file. `needs` says what a file will not do for. */
export async function checkResultsFolder(out: string, needs: string): Promise<void> {
  if (await fileExtension(out)) throw wrongCall(`${needs} needs a folder for --out, and ${out} looks like a file.`);
}

/** The format of the one table that `out` names, or undefined for a results folder. */
export async function tableFormatOf(out: string, asked: TableFormat | undefined): Promise<TableFormat | undefined> {
  const extension = await fileExtension(out);
  const format = TABLE_FORMATS.find((one) => one === extension);
  if (extension && !format) {
    throw wrongCall(`--out must be a folder, or a file that ends in .${TABLE_FORMATS.join(", .")}, but is ${out}.`);
  }
  if (format && asked && asked !== format) throw wrongCall(`--format ${asked} does not go with --out ${out}.`);
  return format;
}
