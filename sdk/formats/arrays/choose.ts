// Which variables are the signal, its time, its rate, its labels and its unit, where that is plain.
import { EegDepthError } from "../../errors/error.js";
import { judgeKind, namesEeg } from "../channel-kind.js";
import { unsupported } from "../reader.js";
import { nameKey, splitUnit, unitOf } from "../text/names.js";
import { isRamp, namesRate, namesTime } from "../text/roles.js";
import { isNumbered } from "../text/series.js";
import { needsRate } from "../time/rate.js";
import { microvoltsPer } from "../units.js";
import {
  describeVariables,
  isNumeric,
  isText,
  leafOf,
  lengthOf,
  longLines,
  type NumericVariable,
  parentOf,
  sizeOf,
  type Variable,
} from "./variables.js";

type File = { name: string; variables: readonly Variable[] };

/** An array this many times shorter than the longest is not the signal. */
const MUCH_SHORTER = 10;
/** So many first values show what a line holds. They are read of no more than this many rival arrays. */
export const SAMPLE_ROWS = 256;
const MOST_SAMPLED = 512;
/** A doubtful name must give a faster rate than this, in Hz, or it is that of a filter, the mains or a stimulus. */
const FASTEST_DOUBTFUL = 60;
const GENERIC = /^(raw)?(data|signals?|sig|samples|values?|val|x|y|raw|trial|waves?|waveform|trace|voltage)$/;
/** These may as well be the frequency of a stimulus or a filter. */
const PERHAPS_RATE = /^(sr|rate|freq(uency)?|hz)(hz)?$/;
const CUTS =
  /^(data|ch|chan|channel|block|segment|seg|trial|epoch|sample)?(starts?|ends?|stops?|lengths|bounds|boundaries|offsets|info)(idx|index|indices|samples?|pos)?$/;
const SCALES =
  /^(data|ch|chan|channel|eeg|adc)?(scale|scaling|gains?|calibration|resolution|lsb|bitvolts)(factors?|units)?$/;
const INTERVAL = /^(dt|sampl(e|ing)(interval|period))$/;
const LABELS = /^((ch|chan|channel|electrode|signal)s?(names?|labels?|list)?|labels?|names|columns)$/;

export const labelOf = (variable: Variable): string => splitUnit(leafOf(variable)).label;
const keyOf = (variable: Variable): string => nameKey(labelOf(variable));
export const isVector = (variable: NumericVariable): boolean => sizeOf(variable.shape) === lengthOf(variable);
const isFlat = ({ shape }: NumericVariable): boolean => shape.filter((length) => length > 1).length <= 2;

/** `time`, `t`, `bis_time` and `t_eeg`. */
export const isTime = (variable: NumericVariable): boolean =>
  isVector(variable) &&
  (variable.unit !== undefined ||
    namesTime(labelOf(variable)) ||
    /^(t|times?)_|_(t|times?)$|[a-z]Times?$/.test(labelOf(variable)));

/** Each test that leaves any narrows the choice. */
function narrowed<T>(all: readonly T[], ...tests: ((one: T) => boolean)[]): readonly T[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), all);
}

const listed = ({ variables }: File): string =>
  variables.length > 0 ? `It holds ${describeVariables(variables)}.` : "It holds no variable.";

export function named(file: File, wanted: string, flag: string): NumericVariable {
  const lower = wanted.toLowerCase();
  const alike = file.variables.filter((one) => [one.name, leafOf(one)].some((name) => name.toLowerCase() === lower));
  const [found, second] = narrowed(alike, (one) => one.name === wanted);
  if (!found || second) {
    throw new EegDepthError(
      "unknown-channel",
      `${file.name} has no one variable "${wanted}" (${flag}). ${listed(file)}`,
    );
  }
  if (!isNumeric(found)) throw unsupported(file, `${describeVariables([found])} is no array of real numbers`);
  return found;
}

/** `t2` is named as an electrode is, so the values must tell. */
async function withoutRamps(arrays: readonly NumericVariable[]): Promise<readonly NumericVariable[]> {
  const ramps = new Set<NumericVariable>();
  for (const one of arrays.length > 1 && arrays.length <= MOST_SAMPLED ? arrays.filter(isVector) : []) {
    const { length, reader } = await longLines(one);
    if (isRamp(await reader(0)(0, Math.min(length, SAMPLE_ROWS)))) ramps.add(one);
  }
  return narrowed(arrays, (one) => !ramps.has(one));
}

async function plainSignals(file: File, time?: Variable): Promise<readonly NumericVariable[]> {
  const arrays = file.variables
    .filter(isNumeric)
    .filter((one) => sizeOf(one.shape) > 1 && !isTime(one) && one !== time);
  if (arrays.length === 0) {
    const advice = file.variables.some((one) => "is" in one) ? " Save the signal as a plain array of numbers." : "";
    throw new EegDepthError("no-eeg", `${file.name} has no array of samples. ${listed(file)}${advice}`);
  }
  const longest = arrays.reduce((most, one) => Math.max(most, lengthOf(one)), 0);
  const isCalledEeg = (one: Variable): boolean => namesEeg(labelOf(one)) || isNumbered(labelOf(one));
  const long = narrowed(
    arrays,
    (one) => judgeKind({ label: labelOf(one), unit: "", sampleRate: Infinity }, false) === "eeg",
    (one) => lengthOf(one) * MUCH_SHORTER > longest || keyOf(one) === "eeg",
  );
  const left = narrowed(
    await withoutRamps(long),
    isCalledEeg,
    (one) => GENERIC.test(keyOf(one)) && (isVector(one) || !/^[xy]$/.test(keyOf(one))),
  );
  const areChannels = left.every(
    (one) => isCalledEeg(one) && lengthOf(one) === lengthOf(left[0]) && !one.name.includes("{"),
  );
  if (left.length === 1 || areChannels) return left;
  const message = `${file.name}: it is not plain which variable is the signal. Name it with --variables. ${listed(file)}`;
  throw new EegDepthError("ambiguous", message);
}

