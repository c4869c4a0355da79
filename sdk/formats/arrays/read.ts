// Makes a recording of the variables of a MATLAB or NumPy file.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { judgeKind } from "../channel-kind.js";
import { heldTrend } from "../held-trend.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type Contents, corrupt, type StoredChannel } from "../reader.js";
import { secondsPer, splitUnit } from "../text/names.js";
import { findRoles, unitOfTime } from "../text/roles.js";
import { contentsOf, originWarnings, type Series } from "../text/series.js";
import { findTimeline, type TimeClues, type Timeline } from "../time/timeline.js";
import type { OpenOptions } from "../types.js";
import {
  chooseSignals,
  isTime,
  isVector,
  labelOf,
  labelsFor,
  named,
  SAMPLE_ROWS,
  statedRate,
  timesFor,
  unheededBy,
  unitsFor,
} from "./choose.js";
import {
  describeVariables,
  isNumeric,
  leafOf,
  lengthOf,
  longLines,
  type NumericVariable,
  sizeOf,
  type Workspace,
} from "./variables.js";

type File = Workspace & { name: string };
type Column = Series & { length: number; isNumbered: boolean };

/** Of more lines than this, only the first two are sampled. */
const MOST_LINES_SAMPLED = 8;
/** A trend without times is spread if that spaces it by whole seconds, no more than these, to within this share. */
const LONGEST_SPACING = 30;
const SPACING_TOLERANCE = 0.02;
/** A trend's own times must reach this share of the way through the recording, or they are in another unit. */
const LEAST_REACH = 0.1;

/** The longer axis is the time. */
async function columnsOf(file: File, variable: NumericVariable, isSignal: boolean): Promise<Column[]> {
  const count = sizeOf(variable.shape) / lengthOf(variable);
  checkLimit(file, "channels", count);
  const { length, reader } = await longLines(variable);
  if (length === 0 && isSignal) throw corrupt(file, `it ends before the first sample of ${variable.name}`);
  const own = splitUnit(leafOf(variable));
  const labels = isSignal ? labelsFor(file, variable, count) : undefined;
  const units = isSignal ? unitsFor(file, variable, count) : [own.unit];
  const columns: Column[] = [];
  for (let index = 0; index < count; index++) {
    const numbered = count === 1 ? own.label : `${own.label}${/\d$/.test(own.label) ? "_" : ""}${index + 1}`;
    const { label, unit } = splitUnit(labels?.[index] || numbered);
    const read = reader(index);
    // Channels that follow one another may lie far apart, and only the first ones are ever a time or a counter.
    const sample = index < 2 || count <= MOST_LINES_SAMPLED ? await read(0, Math.min(length, SAMPLE_ROWS)) : [];
    columns.push({
      label,
      unit: variable.unit ?? (unit || units[index]),
      sample,
      read,
      length,
      isNumbered: count > 1 && !labels?.[index],
    });
  }
  return columns;
}

function timeVariable(file: File, signal: NumericVariable, chosen?: NumericVariable): NumericVariable | undefined {
  const [found, second] = chosen ? [chosen] : timesFor(file, signal);
  if (second) {
    const message = `${file.name}: both ${found.name} and ${second.name} may be the time. Name one with --time-column.`;
    throw new EegDepthError("ambiguous", message);
  }
  if (!found || (isVector(found) && lengthOf(found) === lengthOf(signal))) return found;
  throw new EegDepthError("unsupported", `${file.name}: ${describeVariables([found, signal])} differ in length.`);
}

async function valuesOf(variable: NumericVariable): Promise<number[]> {
  const { length, reader } = await longLines(variable);
  return Array.from(await reader(0)(0, length));
}

/** A monitor's numbers beside the EEG: at their own times, or else spread over the recording if that fits whole seconds. */
async function slowTrend(
  file: File,
  variable: NumericVariable,
  timeline: Timeline,
  warnings: Warning[],
): Promise<StoredChannel | undefined> {
  const duration = timeline.sampleCount / timeline.sampleRate;
  const spacing = duration / lengthOf(variable);
  const [timing] = timesFor(file, variable);
  const { label, unit } = splitUnit(leafOf(variable));
  if (timing) {
    const scale = secondsPer(timing.unit ?? splitUnit(leafOf(timing)).unit) ?? timeline.scale ?? 1;
    const times = (await valuesOf(timing)).map((time) => time * scale - (timeline.origin ?? 0));
    const within = times.filter((time) => time >= 0 && time <= duration);
    const fits = within.length > times.length / 2 && within[within.length - 1] > LEAST_REACH * duration;
    return fits
      ? heldTrend(
          label,
          unit,
          times.map((time) => (time <= duration ? time : NaN)),
          await valuesOf(variable),
        )
      : undefined;
  }
  const interval = Math.round(spacing);
  if (!(Math.abs(spacing / interval - 1) < SPACING_TOLERANCE && interval <= LONGEST_SPACING)) return undefined;
  const message = `It has no times, and is taken as one value every ${interval} s from the start, which makes it as long as the EEG.`;
  warnings.push({ code: "spacing-assumed", message, channel: label });
  const values = await valuesOf(variable);
  return heldTrend(
    label,
    unit,
    values.map((_, i) => i * interval),
    values,
  );
}

