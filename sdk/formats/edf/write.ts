// Writes EDF+ or BDF+ a block at a time. The header names no patient and no date.
import { checkInteger, invalid } from "../../errors/checks.js";
import { filtersText } from "../filters.js";
import type { Annotation, Filters } from "../types.js";
import { BEFORE_DURATION, END_OF_TEXT } from "./annotations.js";
import { FILE_FIELDS, MISSING_NOTE, PART_BYTES, SIGNAL_FIELDS, type SignalFields } from "./header.js";

export interface EdfChannelPlan {
  label: string;
  unit: string;
  /** A record must hold a whole number of samples. */
  sampleRate: number;
  /** Values beyond it are clipped. */
  range: readonly [number, number];
  /** The integers that the range maps to. The default is all but the least, which marks a missing sample. */
  digitalRange?: readonly [number, number];
  filters?: Filters;
}

export interface EdfPlan {
  channels: readonly EdfChannelPlan[];
  records: number;
  /** Default 1. */
  recordSeconds?: number;
  annotations?: readonly Annotation[];
  /** A few words for the header's recording field, such as what made the file. */
  note?: string;
  /** 24 gives BDF. Default 16. */
  bits?: 16 | 24;
}

export interface EdfWriter {
  readonly header: Uint8Array;
  /** The bytes of the next whole records, from one array a channel. NaN and infinities are written as missing. */
  encode(samples: readonly ArrayLike<number>[]): Uint8Array;
}

const NUMBER_WIDTH = 8;

/** The nearest number on the side of `round` that fits a header field. */
function fitNumber(value: number, round: (value: number) => number): number {
  for (let decimals = NUMBER_WIDTH - 2; decimals >= 0; decimals--) {
    const unit = Number(`1e${decimals}`);
    const nearest = Number(value.toFixed(decimals));
    const fitted = Math.abs(nearest - value) <= 1e-9 ? nearest : round(value * unit) / unit;
    if (String(fitted).length <= NUMBER_WIDTH) return fitted;
  }
  throw invalid("The range of an EDF channel", `a number of at most ${NUMBER_WIDTH} characters`, value);
}

/** Whether a header field can state `value`, but for the last bits. */
export function fitsHeader(value: number): boolean {
  return Number(value.toFixed(9)).toString().length <= NUMBER_WIDTH;
}

function joinFields<Name extends string>(widths: Record<Name, number>, items: Partial<Record<Name, string>>[]): string {
  const ascii = (text = ""): string => text.replace(/[µμ]/g, "u").replace(/[^ -~]/g, "_");
  const column = ([name, width]: [string, number]): string[] =>
    items.map((item) =>
      ascii(item[name as Name])
        .slice(0, width)
        .padEnd(width),
    );
  return Object.entries<number>(widths).flatMap(column).join("");
}

function planSignal(channel: EdfChannelPlan, recordSeconds: number, missing: number) {
  const perRecord = Math.round(channel.sampleRate * recordSeconds);
  if (!(perRecord > 0 && Math.abs(perRecord / (channel.sampleRate * recordSeconds) - 1) < 1e-6)) {
    throw invalid(
      `The rate of ${channel.label}`,
      `a whole number of samples in ${recordSeconds} s`,
      channel.sampleRate,
    );
  }
  const low = fitNumber(channel.range[0], Math.floor);
  const high = fitNumber(channel.range[1], Math.ceil);
  if (!(low < high)) throw invalid(`The range of ${channel.label}`, "two rising numbers", channel.range);
  const [least, greatest] = channel.digitalRange ?? [missing + 1, -missing - 1];
  const fields: Partial<SignalFields> = {
    label: channel.label,
    transducer: least > missing ? MISSING_NOTE : "",
    unit: channel.unit,
    physicalMin: `${low}`,
    physicalMax: `${high}`,
    digitalMin: `${least}`,
    digitalMax: `${greatest}`,
    prefilter: filtersText(channel.filters),
    perRecord: `${perRecord}`,
  };
  const steps = (greatest - least) / (high - low);
  const quantise = (value: number): number =>
    !Number.isFinite(value) ? missing : Math.min(greatest, Math.max(least, Math.round((value - low) * steps) + least));
  return { fields, perRecord, quantise };
}

