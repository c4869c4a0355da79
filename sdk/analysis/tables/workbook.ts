// Excel workbooks. Each sheet is written as text and read as any other table, titles and all.
import { unzipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { EegDepthError } from "../../errors/error.js";
import { corrupt } from "../../formats/reader.js";
import { bytesSource } from "../../formats/sources/bytes.js";
import type { ByteSource } from "../../formats/types.js";
import { overLimit } from "./limits.js";

/** The library holds a workbook whole, at about ten times the size of its XML. */
const MOST_BYTES = 128 << 20;
/** It also fills in the rectangle up to the farthest cell that has a value. */
const MOST_CELLS = 20_000_000;
const DAY_MS = 86_400_000;
/** A time without a date is a part of day 0, which is one of these. */
const DAY_ZEROS = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)];
/** An elapsed time is shorter than this, and no real date lies so near to day 0. */
const LONGEST_ELAPSED_MS = 366 * DAY_MS;

function checkSize(source: ByteSource, bytes: Uint8Array): void {
  let inflated = 0;
  const sheets = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (/\.(xml|rels)$/.test(name)) inflated += originalSize;
      if (inflated > MOST_BYTES) throw overLimit(source.name, "the inflated size in bytes", MOST_BYTES);
      return name.endsWith(".xml");
    },
  });
  if (!Object.keys(sheets).some((name) => name.endsWith("workbook.xml"))) {
    throw new EegDepthError(
      "unknown-format",
      `${source.name} is a zip file, but no .xlsx workbook. Save it as one, or as CSV.`,
    );
  }
  for (const xml of Object.values(sheets)) {
    let rows = 0;
    let columns = 1;
    for (const [tag, letters, row] of new TextDecoder().decode(xml).matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]*>/g)) {
      rows = Math.max(rows, Number(row));
      const column = [...letters].reduce((place, letter) => 26 * place + Number.parseInt(letter, 36) - 9, 0);
      if (!tag.endsWith("/>")) columns = Math.max(columns, column);
    }
    if (rows * columns > MOST_CELLS) throw overLimit(source.name, "the number of cells in a sheet", MOST_CELLS);
  }
}

function timeText(date: Date): string {
  // The library rounds down, so that 08:30 may come as a millisecond less.
  const moment = Math.round(date.getTime() / 10) * 10;
  const elapsed = DAY_ZEROS.map((zero) => moment - zero).find((time) => time >= 0 && time < LONGEST_ELAPSED_MS);
  const written = (new Date(moment).toJSON() ?? "").replace(/(\.000)?Z$/, "");
  return elapsed === undefined
    ? written.replace("T00:00:00", "")
    : `${Math.floor(elapsed / 3_600_000)}${written.slice("0000-00-00T00".length)}`;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return timeText(cell);
  // Excel shows 15 digits, and what lies beyond them is rounding.
  if (typeof cell === "number") return String(Number(cell.toPrecision(15)));
  return cell === null ? "" : `"${String(cell).replaceAll('"', '""')}"`;
}

/** The sheets that hold anything, or the one that is named. Only of several does each get a name of its own. */
export async function sheetsAsText(source: ByteSource, wanted?: string): Promise<ByteSource[]> {
  if (source.size > MOST_BYTES) throw overLimit(source.name, "the size in bytes", MOST_BYTES);
  const bytes = new Uint8Array(await source.read(0, source.size));
  let all: Awaited<ReturnType<typeof readWorkbook<number>>>;
  try {
    checkSize(source, bytes);
    all = await readWorkbook(bytes.buffer);
  } catch (cause) {
    if (cause instanceof EegDepthError) throw cause;
    throw corrupt(source, `it cannot be read as a workbook: ${(cause as Error).message}`);
  }
  const filled = all.filter(({ data }) => data.length > 0);
  const chosen = filled.filter(({ sheet }) => wanted === undefined || sheet.toLowerCase() === wanted.toLowerCase());
  if (chosen.length === 0) {
    const has =
      filled.length > 0 ? `no sheet "${wanted}". It has ${filled.map(({ sheet }) => sheet).join(", ")}` : "no cells";
    throw new EegDepthError("not-found", `${source.name} has ${has}.`);
  }
  return chosen.map(({ sheet, data }) => {
    const text = `sep=\t\n${data.map((row) => `${row.map(cellText).join("\t")}\n`).join("")}`;
    return bytesSource(new TextEncoder().encode(text), chosen.length > 1 ? `${source.name}/${sheet}` : source.name);
  });
}
