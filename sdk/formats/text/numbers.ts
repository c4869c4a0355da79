// Numbers as people and spreadsheets spell them. Plain ones never get here: scan-number.ts takes them.
import { unitOf } from "./names.js";

export type DecimalMark = "." | ",";
/** `either`: nothing in the file groups thousands, so whichever mark occurs is the decimal one. */
export type Decimal = DecimalMark | "either" | "unknown";

const MISSING =
  /^(|[-–—.?]|--+|[+-]?(nan|inf(inity)?|∞|1\.#(inf|ind|qnan)0*)|n\/?a|n\.a\.?|<na>|nat|null|none|missing|#(n\/a|nv|[a-z/0¡]+[!?]))$/i;

/** Whether a cell says that there is no value: empty, NA, NaN, an infinity or a spreadsheet's error. */
export const isMissing = (text: string): boolean => MISSING.test(text);

/** 1,234 and 1.234 are a thousand and more in one country, and a little over one in the next. */
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?|,\d+)([ed][+-]?\d+)?$/i,
};
const PLAIN = /^-?\d+(\.\d+)?$/;
const LONGEST = 64;

/** Full-width digits, typographic and accountants' minus signs, and a unit after the number. */
function tidy(cell: string): { digits: string; unit: string } {
  const text = cell.normalize("NFKC").trim();
  const [, rest = text, word = ""] = /^(.*\d) ?([^\d\s.,)-][^\d\s]*)$/.exec(text) ?? [];
  const unit = unitOf(word);
  const digits = (unit ? rest : text)
    .replace(/[−–]/g, "-")
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^(.*\d)-$/, "-$1");
  return { digits, unit };
}

/** The decimal marks with which this cell is a number. */
function marksOf(cell: string): DecimalMark[] {
  if (PLAIN.test(cell)) return cell.includes(".") && !TWO_WAYS.test(cell) ? ["."] : [".", ","];
  if (cell.length > LONGEST) return [];
  const { digits } = tidy(cell);
  return ([".", ","] as const).filter((mark) => SPELLINGS[mark].test(digits));
}

export const isNumber = (cell: string): boolean => marksOf(cell).length > 0;

/** The unit typed beside a number, or "". */
export const unitBeside = (cell: string): string => (!PLAIN.test(cell) && isNumber(cell) ? tidy(cell).unit : "");

/** The decimal mark that most of these cells can only be read with. */
export function evidentMark(cells: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  for (const marks of cells.map(marksOf)) if (marks.length === 1) lead += marks[0] === "." ? 1 : -1;
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

/** NaN where the cell says that it is missing, `text` where it is no number, `ambiguous` where it could be two. */
export function parseNumber(cell: string, decimal: Decimal): number | "text" | "ambiguous" {
  if (decimal !== "," && cell.length <= LONGEST && PLAIN.test(cell)) return Number(cell);
  if (isMissing(cell)) return NaN;
  const marks = marksOf(cell);
  if (marks.length === 0) return "text";
  const { digits } = tidy(cell);
  let mark = marks[0];
  if (TWO_WAYS.test(digits)) {
    const written = digits.includes(",") ? "," : ".";
    if (decimal === "unknown" && written === ",") return "ambiguous";
    mark = decimal === "." || decimal === "," ? decimal : written;
  }
  const ungrouped = digits.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  const value = Number(ungrouped.replace(",", ".").replace(/d/i, "e"));
  return Number.isFinite(value) ? value : NaN;
}