/** The annotation bytes of each record, and the room that the longest needs. */
function planAnnotations({ annotations = [], records, recordSeconds = 1 }: EdfPlan) {
  const seconds = (value: number): string => value.toFixed(6).replace(/\.?0+$/, "");
  const list = ({ onset, duration, text }: Annotation): string =>
    `${onset < 0 ? "" : "+"}${seconds(onset)}${duration > 0 ? BEFORE_DURATION + seconds(duration) : ""}` +
    `${END_OF_TEXT}${text.replace(/\p{Cc}/gu, " ")}${END_OF_TEXT}\0`;
  // Any record may hold any annotation, so an even spread keeps every record small.
  const perRecord = Math.ceil(annotations.length / records);
  const encoder = new TextEncoder();
  const listsOf = (record: number): string =>
    annotations
      .slice(record * perRecord, (record + 1) * perRecord)
      .map(list)
      .join("");
  let longest = 0;
  for (let record = 0; record * perRecord < annotations.length; record++) {
    longest = Math.max(longest, encoder.encode(listsOf(record)).length);
  }
  const clockRoom = `+${(records * recordSeconds).toFixed(6)}`.length + 3;
  const bytesOf = (record: number): Uint8Array =>
    encoder.encode(list({ onset: record * recordSeconds, duration: 0, text: "" }) + listsOf(record));
  return { room: clockRoom + longest, bytesOf };
}

function encodeHeader({ records, recordSeconds = 1, note = "", bits }: EdfPlan, signals: Partial<SignalFields>[]) {
  const file = {
    version: bits === 24 ? " BIOSEMI" : "0",
    patient: "X X X X",
    recording: `Startdate X X X X ${note}`,
    date: "01.01.85",
    time: "00.00.00",
    headerBytes: `${PART_BYTES * (signals.length + 1)}`,
    reserved: bits === 24 ? "BDF+C" : "EDF+C",
    records: `${records}`,
    recordSeconds: `${recordSeconds}`,
    signals: `${signals.length}`,
  };
  const header = new TextEncoder().encode(joinFields(FILE_FIELDS, [file]) + joinFields(SIGNAL_FIELDS, signals));
  if (bits === 24) header[0] = 0xff;
  return header;
}

export function createEdfWriter(plan: EdfPlan): EdfWriter {
  const { recordSeconds = 1, bits = 16 } = plan;
  checkInteger("The number of EDF records", plan.records, 1, 99_999_999);
  const width = bits / 8;
  const missing = -(1 << (bits - 1));
  const signals = plan.channels.map((channel) => planSignal(channel, recordSeconds, missing));
  const notes = planAnnotations(plan);
  const noteSamples = Math.ceil(notes.room / width);
  const noteFields = {
    label: bits === 24 ? "BDF Annotations" : "EDF Annotations",
    physicalMin: "-1",
    physicalMax: "1",
    digitalMin: `${missing}`,
    digitalMax: `${-missing - 1}`,
    perRecord: `${noteSamples}`,
  };
  const recordBytes = signals.reduce((sum, { perRecord }) => sum + perRecord, noteSamples) * width;
  let written = 0;

  function encode(samples: readonly ArrayLike<number>[]): Uint8Array {
    const records = samples[0].length / signals[0].perRecord;
    if (!Number.isInteger(records) || signals.some((s, c) => samples[c]?.length !== records * s.perRecord)) {
      throw invalid(
        "The lengths of a block",
        "the same whole number of records",
        samples.map((s) => s.length),
      );
    }
    const bytes = new Uint8Array(records * recordBytes);
    for (let record = 0; record < records; record++) {
      let at = record * recordBytes;
      for (const [c, { perRecord, quantise }] of signals.entries()) {
        for (let i = record * perRecord; i < (record + 1) * perRecord; i++) {
          const value = quantise(samples[c][i]);
          for (let shift = 0; shift < bits; shift += 8) bytes[at++] = value >> shift;
        }
      }
      bytes.set(notes.bytesOf(written++), at);
    }
    return bytes;
  }

  return { header: encodeHeader(plan, [...signals.map(({ fields }) => fields), noteFields]), encode };
}
