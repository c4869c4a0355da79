// Makes a recording of the variables of a MATLAB or NumPy file.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { judgeKind } from "../channel-kind.js";
import { heldTrend } from "../held-trend.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type Contents, corrupt, type StoredChannel } from "../reader.js";
import { lengthOfRuns } from "../runs.js";
import { secondsPer, splitUnit } from "../text/names.js";
import { findRoles } from "../text/roles.js";
import { contentsOf, originWarnings, type Series } from "../text/series.js";
import { createStampReader } from "../text/stamps.js";
import { findTimeline, type TimeColumn, type Timeline } from "../text/timeline.js";
import type { OpenOptions } from "../types.js";
import {
  chooseSignals,
  isTime,
  isVector,
  labelOf,
  labelsFor,
  named,
  statedRate,
  timesFor,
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

const SAMPLE_ROWS = 256;
const BLOCK_ROWS = 1 << 16;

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
    const sample = index < 2 || count <= 8 ? await read(0, Math.min(length, SAMPLE_ROWS)) : [];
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

async function stampsOf(file: File, { label, read, length }: Column, unit: string): Promise<TimeColumn> {
  const stamps = createStampReader(file);
  for (let first = 0; first < length; first += BLOCK_ROWS)
    stamps.add(await read(first, Math.min(BLOCK_ROWS, length - first)));
  return { label, unit, stamps: stamps.end() };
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
  const duration = lengthOfRuns(timeline.runs) / timeline.sampleRate;
  const spacing = duration / lengthOf(variable);
  const [timing] = timesFor(file, variable);
  const { label, unit } = splitUnit(leafOf(variable));
  if (timing) {
    const scale = secondsPer(timing.unit ?? splitUnit(leafOf(timing)).unit) ?? timeline.scale ?? 1;
    const times = (await valuesOf(timing)).map((time) => time * scale - (timeline.origin ?? 0));
    const within = times.filter((time) => time >= 0 && time <= duration);
    const fits = within.length > times.length / 2 && within[within.length - 1] > duration / 10;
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
  if (!(Math.abs(spacing / interval - 1) < 0.02 && interval <= 30)) return undefined;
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
  const [channels, warnings, unplaced]: [StoredChannel[], Warning[], NumericVariable[]] = [[], [], []];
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

async function readVariables(file: File, options: OpenOptions): Promise<Contents> {
  const { timeColumn, sampleRate: given } = options;
  // An index, or a label, means a column of the signal's own array.
  const namesVariable = file.variables.some((one) =>
    [one.name, leafOf(one)].some((name) => name.toLowerCase() === timeColumn?.toLowerCase()),
  );
  const chosenTime = timeColumn && namesVariable ? named(file, timeColumn, "--time-column") : undefined;
  const signals = chooseSignals(file, options.variables, chosenTime);
  const timing = timeColumn && !chosenTime ? undefined : timeVariable(file, signals[0], chosenTime);
  let columns: Column[] = [];
  for (const signal of signals) checkLimit(file, "channels", columns.push(...(await columnsOf(file, signal, true))));
  const rowCount = Math.max(...columns.map(({ length }) => length));

  let time: TimeColumn | undefined;
  if (timing) {
    const [column] = await columnsOf(file, timing, false);
    const { unit } = findRoles(file.name, [column], 0).time ?? { unit: "" };
    time = await stampsOf(file, { ...column, length: Math.min(rowCount, column.length) }, unit);
  } else {
    const roles = findRoles(
      file.name,
      columns.map((one) => (one.isNumbered ? { ...one, label: "", unit: "" } : one)),
      timeColumn,
    );
    if (roles.time) time = await stampsOf(file, columns[roles.time.position], roles.time.unit);
    columns = roles.signals.map((position) => columns[position]);
  }
  const timeline = findTimeline(file, rowCount, {
    time,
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
    warnings: [...file.warnings, ...contents.warnings, ...originWarnings(timeline), ...trends.warnings],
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
