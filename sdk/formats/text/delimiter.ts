// Which character parts the cells.
import { EegDepthError } from "../../errors/error.js";
import { COMMA, isRemark, type Row, SEMICOLON, SPACE, splitRow, TAB, textOf } from "./cells.js";
import { isClock } from "./clock.js";
import { type DecimalMark, isNumber } from "./numbers.js";

const BAR = 124;
/** Enough to get past any title and notes. */
const SAMPLE_CELLS = 4000;
const SAMPLE_ROWS = 300;
/** Each delimiter is tried on so many rows. */
const TRIAL_ROWS = 20;
/** In numbers a row: a later delimiter must give this many more to win. */
const CLEAR_LEAD = 0.25;
/** The share of cells that must be values, for blanks to win over a delimiter that parts the rows too. */
const NEARLY_ALL = 0.9;
/** More rows than this that rise before the comma are an index and a value. */
const FEWEST_COUNTED = 10;
/** Wider rows are not rows of channels, and their start tells all. */
const WIDEST = 4200;

export const isValue = (cell: string): boolean => isNumber(cell) || isClock(cell);
export const filledCells = ({ cells }: Row): string[] => cells.filter((cell) => cell !== "");

/** The first rows that hold anything. */
export function sampleRows(bytes: Uint8Array, delimiter: number): Row[] {
  const rows: Row[] = [];
  for (let at = 0, cells = 0; at < bytes.length && (cells < SAMPLE_CELLS || rows.length < TRIAL_ROWS); ) {
    const row = splitRow(bytes, at, delimiter, WIDEST);
    at = row.next;
    const filled = filledCells(row);
    if (filled.length === 0) continue;
    if (rows.push(row) >= SAMPLE_ROWS && isValue(filled[0])) break;
    cells += row.cells.length;
  }
  return rows;
}

/** The rows least likely to be a title or a note. */
export function bodyOf(rows: readonly Row[]): Row[] {
  const plain = rows.filter(({ cells }) => !isRemark(cells[0]));
  const candidates = plain.length > 0 ? plain : rows;
  return candidates.slice(Math.min(candidates.length >> 1, SAMPLE_ROWS));
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

export const usualWidth = (rows: readonly Row[]): number => commonest(rows.map(({ cells }) => cells.length));

function trial(bytes: Uint8Array, delimiter: number) {
  const rows = sampleRows(bytes, delimiter);
  const body = bodyOf(rows).slice(-TRIAL_ROWS);
  const cells = body.flatMap(filledCells).slice(0, SAMPLE_CELLS);
  const values = cells.filter(isValue).length;
  const width = Math.max(
    usualWidth(body),
    body.some(({ cells }) => cells.length > 1) ? (rows[0]?.cells.length ?? 0) : 0,
  );
  return { delimiter, rows, body, width, share: values / cells.length, score: (values / cells.length) * width };
}

/** Whether rows such as `12,5` are one number with a decimal comma, and not two whole numbers. */
function isOneColumn(name: string, bytes: Uint8Array, rows: readonly Row[], decimal?: DecimalMark): boolean {
  const lineOf = (row: Row): string => textOf(bytes, row.start, row.next).trim();
  const numeric = rows.filter(({ cells }) => isNumber(cells[0]));
  const lines = numeric.map(lineOf);
  if (decimal === "." || lines.length === 0 || !bodyOf(rows).every((row) => row.cells.length <= 2)) return false;
  if (!lines.every((line) => /^[+\-−]?\d[\d.\s]*(,\d+)?(e[+-]?\d+)?$/i.test(line) && isNumber(line))) return false;
  const header = rows[rows.indexOf(numeric[0]) - 1];
  if (decimal === ",") return true;
  if (header && header.cells.length > 1) return false;
  if (lines.some((line) => /^-0,|,0\d|e/i.test(line))) return true;
  const counts = numeric.every(({ cells }, i) => i === 0 || Number(cells[0]) > Number(numeric[i - 1].cells[0]));
  if (counts && lines.length > FEWEST_COUNTED) return false;
  const isRagged = lines.slice(0, -1).some((line) => !line.includes(","));
  if (isRagged || (header && !isRemark(header.cells[0]))) return true;
  throw new EegDepthError(
    "ambiguous",
    `${name}: "${lines[0]}" may be one number with a decimal comma or two columns. Say which with --decimal , or --decimal .`,
  );
}

/** The delimiter that gives most numbers a row. A file of one column gets one that it does not hold. */
export function findDelimiter(name: string, bytes: Uint8Array, decimal?: DecimalMark): number {
  const hint = /^"?sep=(.)"?[\r\n]/i.exec(textOf(bytes, 0, Math.min(bytes.length, 8)));
  if (hint) return hint[1].charCodeAt(0);
  const tabs = trial(bytes, TAB);
  const sampled = bytes.subarray(0, tabs.rows.at(-1)?.next);
  // Delimiters that do not occur all give the same rows.
  const isLikeTab = (delimiter: number): boolean => !sampled.includes(TAB) && !sampled.includes(delimiter);
  const others = [SEMICOLON, BAR, COMMA].map((one) =>
    isLikeTab(one) ? { ...tabs, delimiter: one } : trial(bytes, one),
  );
  const trials = [tabs, ...others];
  const parting = trials.filter(({ width }) => width > 1);
  const best = parting.reduce(
    (a, b) => (b.score > a.score + CLEAR_LEAD || (a.score === 0 && b.width > a.width) ? b : a),
    parting[0] ?? trials[0],
  );
  if (best.share < 1) {
    const blanks = trial(bytes, SPACE);
    if (blanks.width > 1 && blanks.score > best.score && (parting.length === 0 || blanks.share > NEARLY_ALL))
      return SPACE;
  }
  if (parting.length === 0 && trials[3].rows.some(({ cells }) => cells.length > 1 && !isNumber(cells.join(",")))) {
    return trials[3].share > trials[0].share ? COMMA : TAB;
  }
  return best.delimiter === COMMA && isOneColumn(name, bytes, best.rows, decimal) ? SEMICOLON : best.delimiter;
}