export async function chooseSignals(
  file: File,
  wanted?: readonly string[],
  time?: Variable,
): Promise<readonly NumericVariable[]> {
  const signals = wanted
    ? [...new Set(wanted.map((name) => named(file, name, "--variables")))]
    : await plainSignals(file, time);
  const deep = signals.find((one) => !isFlat(one));
  if (deep)
    throw unsupported(
      file,
      `${describeVariables([deep])} has more than two dimensions. Save it as channels by samples`,
    );
  if (signals.some((one) => lengthOf(one) !== lengthOf(signals[0]))) {
    throw unsupported(file, `${describeVariables(signals)} differ in length. Read them one at a time`);
  }
  return signals;
}

const besides = (signal: Variable) => (one: Variable) => parentOf(one) === parentOf(signal);

/** The variables of times that are as long as `signal`, and most plainly belong to it. */
export function timesFor(file: File, signal: NumericVariable): readonly NumericVariable[] {
  const fitting = file.variables
    .filter(isNumeric)
    .filter((one) => one !== signal && isTime(one) && lengthOf(one) === lengthOf(signal));
  return narrowed(
    fitting,
    besides(signal),
    (one) => keyOf(one).includes(keyOf(signal)),
    (one) => /^(t|time)$/.test(keyOf(one)),
  );
}

/** `given` settles a file that states several. */
export async function statedRate(file: File, signal: NumericVariable, given?: number): Promise<number | undefined> {
  // `fs_eeg` is the signal's rate, and `fs_ecg` is not.
  const bare = (one: Variable): string[] =>
    ["", "eeg", keyOf(signal)].map((word) => nameKey(leafOf(one)).replace(word, ""));
  const isRate = (one: Variable): boolean => bare(one).some((key) => namesRate(key) || PERHAPS_RATE.test(key));
  const scalars = file.variables.filter(isNumeric).filter((one) => sizeOf(one.shape) === 1);
  const candidates = narrowed(
    scalars.filter((one) => isRate(one) || INTERVAL.test(nameKey(leafOf(one)))),
    isRate,
    (one) => bare(one).some(namesRate),
    besides(signal),
    (one) => keyOf(one).includes(keyOf(signal)),
  );
  const rates = new Set<number>();
  for (const one of candidates) {
    const [value] = await (await longLines(one)).reader(0)(0, 1);
    const rate = isRate(one) ? value : Number((1 / value).toPrecision(12));
    // An interval in milliseconds would give a rate far too slow for EEG.
    const isDoubtful = !bare(one).some(namesRate) && rate <= FASTEST_DOUBTFUL;
    if (rate > 0 && rate < Infinity && !isDoubtful) rates.add(rate);
  }
  if (rates.size <= 1) return [...rates][0];
  if (given !== undefined) return undefined;
  throw needsRate(file.name, `${candidates.map(({ name }) => name).join(" and ")} state different rates`);
}

/** Small arrays whose names say that the signal is to be cut or scaled by them, which the general rules do not do. */
export function unheededBy(file: File, signal: NumericVariable): NumericVariable[] {
  const cuts = (one: NumericVariable): boolean => sizeOf(one.shape) > 1 && CUTS.test(keyOf(one));
  return file.variables
    .filter(isNumeric)
    .filter((one) => besides(signal)(one) && lengthOf(one) * MUCH_SHORTER < lengthOf(signal))
    .filter((one) => cuts(one) || SCALES.test(keyOf(one)));
}

export function labelsFor(file: File, signal: Variable, count: number): string[] | undefined {
  const lists = file.variables.filter(isText).filter((one) => LABELS.test(keyOf(one)) && one.texts.length === count);
  const [found, second] = narrowed(lists, besides(signal), (one) => /ch|elec/i.test(one.name));
  return second && second.texts.join() !== found.texts.join() ? undefined : found?.texts;
}

/** One for each channel, "" where the file states none. */
export function unitsFor(file: File, signal: Variable, count: number): string[] {
  const lists = file.variables.filter(isText).filter((one) => /^(eeg|chan(nel)?|data|signal)?units?$/.test(keyOf(one)));
  const [{ texts } = { texts: [] as string[] }] = narrowed(lists, besides(signal));
  if (texts.length === count && count > 1) return texts;
  const isVoltage = texts.length === 1 && microvoltsPer(unitOf(texts[0])) !== undefined;
  return new Array(count).fill(splitUnit(leafOf(signal)).unit || (isVoltage ? unitOf(texts[0]) : ""));
}
