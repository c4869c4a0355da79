// Samples as EDF or BDF: one pass to find a scale for each channel, and one to write.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { SIGNAL_FIELDS } from "../edf/header.js";
import { createEdfWriter, type EdfChannelPlan, fitsHeader } from "../edf/write.js";
import { narrowest } from "../filters.js";
import type { Filters, Recording, TimeRange } from "../types.js";
import { BLOCK_VALUES, type Excerpt, type ExportOptions, excerptsOf } from "./selection.js";

const SHORTEST_RECORD_SECONDS = 0.1;
const LONGEST_RECORD_SECONDS = 1000;
/** Enough for all the lengths of a day's recording. */
const MOST_LENGTHS_TRIED = 1e6;

interface Extent {
  least: number;
  greatest: number;
  missing: number;
}

/** A record holds a whole number of samples of every channel. Best is one that leaves no last record to fill up. */
function recordSecondsFor(name: string, excerpts: readonly Excerpt[]): number {
  const rates = [...new Set(excerpts.map(({ sampleRate }) => sampleRate))];
  const isWhole = (value: number, tolerance = 1e-12): boolean => Math.abs(Math.round(value) / value - 1) < tolerance;
  const holds = (seconds: number, tolerance?: number): boolean =>
    rates.every((rate) => isWhole(rate * seconds, tolerance));
  const duration = Math.max(...excerpts.map(({ sampleCount, sampleRate }) => sampleCount / sampleRate));
  const wholeSeconds = Array.from({ length: LONGEST_RECORD_SECONDS }, (_, i) => i + 1).find((seconds) =>
    holds(seconds),
  );
  if (wholeSeconds && isWhole(duration / wholeSeconds)) return wholeSeconds;
  const mostRecords = Math.min(duration / SHORTEST_RECORD_SECONDS, duration + MOST_LENGTHS_TRIED);
  for (let records = Math.ceil(duration); records <= mostRecords; records++) {
    const seconds = Number((duration / records).toFixed(6));
    if (isWhole(duration / seconds) && holds(seconds)) return seconds;
  }
  if (wholeSeconds) return wholeSeconds;
  const slowest = Math.min(...rates);
  const rounded = Number((Math.ceil(slowest) / slowest).toPrecision(7));
  if (holds(rounded, 1e-6)) return rounded;
  const message = `${name}: no EDF record fits the rates ${rates.join(", ")} Hz together. Choose fewer with --channels.`;
  throw new EegDepthError("unsupported", message);
}

async function extentOf(excerpt: Excerpt, count: number): Promise<Extent> {
  let least = Infinity;
  let greatest = -Infinity;
  let missing = 0;
  for (let from = 0; from < count; from += BLOCK_VALUES) {
    const samples = await excerpt.read(from, Math.min(BLOCK_VALUES, count - from));
    for (let i = 0; i < samples.length; i++) {
      if (!Number.isFinite(samples[i])) missing++;
      else {
        least = Math.min(least, samples[i]);
        greatest = Math.max(greatest, samples[i]);
      }
    }
  }
  return missing === count ? { least: 0, greatest: 0, missing } : { least, greatest, missing };
}

/** Keeps the source's own steps where the header can state them. Otherwise `step` says how finely values are rounded. */
function scaleFor({ range, step }: Excerpt, { least, greatest, missing }: Extent, bits: number) {
  const top = (1 << (bits - 1)) - 1;
  const mostSteps = 2 * top + (missing > 0 ? 0 : 1);
  // A margin keeps the extremes from looking like clipping.
  const margin = (greatest - least) / 16 || 1;
  const widened = (by: number): [number, number] => [least - by, greatest + by];
  const holdsAll = range && range[0] <= least && greatest <= range[1];
  for (const candidate of step ? [...(holdsAll ? [range] : []), widened(step * Math.ceil(margin / step))] : []) {
    const steps = Math.round((candidate[1] - candidate[0]) / (step as number));
    const digitalRange: [number, number] = [-Math.ceil(steps / 2), Math.floor(steps / 2)];
    if (steps <= mostSteps && candidate.every(fitsHeader))
      return { scale: { range: candidate, digitalRange }, rounding: 0 };
  }
  return { scale: { range: widened(margin) }, rounding: (greatest - least + 2 * margin) / (2 * top) };
}

/** A header has one entry a channel, so it states the band that all parts within the stretch hold. */
function filtersOf(
  { filters, parts, sampleRate }: Excerpt,
  { start = 0, end = Infinity }: TimeRange,
): Filters | undefined {
  if (!parts) return filters;
  const within = parts.filter(({ from }, p) => from < end && (parts[p + 1]?.from ?? Infinity) > start);
  const slower = within.filter((part) => part.sampleRate < sampleRate);
  return narrowest([
    ...within.map((part) => part.filters),
    ...slower.map((part) => ({ lowpass: part.sampleRate / 2 })),
  ]);
}

/** A device's name gives way where a label is too long for the header. */
function shortLabel(label: string): string {
  return label.length > SIGNAL_FIELDS.label ? label.slice(label.lastIndexOf("/") + 1) : label;
}

export async function* samplesAsEdf(
  recording: Recording,
  options: ExportOptions & { bits: 16 | 24 },
  warn: (warning: Warning) => void,
): AsyncGenerator<Uint8Array> {
  const { bits, start = 0, end = Infinity } = options;
  const excerpts = excerptsOf(recording, options);
  const recordSeconds = recordSecondsFor(recording.name, excerpts);
  const perRecord = excerpts.map(({ sampleRate }) => Math.round(sampleRate * recordSeconds));
  const records = Math.max(...excerpts.map(({ sampleCount }, c) => Math.ceil(sampleCount / perRecord[c])));
  const channels: EdfChannelPlan[] = [];
  let coarsest = 0;
  let missing = 0;
  for (const [c, excerpt] of excerpts.entries()) {
    const { label, unit, kind, sampleRate } = excerpt;
    const extent = await extentOf(excerpt, records * perRecord[c]);
    const { scale, rounding } = scaleFor(excerpt, extent, bits);
    channels.push({ label: shortLabel(label), unit, sampleRate, filters: filtersOf(excerpt, options), ...scale });
    if (kind !== "eeg") continue;
    coarsest = Math.max(coarsest, rounding);
    missing = Math.max(missing, extent.missing);
  }
  if (coarsest > 0 && bits === 16) {
    const message = `The EEG is rounded to steps of up to ${Number(coarsest.toPrecision(2))} µV. BDF is finer, and CSV exact.`;
    warn({ code: "rounded", message });
  }
  if (missing > 0) {
    const message = `Up to ${missing} samples a channel are missing or fill the last record. Other programs will show them as the lowest value.`;
    warn({ code: "missing-samples", message });
  }
  const annotations = (await recording.annotations())
    .filter(({ onset, duration }) => onset < end && onset + duration >= start)
    .map((annotation) => ({ ...annotation, onset: annotation.onset - start }));
  const writer = createEdfWriter({ channels, records, recordSeconds, annotations, bits });
  yield writer.header;
  const perBlock = Math.ceil(BLOCK_VALUES / perRecord.reduce((sum, count) => sum + count));
  for (let record = 0; record < records; record += perBlock) {
    const taken = Math.min(perBlock, records - record);
    const block: Float64Array[] = [];
    for (const [c, excerpt] of excerpts.entries())
      block.push(await excerpt.read(record * perRecord[c], taken * perRecord[c]));
    yield writer.encode(block);
  }
}
