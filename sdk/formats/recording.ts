// Turns what a reader found into a Recording: µV, kinds, derived channels and checked arguments.

import { checkInteger, checkNumber, invalid } from "../errors/checks.js";
import { EegDepthError, type Warning } from "../errors/error.js";
import { isMonitorIndex, judgeKind } from "./channel-kind.js";
import { checkLimit } from "./limits.js";
import { derivedChannels, type ReadableChannel } from "./montage.js";
import { withoutFalseReadings } from "./no-reading.js";
import { type Contents, corrupt, type ReadSamples, type StoredChannel } from "./reader.js";
import type { Channel, OpenOptions, Recording, TimeRange } from "./types.js";
import { isUnstated, MICROVOLTS, microvoltsPer } from "./units.js";

function scaled(read: ReadSamples, factor: number): ReadSamples {
  return async (first, count, room) => {
    const samples = await read(first, count, room);
    for (let i = 0; i < samples.length; i++) samples[i] *= factor;
    return samples;
  };
}

function standardise(stored: StoredChannel, amongVoltages: boolean, fallbackUnit = ""): Omit<ReadableChannel, "name"> {
  const { label, sampleRate, sampleCount, unit, range, step, filters, parts, read } = stored;
  const kind = stored.kind ?? judgeKind(stored, amongVoltages);
  const asStored = { label, sampleRate, sampleCount, kind, unit, range, step, filters, parts, read };
  // Some writers mark every channel as µV.
  if (kind === "trend" && isMonitorIndex(label) && microvoltsPer(unit) !== undefined) return { ...asStored, unit: "" };
  const takesFallback = kind === "eeg" || (kind === "ecg" && isUnstated(unit));
  const factor = microvoltsPer(unit) ?? (takesFallback ? microvoltsPer(fallbackUnit) : undefined);
  if (factor === undefined) return asStored;
  return {
    ...asStored,
    unit: MICROVOLTS,
    range: range && [range[0] * factor, range[1] * factor],
    step: step && step * factor,
    read: factor === 1 ? read : scaled(read, factor),
  };
}

/** So many missing samples, three days at 128 Hz, take only seconds to get through. */
const ANY_SHARE_MISSING = 1 << 25;

/** A jump of the clock, or a wild rate, lets a tiny file stand for more samples than any command could get through. */
function checkMissingSamples(source: { name: string }, channels: readonly StoredChannel[]): void {
  const duration = Math.max(0, ...channels.map(({ sampleCount, sampleRate }) => sampleCount / sampleRate));
  let all = 0;
  let stored = 0;
  for (const { sampleRate, sampleCount, storedCount = sampleCount } of channels) {
    const missing = duration * sampleRate - storedCount;
    checkLimit(source, "missingSamples", missing);
    all += missing;
    stored += storedCount;
  }
  if (all > ANY_SHARE_MISSING) checkLimit(source, "missingShare", all / stored);
}

/** The channels of a file with their kinds judged and their voltages in µV. */
export function standardChannels(source: { name: string }, { channels }: Contents, unit?: string): ReadableChannel[] {
  checkLimit(source, "channels", channels.length);
  const amongVoltages = channels.some((c) => microvoltsPer(c.unit) !== undefined && judgeKind(c, true) === "eeg");
  const taken = new Set<string>();
  const standard = channels.map((stored, index) => {
    if (!(stored.sampleRate > 0)) throw corrupt(source, `channel ${index} has a rate of ${stored.sampleRate} Hz`);
    checkLimit(source, "sampleRate", stored.sampleRate);
    checkLimit(source, "duration", stored.sampleCount / stored.sampleRate);
    const name = stored.label === "" || taken.has(stored.label) ? `${stored.label}#${index}` : stored.label;
    taken.add(name);
    return { name, ...standardise(stored, amongVoltages, unit) };
  });
  checkMissingSamples(source, channels);
  return withoutFalseReadings(standard);
}

function optionWarnings(channels: readonly Channel[], { sampleRate }: OpenOptions): Warning[] {
  const eeg = channels.filter((channel) => channel.kind === "eeg");
  const unitless = eeg.filter((channel) => channel.unit !== MICROVOLTS).map((channel) => channel.name);
  const warnings: Warning[] = [];
  if (unitless.length > 0) {
    const message = `No voltage unit is stated for ${unitless.join(", ")}: values are as stored. Give it with --unit.`;
    warnings.push({ code: "no-unit", message });
  }
  if (sampleRate !== undefined && eeg.length > 0 && eeg.every((channel) => channel.sampleRate !== sampleRate)) {
    const message = `The file's own rate of ${eeg[0].sampleRate} Hz is used, and not the ${sampleRate} Hz given.`;
    warnings.push({ code: "rate-ignored", message });
  }
  return warnings;
}

/** The first sample at or after `seconds`. The margin absorbs rounding, as in 0.1 s × 30 Hz. */
export function sampleAt(seconds: number, sampleRate: number): number {
  return Math.max(0, Math.ceil(seconds * sampleRate - 1e-6));
}

export function assembleRecording(name: string, contents: Contents, options: OpenOptions = {}): Recording {
  const stored = standardChannels({ name }, contents, options.unit);
  const readable = [...stored, ...derivedChannels(name, stored, options.channels)];
  const channels = readable.map(({ read: _, ...channel }) => channel);
  let closed = false;

  function channelAt(index: number): ReadableChannel {
    if (closed) throw new EegDepthError("invalid-argument", `${name} has been closed.`);
    if (readable.length === 0) throw new EegDepthError("no-eeg", `${name} holds no signal, so no EEG.`);
    return readable[checkInteger("channelIndex", index, 0, readable.length - 1)];
  }

  async function readSamples(index: number, first: number, count: number, room?: Float64Array): Promise<Float64Array> {
    const channel = channelAt(index);
    const available = Math.min(checkInteger("count", count, 0), channel.sampleCount - checkInteger("first", first, 0));
    checkLimit({ name }, "samplesPerRead", available);
    return available > 0 ? channel.read(first, available, room) : new Float64Array(0);
  }

  async function read(index: number, range: TimeRange = {}): Promise<Float64Array> {
    const { sampleRate, sampleCount } = channelAt(index);
    if (typeof range !== "object" || range === null || Array.isArray(range)) {
      throw invalid("range", "an object such as { start: 0, end: 60 }", range);
    }
    const { start = 0, end = Infinity } = range;
    const first = sampleAt(checkNumber("range.start", start, 0), sampleRate);
    const last = end === Infinity ? sampleCount : sampleAt(checkNumber("range.end", end, start), sampleRate);
    return readSamples(index, first, Math.max(0, last - first));
  }

  const recording: Recording = {
    name,
    format: contents.format,
    duration: channels.reduce((longest, channel) => Math.max(longest, channel.sampleCount / channel.sampleRate), 0),
    channels,
    warnings: [...contents.warnings, ...optionWarnings(stored, options)],
    read,
    readSamples,
    annotations: async () => ((await contents.annotations?.()) ?? []).toSorted((a, b) => a.onset - b.onset),
    async close() {
      if (closed) return;
      closed = true;
      await contents.close?.();
    },
  };
  // A date can identify a patient, so it stays out of logs and JSON.
  return Object.defineProperty(recording, "startTime", { value: contents.startTime, enumerable: false });
}
