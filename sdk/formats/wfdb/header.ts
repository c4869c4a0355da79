// The `.hea` file of a WFDB record: one line for the record, then one for each signal.
import { clockTime, parseDecimal, readLines } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { corrupt, unsupported } from "../reader.js";
import type { ByteSource } from "../types.js";

export interface WfdbSignal {
  file: string;
  format: string;
  perFrame: number;
  /** Its first sample lies this many frames into the file. */
  skew: number;
  byteOffset: number;
  /** Steps to one `unit`. */
  gain: number;
  baseline: number;
  unit: string;
  label: string;
}

export interface WfdbHeader {
  frameRate: number;
  /** Undefined where the header leaves it to the size of the files. */
  frames: number | undefined;
  startTime: number | undefined;
  signals: WfdbSignal[];
}

/** What the format prescribes for fields that are left out. */
const DEFAULTS = { frameRate: "250", gain: 200, unit: "mV" };

/** `file format[xSamples][:skew][+offset] gain[(baseline)][/unit] bits zero first checksum block label` */
function parseSignal(source: ByteSource, line: string, index: number): WfdbSignal {
  const [file, storage = "", calibration = "0", , zero = "0", , , , ...label] = line.split(/\s+/);
  const stored = /^(\d+)(?:x(\d{1,6}))?(?::(\d{1,9}))?(?:\+(\d{1,12}))?$/.exec(storage);
  const scaled = /^([^(/]*)(?:\(([^)]*)\))?(?:\/(.*))?$/.exec(calibration);
  if (!stored || !scaled) throw corrupt(source, `the line of signal ${index} gives no readable format and gain`);
  const gain = parseDecimal(scaled[1]);
  return {
    file,
    format: stored[1],
    perFrame: Number(stored[2]) || 1,
    skew: Number(stored[3] ?? 0),
    byteOffset: Number(stored[4] ?? 0),
    gain: gain === 0 ? DEFAULTS.gain : gain,
    baseline: parseDecimal(scaled[2] ?? zero),
    // A gain of 0 says that the signal is not calibrated.
    unit: gain === 0 ? "" : scaled[3] || DEFAULTS.unit,
    label: label.join(" ") || `signal ${index}`,
  };
}

/** Without a date, times still place the files of one day. */
function startTimeOf(time = "", date = "1/1/1970"): number | undefined {
  const [day, month, year] = date.split("/").map(Number);
  return clockTime([year, month, day, ...time.split(":").map((part) => parseDecimal(part))]);
}

export async function readWfdbHeader(source: ByteSource): Promise<WfdbHeader> {
  const [record = "", ...lines] = (await readLines(source))
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line));
  const [name, signals, rate = DEFAULTS.frameRate, frames, time, date] = record.split(/\s+/);
  if (name.includes("/")) throw unsupported(source, "this WFDB record has several segments. Open the header of each");
  const count = parseDecimal(signals);
  const frameRate = parseDecimal(rate.split("/")[0]);
  if (!(Number.isInteger(count) && count >= 0 && frameRate > 0)) {
    throw corrupt(source, "its first line should give a name, the number of signals and a rate above 0");
  }
  checkLimit(source, "channels", count);
  if (lines.length < count) throw corrupt(source, `it declares ${count} signals, but describes ${lines.length}`);
  return {
    frameRate,
    frames: parseDecimal(frames) >= 1 ? Math.floor(parseDecimal(frames)) : undefined,
    startTime: startTimeOf(time, date),
    signals: lines.slice(0, count).map((line, index) => parseSignal(source, line, index)),
  };
}
