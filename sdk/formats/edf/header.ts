import { clockTime, decodeText, parseDecimal } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { corrupt } from "../reader.js";
import type { ByteSource } from "../types.js";

/** The fields of the header and their widths, in order. */
export const FILE_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  date: 8,
  time: 8,
  headerBytes: 8,
  reserved: 44,
  records: 8,
  recordSeconds: 8,
  signals: 4,
} as const;

/** Each of these comes for all signals in turn. */
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  prefilter: 80,
  perRecord: 8,
  reserved: 32,
} as const;

export const PART_BYTES = 256;
/** EDF has no missing value. This note in a signal's transducer field says that the least integer stands for one. */
export const MISSING_NOTE = "The least integer marks a missing sample";

export type SignalFields = Record<keyof typeof SIGNAL_FIELDS, string>;

export interface EdfSignal {
  fields: SignalFields;
  perRecord: number;
  /** Where its samples lie in a record. */
  within: number;
  holdsAnnotations: boolean;
}

export interface EdfHeader {
  format: string;
  sampleBytes: 2 | 3;
  discontinuous: boolean;
  startTime: number | undefined;
  headerBytes: number;
  recordBytes: number;
  recordSeconds: number;
  /** As the header claims. */
  records: number;
  signals: EdfSignal[];
}

function splitFields<Name extends string>(
  bytes: Uint8Array,
  widths: Record<Name, number>,
  count: number,
): Record<Name, string>[] {
  const items = Array.from({ length: count }, () => ({}) as Record<Name, string>);
  let at = 0;
  for (const [name, width] of Object.entries<number>(widths)) {
    for (const item of items) {
      const field = bytes.subarray(at, at + width);
      const end = field.indexOf(0);
      item[name as Name] = decodeText(end < 0 ? field : field.subarray(0, end)).trim();
      at += width;
    }
  }
  return items;
}

function startTimeOf(date: string, time: string): number | undefined {
  const [day, month, year, ...clock] = (`${date} ${time}`.match(/\d+/g) ?? []).map(Number);
  return clockTime([year + (year >= 85 ? 1900 : 2000), month, day, ...clock]);
}

function parseCount(source: ByteSource, what: string, text: string): number {
  const count = parseDecimal(text);
  if (Number.isInteger(count) && count >= 0) return count;
  throw corrupt(source, `${what} in its EDF header should be a whole number, but is "${text}"`);
}

async function readHeaderPart(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  if (offset + length <= source.size) return source.read(offset, length);
  throw corrupt(source, `the file is cut: its EDF header needs ${offset + length} bytes, and it has ${source.size}`);
}

export async function readEdfHeader(source: ByteSource): Promise<EdfHeader> {
  const fixed = await readHeaderPart(source, 0, PART_BYTES);
  const [file] = splitFields(fixed, FILE_FIELDS, 1);
  const count = parseCount(source, "the number of signals", file.signals);
  checkLimit(source, "channels", count);
  const sampleBytes = fixed[0] === 0xff ? 3 : 2;
  const headerBytes = PART_BYTES * (count + 1);
  let recordBytes = 0;
  const described = await readHeaderPart(source, PART_BYTES, PART_BYTES * count);
  const signals = splitFields(described, SIGNAL_FIELDS, count).map((fields, index) => {
    const perRecord = parseCount(source, `the samples per record of signal ${index}`, fields.perRecord);
    const within = recordBytes;
    recordBytes += perRecord * sampleBytes;
    return { fields, perRecord, within, holdsAnnotations: /^[EB]DF Annotations$/i.test(fields.label) };
  });
  const recordSeconds = parseDecimal(file.recordSeconds);
  if (!(recordSeconds > 0) && signals.some((signal) => !signal.holdsAnnotations)) {
    throw corrupt(source, `the length of a record should be above 0 s, but is "${file.recordSeconds}"`);
  }
  return {
    format: (sampleBytes === 3 ? "BDF" : "EDF") + (/^[EB]DF\+/.test(file.reserved) ? "+" : ""),
    sampleBytes,
    discontinuous: /^[EB]DF\+D/.test(file.reserved),
    startTime: startTimeOf(file.date, file.time),
    headerBytes,
    recordBytes,
    recordSeconds,
    records: parseDecimal(file.records),
    signals,
  };
}