const kindByName = (variable: NumericVariable) =>
  judgeKind({ label: labelOf(variable), unit: "", sampleRate: Infinity }, false);

async function slowTrends(file: File, others: readonly NumericVariable[], timeline: Timeline) {
  const channels: StoredChannel[] = [];
  const warnings: Warning[] = [];
  const unplaced: NumericVariable[] = [];
  for (const variable of others.filter((one) => kindByName(one) === "trend" && lengthOf(one) <= LIMITS.entries.most)) {
    const trend = await slowTrend(file, variable, timeline, warnings);
    if (trend) channels.push(trend);
    else unplaced.push(variable);
  }
  if (unplaced.length > 0) {
    warnings.push({
      code: "unusable-channel",
      message: `Left out, for want of times that fit the EEG: ${describeVariables(unplaced)}.`,
    });
  }
  return { channels, warnings };
}

function unheededWarnings(file: File, signal: NumericVariable): Warning[] {
  const unheeded = unheededBy(file, signal);
  const message = `${signal.name} is read whole and as stored, though ${describeVariables(unheeded)} may say how to cut or scale it.`;
  return unheeded.length > 0 ? [{ code: "unused-variables", message }] : [];
}

async function readVariables(file: File, options: OpenOptions): Promise<Contents> {
  const { timeColumn, sampleRate: given } = options;
  // An index, or a label, means a column of the signal's own array.
  const namesVariable = file.variables.some((one) =>
    [one.name, leafOf(one)].some((name) => name.toLowerCase() === timeColumn?.toLowerCase()),
  );
  const chosenTime = timeColumn && namesVariable ? named(file, timeColumn, "--time-column") : undefined;
  const signals = await chooseSignals(file, options.variables, chosenTime);
  const timing = timeColumn && !chosenTime ? undefined : timeVariable(file, signals[0], chosenTime);
  let columns: Column[] = [];
  for (const signal of signals) checkLimit(file, "channels", columns.push(...(await columnsOf(file, signal, true))));
  const rowCount = Math.max(...columns.map(({ length }) => length));

  let clues: TimeClues;
  if (timing) {
    const [column] = await columnsOf(file, timing, false);
    clues = { time: { ...column, unit: unitOfTime(column) } };
  } else {
    const unnumbered = columns.map((one) => (one.isNumbered ? { ...one, label: "", unit: "" } : one));
    const { time, counter, signals } = findRoles(file.name, unnumbered, timeColumn);
    clues = {
      time: time && { ...columns[time.position], unit: time.unit },
      counter: counter === undefined ? undefined : { ...columns[counter], mayBeIndex: true },
    };
    columns = signals.map((position) => columns[position]);
  }
  const timeline = await findTimeline(file, rowCount, {
    ...clues,
    given,
    stated: file.sampleRate ?? (await statedRate(file, signals[0], given)),
  });

  const others = file.variables
    .filter(isNumeric)
    .filter((one) => !signals.includes(one) && isVector(one) && !isTime(one) && lengthOf(one) > 1);
  const isAlongside = (one: NumericVariable): boolean => lengthOf(one) === lengthOf(signals[0]);
  for (const variable of others.filter((one) => isAlongside(one) && kindByName(one) !== "eeg")) {
    checkLimit(file, "channels", columns.push(...(await columnsOf(file, variable, false))));
  }
  const contents = contentsOf(file.name, file.format, columns, timeline, options);
  const trends = await slowTrends(
    file,
    others.filter((one) => !isAlongside(one)),
    timeline,
  );
  return {
    ...contents,
    channels: [...contents.channels, ...trends.channels],
    warnings: [
      ...file.warnings,
      ...contents.warnings,
      ...originWarnings(timeline),
      ...trends.warnings,
      ...unheededWarnings(file, signals[0]),
    ],
  };
}

export async function readWorkspace(
  { name }: { name: string },
  workspace: Workspace,
  options: OpenOptions,
): Promise<Contents> {
  try {
    return await readVariables({ ...workspace, name }, options);
  } catch (error) {
    const isCut = workspace.warnings.length > 0 && error instanceof EegDepthError;
    if (!isCut || !["no-eeg", "needs-rate"].includes(error.code)) throw error;
    const code = error.code === "no-eeg" ? "corrupt" : error.code;
    throw new EegDepthError(code, `${error.message} The file is cut short, so variables may be lost.`);
  }
}
