// EDF, EDF+ and BDF.
import type { Warning } from "../../errors/error.js";
import { INT16, INT24, type Scale, scaledRange } from "../encodings.js";
import { parseFilters } from "../filters.js";
import { type Frames, framesOf } from "../frames.js";
import { parseDecimal } from "../header-text.js";
import { type Contents, corrupt, type StoredChannel } from "../reader.js";
import { onTimeline, type Run } from "../runs.js";
import { bytesSource } from "../sources/bytes.js";
import type { Annotation, ByteSource } from "../types.js";
import { readAnnotations } from "./annotations.js";
import { type EdfHeader, type EdfSignal, MISSING_NOTE, readEdfHeader } from "./header.js";
import { readTimeline } from "./timeline.js";
import { readTriggers } from "./triggers.js";

/** How much of the data is looked at on opening, to see whether the declared ranges hold. */
const PROBE_BYTES = 1 << 16;

/** The file's size decides: a recorder that stops abruptly leaves the count at -1, 0 or an earlier value. */
function countRecords(source: ByteSource, header: EdfHeader, warnings: Warning[]): number {
  const dataBytes = source.size - header.headerBytes;
  const whole = header.recordBytes > 0 ? Math.floor(dataBytes / header.recordBytes) : 0;
  if (whole === 0) {
    throw corrupt(
      source,
      `the file is cut or empty: a record needs ${header.recordBytes} bytes, and ${dataBytes} follow the header`,
    );
  }
  const spare = dataBytes - whole * header.recordBytes;
  if (header.records > whole) {
    const lost = Number(((header.records - whole) * header.recordSeconds).toFixed(3));
    const message = `The file is cut: it holds ${whole} whole records of ${header.records}. The last ${lost} s are lost.`;
    warnings.push({ code: "cut-file", message });
  } else if (header.records !== whole) {
    const message = `The header gives the record count as ${header.records}. The ${whole} whole records in the file are read.`;
    warnings.push({ code: "record-count", message });
  } else if (spare > 0) {
    warnings.push({ code: "stray-bytes", message: `${spare} stray bytes after the last record are ignored.` });
  }
  return whole;
}

function scalingOf({ fields }: EdfSignal, header: EdfHeader): { scale: Scale; range: [number, number] } | undefined {
  const limits = [fields.physicalMin, fields.physicalMax, fields.digitalMin, fields.digitalMax];
  const [physicalMin, physicalMax, digitalMin, digitalMax] = limits.map((text) => parseDecimal(text));
  const gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
  const offset = physicalMin - digitalMin * gain;
  if (gain === 0 || !Number.isFinite(offset + gain * (1 << 24))) return undefined;
  const missing = fields.transducer === MISSING_NOTE ? -(1 << (8 * header.sampleBytes - 1)) : undefined;
  const scale = { gain, offset, missing };
  return { scale, range: scaledRange(digitalMin, digitalMax, scale) };
}

function runsInSamples(recordRuns: readonly Run[], perRecord: number): Run[] {
  return recordRuns.map(({ at, stored, count }) => ({
    at: Math.round(at * perRecord),
    stored: stored * perRecord,
    count: count * perRecord,
  }));
}

async function readChannels(
  source: ByteSource,
  header: EdfHeader,
  frames: Frames,
  recordRuns: Run[],
  warnings: Warning[],
) {
  const probe = bytesSource(
    await source.read(header.headerBytes, Math.min(Math.max(PROBE_BYTES, header.recordBytes), 16 * PROBE_BYTES)),
  );
  const encoding = header.sampleBytes === 3 ? INT24 : INT16;
  const channels: StoredChannel[] = [];
  const overflowing: string[] = [];
  for (const signal of header.signals.filter(({ holdsAnnotations }) => !holdsAnnotations)) {
    const { fields, perRecord, within } = signal;
    const scaling = scalingOf(signal, header);
    if (!scaling || perRecord === 0) {
      const problem = scaling ? "It has no samples" : "Its digital or physical range is empty or unreadable";
      warnings.push({ code: "unusable-channel", channel: fields.label, message: `${problem}, so it is left out.` });
      continue;
    }
    const { scale, range } = scaling;
    const place = { within, perFrame: perRecord, encoding };
    const readProbe = framesOf(probe, 0, header.recordBytes).channel(place, scale);
    const opening = await readProbe(0, Math.floor(probe.size / header.recordBytes) * perRecord);
    const overflows = opening.some((value) => value < range[0] || value > range[1]);
    if (overflows) overflowing.push(fields.label);
    const runs = runsInSamples(recordRuns, perRecord);
    channels.push({
      label: fields.label,
      sampleRate: perRecord / header.recordSeconds,
      unit: fields.unit,
      range: overflows ? undefined : range,
      step: Math.abs(scale.gain),
      filters: parseFilters(fields.prefilter),
      ...onTimeline(runs, frames.channel(place, scale)),
    });
  }
  if (overflowing.length > 0) {
    const which = overflowing.length > 4 ? `${overflowing.length} channels` : overflowing.join(", ");
    const message = `Samples of ${which} lie outside the declared digital range. They are kept as they are.`;
    warnings.push({ code: "out-of-range", message });
  }
  return channels;
}

export async function readEdf(source: ByteSource): Promise<Contents> {
  const header = await readEdfHeader(source);
  const warnings: Warning[] = [];
  const records = countRecords(source, header, warnings);
  if (header.startTime === undefined) {
    warnings.push({ code: "bad-date", message: "The start date or time is impossible, so the start is unknown." });
  }
  const { runs, origin, warnings: timeWarnings } = await readTimeline(source, header, records);
  warnings.push(...timeWarnings);
  const frames = framesOf(source, header.headerBytes, header.recordBytes);
  async function annotations(): Promise<Annotation[]> {
    const notes = await readAnnotations(source, header, frames, records, origin);
    const status = header.signals.find(({ fields, perRecord }) => /^status$/i.test(fields.label) && perRecord > 0);
    if (!status || header.sampleBytes !== 3) return notes;
    return notes.concat(await readTriggers(source, header, frames, status, runsInSamples(runs, status.perRecord)));
  }
  return {
    format: header.format,
    channels: await readChannels(source, header, frames, runs, warnings),
    warnings,
    startTime: header.startTime === undefined ? undefined : header.startTime + origin,
    annotations,
  };
}
