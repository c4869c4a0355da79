// How the results of the analysis commands leave.
import type { OutputColumns } from "../../analysis/summary/details.js";
import { invalid } from "../../errors/checks.js";
import type { Warning } from "../../errors/error.js";
import { type TableFormat, tableEncoder } from "../../formats/tables/encoders.js";
import type { Field } from "../../formats/tables/table.js";
import { absolutePath } from "../../store/paths.js";
import { print, printWarning } from "../output.js";
import { writeWhole } from "../write-whole.js";

/** Few enough cells to encode at once. */
const CELLS_A_BLOCK = 1 << 16;

export const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

export function printWarnings(command: string, warnings: readonly Warning[]): void {
  for (const warning of warnings) printWarning(command, warning);
}

export function checkOutputsDiffer(paths: readonly string[]): void {
  const twice = paths.find((path, place) =>
    paths.slice(0, place).some((other) => absolutePath(other) === absolutePath(path)),
  );
  if (twice !== undefined) throw invalid("--report", "another file than --out", twice);
}

/** To `out`, or else to standard output. */
export async function emit(text: string, { out, force }: { out?: string; force?: boolean }): Promise<void> {
  await (out === undefined ? print(text) : writeWhole(out, [text], { force }));
}

function fieldsOf(columns: OutputColumns, from: number, to: number): Field[] {
  return Object.entries(columns).map(([name, all]) => {
    const values = all.slice(from, to);
    // Seconds since 1970, and long identifiers, need more than the usual seven digits.
    if (!Array.isArray(values)) return { name, values, exact: /^(time|start|end)_s$/.test(name) };
    const labels = [...new Set(values)].filter(Boolean);
    const places = new Map(labels.map((label, place) => [label, place]));
    return { name, labels, values: values.map((text) => places.get(text) ?? NaN) };
  });
}

/** The bytes of one table, from parts that have the same columns. Nothing, if there are no parts. */
export async function* encoded(parts: Iterable<OutputColumns>, format: TableFormat): AsyncGenerator<Uint8Array> {
  let encoder: Awaited<ReturnType<typeof tableEncoder>> | undefined;
  for (const columns of parts) {
    if (!encoder) {
      encoder = await tableEncoder(format, fieldsOf(columns, 0, 0));
      yield encoder.start();
    }
    const all = Object.values(columns);
    const block = Math.ceil(CELLS_A_BLOCK / all.length);
    for (let from = 0; from < all[0].length; from += block) yield encoder.rows(fieldsOf(columns, from, from + block));
  }
  if (!encoder) return;
  yield encoder.flush();
  yield encoder.end(encoder.groups());
}
