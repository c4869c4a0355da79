// Which column is the time, and which only keep the books.
import { EegDepthError } from "../../errors/error.js";
import { namesEeg } from "../channel-kind.js";
import { EARLIEST_UNIX } from "../time/rate.js";
import { type Named, nameKey, secondsPer } from "./names.js";

export interface Candidate extends Named {
  /** Its first values. */
  sample: ArrayLike<number>;
  isClock?: boolean;
}

/** `position` counts columns as they were given. `unit` is one of time, or "". */
export interface Roles {
  time?: { position: number; unit: string };
  counter?: number;
  /** The positions of the columns that are neither a time nor a counter. */
  signals: number[];
}

const TIME =
  /^(t|ts|tt|[tx]axis|tvec(tor)?|.*timestamps?.*|(elapsed|rel(ative)?|abs(olute)?|unix|epoch|date|clock|sample|eeg|local|utc|system)?(times?|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|時刻|시간)(axis|vec(tor)?|points|eeg|elapsed|utc|\d+hz)?|teeg|eegt|elapsed|zeitstempel)$/;
const COUNTER =
  /^(|unnamed\d*|x|n|nr|no|i|idx|(eeg|sample|row|frame|pack(et|age)|seq(uence)?)?(index|idx|number|num|no|nr|id|count(er)?)|sample|row|frame|pack(et|age)|seq(uence)?|samples|var1|v1)$/;

export const namesRate = (label: string): boolean =>
  /^(fs|sf|sfreq|srate|fsamp(le)?|samp(le|ling)?(rate|freq(uency)?))(hz)?$/.test(nameKey(label));

export const namesTime = (label: string): boolean => TIME.test(nameKey(label)) || secondsPer(label) !== undefined;

/** So few changes could be alike by chance. */
const FEWEST_MOVES = 8;
/** Of the usual step. Rounding can halve a step, and a lost row doubles it. */
const LEAST_STEP = 0.45;
const GREATEST_STEP = 2.1;
/** The share of a ramp's steps that are alike, and the share that may go the other way. */
const FEWEST_ALIKE = 0.9;
const MOST_REVERSALS = 0.02;
/** The share of a counter's steps that are exactly the usual one. The rest are lost packets. */
const FEWEST_COUNTED = 0.6;
/** The share that may fall. A counter of four bits wraps this often. */
const MOST_WRAPS = 0.07;

/** How surely a column is the time. */
const RANK = { signal: 0, counter: 1, steadyDate: 2, steady: 3, ramp: 4, clock: 5, named: 6 } as const;

const present = (sample: ArrayLike<number>): number[] => Array.from(sample).filter((value) => !Number.isNaN(value));

function movesOf(sample: ArrayLike<number>): number[] {
  const values = present(sample);
  return values
    .slice(1)
    .map((value, i) => value - values[i])
    .filter((step) => step !== 0)
    .sort((a, b) => a - b);
}

/** Whether nearly all steps go one way and are alike, as no EEG's do. */
export function isRamp(sample: ArrayLike<number>): boolean {
  const moves = movesOf(sample);
  const shares = moves.map((step) => step / moves[moves.length >> 1]);
  return (
    moves.length >= FEWEST_MOVES &&
    shares.filter((share) => share >= LEAST_STEP && share <= GREATEST_STEP).length >= FEWEST_ALIKE * moves.length &&
    shares.filter((share) => share < 0).length <= MOST_REVERSALS * moves.length
  );
}

/** Times since 1970, which may come in bursts, and a little out of order. */
export function isDated(sample: ArrayLike<number>): boolean {
  const values = present(sample);
  // No amplifier's offset is this large and this steady.
  const isNear = (value: number): boolean => Math.abs(value / values[0] - 1) < 1e-4;
  return values[0] > EARLIEST_UNIX && values.every(isNear) && values[values.length - 1] >= values[0];
}

/** Whole numbers that rise by ones, or by `step`. They may repeat, skip and wrap. */
export function countsUp(sample: ArrayLike<number>, steps = [1, 2]): boolean {
  const moves = movesOf(sample);
  const counted = Math.max(...steps.map((step) => moves.filter((move) => move === step).length));
  const falls = moves.filter((move) => move < 0).length;
  return (
    moves.length >= FEWEST_MOVES &&
    present(sample).every(Number.isInteger) &&
    counted >= FEWEST_COUNTED * moves.length &&
    falls <= MOST_WRAPS * moves.length
  );
}

/** Such a counter may only number the rows of some table that this one was taken from. */
export const namesIndex = (label: string): boolean => !/sample|pack|seq|count|frame/i.test(label);

const namesCounter = (label: string): boolean => COUNTER.test(nameKey(label));

function timeRank({ label, unit, isClock, sample }: Candidate): number {
  const changes = new Set(present(sample)).size > 1;
  if (namesTime(label) && !isClock && secondsPer(label) === undefined) return changes ? RANK.named : RANK.steady;
  if (isClock)
    return changes ? RANK.clock : /date|datum/i.test(label) && !namesTime(label) ? RANK.steadyDate : RANK.steady;
  if (secondsPer(label) !== undefined) return RANK.ramp;
  const isTimed = secondsPer(unit) !== undefined;
  if ((namesEeg(label) && !namesCounter(label)) || (unit !== "" && !isTimed)) return RANK.signal;
  // Unnamed steps of two may as well be milliseconds.
  if (!isTimed && countsUp(sample, label === "" ? [1] : [1, 2]))
    return namesCounter(label) ? RANK.counter : RANK.signal;
  return isRamp(sample) || (isDated(sample) && changes) ? RANK.ramp : RANK.signal;
}

export const unitOfTime = ({ isClock, unit, label }: Candidate): string =>
  isClock ? "s" : ([unit, label].find((word) => secondsPer(word) !== undefined) ?? "");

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
  if (last >= 0 && !ranks.includes(RANK.signal)) ranks[last] = RANK.signal;
  const best = Math.max(...ranks);
  const found = best > RANK.counter ? ranks.indexOf(best) : undefined;
  const position = wanted === undefined ? found : wanted === "none" ? undefined : chosenPosition(name, columns, wanted);
  const counter = wanted === "none" ? -1 : ranks.indexOf(RANK.counter);
  const isTime = position !== undefined && position !== counter;
  return {
    signals: [...columns.keys()].filter((index) => ranks[index] === RANK.signal && index !== position),
    time: isTime ? { position, unit: unitOfTime(columns[position]) } : undefined,
    counter: counter < 0 ? undefined : counter,
  };
}
