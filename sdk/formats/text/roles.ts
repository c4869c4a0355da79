// Which column is the time, and which only keep the books.
import { EegDepthError } from "../../errors/error.js";
import { namesEeg } from "../channel-kind.js";
import { type Named, nameKey, secondsPer } from "./names.js";

export interface Candidate extends Named {
  /** Its first values. */
  sample: ArrayLike<number>;
  isClock?: boolean;
}

/** `position` counts columns as they were given. `unit` is one of time, `samples`, or "". */
export interface Roles {
  time?: { position: number; unit: string };
  /** The positions of the columns that are neither a time nor a counter. */
  signals: number[];
}

const TIME =
  /^(t|ts|tt|[tx]axis|tvec(tor)?|.*timestamps?.*|(elapsed|rel(ative)?|abs(olute)?|unix|epoch|date|clock|sample|eeg|local|utc|system)?(times?|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|時刻|시간)(axis|vec(tor)?|points|eeg|elapsed|utc|\d+hz)?|teeg|eegt|elapsed|zeitstempel)$/;
const COUNTER =
  /^(|unnamed\d*|x|n|nr|no|i|idx|(sample|row|frame|packet)?(index|number|num|no|nr|id|count(er)?)?|samples|var1|v1|row)$/;

export const namesRate = (label: string): boolean =>
  /^(fs|sf|sfreq|srate|fsamp(le)?|samp(le|ling)?(rate|freq(uency)?))(hz)?$/.test(nameKey(label));

export const namesTime = (label: string): boolean => TIME.test(nameKey(label)) || secondsPer(label) !== undefined;

const present = ({ sample }: Candidate): number[] => Array.from(sample).filter((value) => !Number.isNaN(value));

/** Whether nearly all steps are forwards and alike, as no EEG's are. */
function isRamp(column: Candidate): boolean {
  const values = present(column);
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const moves = steps.filter((step) => step !== 0).sort((a, b) => a - b);
  const usual = moves[moves.length >> 1];
  const alike = moves.filter((step) => step >= 0.45 * usual && step <= 2.1 * usual).length;
  return (
    moves.length >= 8 &&
    usual > 0 &&
    alike >= 0.9 * moves.length &&
    moves.filter((step) => step < 0).length <= moves.length / 50
  );
}

/** Times since 1970, which may come in bursts. */
function isDated(column: Candidate): boolean {
  const values = present(column);
  return values[0] > 6e8 && changes(column) > 8 && values.every((value, i) => !(value < values[i - 1]));
}

function isCounter(column: Candidate): boolean {
  const values = present(column);
  const ones = values.filter((value, i) => Number.isInteger(value) && value - values[i - 1] === 1).length;
  return ones > 0 && ones >= 0.9 * (values.length - 1);
}

const changes = (column: Candidate): number => new Set(present(column)).size;

/** How surely a column is the time, from 0 (it is not). */
function timeRank(column: Candidate): number {
  const { label, unit, isClock } = column;
  const isTimed = secondsPer(unit) !== undefined;
  if (namesTime(label) && !isClock && secondsPer(label) === undefined) return changes(column) > 1 ? 6 : 3;
  if (isClock) return changes(column) > 1 ? 5 : /date|datum/i.test(label) && !namesTime(label) ? 1 : 3;
  if (secondsPer(label) !== undefined) return 4;
  if (namesEeg(label) || (unit !== "" && !isTimed) || !(isRamp(column) || isDated(column))) return 0;
  if (isCounter(column) && !isTimed) return COUNTER.test(nameKey(label)) ? 2 : 0;
  return 4;
}

function unitOfTime(column: Candidate): string {
  if (column.isClock) return "s";
  const unit = [column.unit, column.label].find((word) => secondsPer(word) !== undefined);
  return unit ?? (isCounter(column) && !namesTime(column.label) ? "samples" : "");
}

function chosenPosition(name: string, columns: readonly Candidate[], wanted: string | number): number {
  if (typeof wanted === "number") return wanted;
  const keys = (column: Candidate): string[] => [nameKey(column.label), nameKey(column.label + column.unit)];
  const position = columns.findIndex((column) => keys(column).includes(nameKey(wanted)));
  if (position >= 0) return position;
  if (/^\d+$/.test(wanted) && Number(wanted) < columns.length) return Number(wanted);
  const labels = columns.map(({ label }, index) => label || `#${index}`).join(", ");
  throw new EegDepthError("unknown-channel", `${name} has no column "${wanted}" (--time-column). It has ${labels}.`);
}

/** `wanted` is the user's choice of time column: a name, a position from 0, or `none`. */
export function findRoles(name: string, columns: readonly Candidate[], wanted?: string | number): Roles {
  const ranks = columns.map(timeRank);
  // A lone column is the signal, and so is the last of several that all look like ramps.
  const last = columns.findLastIndex(({ label, isClock }) => !isClock && !namesTime(label));
  if (last >= 0 && ranks.every((rank) => rank > 0)) ranks[last] = 0;
  const best = Math.max(...ranks);
  const found = best > 0 ? ranks.indexOf(best) : undefined;
  const position = wanted === undefined ? found : wanted === "none" ? undefined : chosenPosition(name, columns, wanted);
  const signals = [...columns.keys()].filter((index) => ranks[index] === 0 && index !== position);
  return { signals, time: position === undefined ? undefined : { position, unit: unitOfTime(columns[position]) } };
}
