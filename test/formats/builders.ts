// Files of each format, made from its specification without any of the product's code.
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";

export type Files = Record<string, Uint8Array | string>;

/** Opens files as a page would get them from a file chooser. */
export function openFiles(files: Files, options = {}) {
  return openRecording(
    Object.entries(files).map(([name, content]) => new File([content as BlobPart], name)),
    options,
  );
}

export const refusal = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
export const eegLabels = (recording) =>
  recording.channels.filter(({ kind }) => kind === "eeg").map(({ label }) => label);
export const valuesOf = async (recording, index = 0) =>
  Array.from(await recording.read(index), (value: number) => value + 0);

export const codesOf = (recording) => recording.warnings.map(({ code }) => code);

const raw = (array) => Buffer.from(array.buffer);
export const int16 = (values) => raw(Int16Array.from(values));
export const float32 = (values) => raw(Float32Array.from(values));
export const int24 = (values) => Buffer.from([...values].flatMap((value) => [value, value >> 8, value >> 16]));
export const interleave = (...channels) => [...channels[0]].flatMap((_, i) => channels.map((channel) => channel[i]));

/** A signal is { label, digits, perRecord } with any other header field, or { label, lists } for annotations. */
export function edf(signals, fields: Record<string, unknown> = {}) {
  const { bdf = false, seconds = 1, date = "02.03.21", time = "08.00.00", reserved = "", ...rest } = fields;
  const width = bdf ? 3 : 2;
  const all = signals.map((signal) => ({
    unit: "uV",
    physical: [-3276.8, 3276.7],
    digital: [-32768, 32767],
    perRecord: 60,
    ...signal,
  }));
  const records = all[0].lists?.length ?? all[0].digits.length / all[0].perRecord;
  const pad = (value, length) => String(value).padEnd(length);
  const each = (get, length) => all.map((signal) => pad(get(signal), length)).join("");
  const header = [
    bdf ? "\xffBIOSEMI" : pad(rest.version ?? 0, 8),
    pad("P-0815 F 01-JAN-1950 Erika_Mustermann", 80) + pad("Startdate 02-MAR-2021", 80) + pad(date, 8) + pad(time, 8),
    pad(256 * (all.length + 1), 8) + pad(reserved, 44) + pad(rest.records ?? records, 8) + pad(seconds, 8),
    pad(rest.signals ?? all.length, 4) + each((s) => s.label, 16) + each(() => "", 80) + each((s) => s.unit, 8),
    each((s) => s.physical[0], 8) + each((s) => s.physical[1], 8) + each((s) => s.digital[0], 8),
    each((s) => s.digital[1], 8) + each((s) => s.prefilter ?? "", 80),
    each((s) => s.claims ?? s.perRecord, 8) + each(() => "", 32),
  ].join("");
  const data = Array.from({ length: records }, (_, record) =>
    all.map(({ digits, lists, perRecord }) =>
      lists
        ? Buffer.concat([Buffer.from(lists[record])], perRecord * width)
        : (bdf ? int24 : int16)(digits.slice(record * perRecord, (record + 1) * perRecord)),
    ),
  );
  return Buffer.concat([Buffer.from(header, "latin1"), ...data.flat()]);
}

/** An annotation signal whose records start at `onsets`. `notes` adds lists to records by number. */
export function edfClock(onsets, notes = {}) {
  return {
    label: "EDF Annotations",
    lists: onsets.map((onset, record) => `+${onset}\x14\x14\0${notes[record] ?? ""}`),
  };
}

const u8 = (...values) => Buffer.from(values);
const u16 = (value) => raw(Uint16Array.of(value));
const u32 = (value) => raw(Uint32Array.of(value));
const f64 = (...values) => raw(Float64Array.from(values));
const text = (value) => Buffer.concat([u32(Buffer.byteLength(value)), Buffer.from(value)]);
const packet = (kind, ...parts) => Buffer.concat([u8(kind), u32(Buffer.concat(parts).length), ...parts]);
const YEAR_2100 = 4102444800;
const record = (id, time, ...parts) => packet(1, u16(10), f64(YEAR_2100 + time), u16(id), ...parts);

export const vital = {
  packet,
  device: (id, type, name = "") => packet(9, u32(id), text(type), text(name)),
  track: (id, name, { type = 1, format = 5, unit = "uV", rate = 128, gain = 0.1, offset = 0, device = 1 } = {}) =>
    packet(
      0,
      u16(id),
      u8(type, format),
      text(name),
      text(unit),
      float32([0, 0, 0, rate]),
      f64(gain, offset),
      u8(0),
      u32(device),
    ),
  wave: (id, time, values, encode = int16) => record(id, time, u32(values.length), encode(values)),
  number: (id, time, value) => record(id, time, float32([value])),
  text: (id, time, value) => record(id, time, u32(0), text(value)),
  plain: (...packets) => Buffer.concat([Buffer.from("VITA"), u32(3), u16(10), Buffer.alloc(10), ...packets]),
  packed: (...packets) => Buffer.concat([Buffer.from("VITA"), u32(3), u16(27), Buffer.alloc(26), u8(1), ...packets]),
  file: (...packets) => gzipSync(vital.plain(...packets)),
};

export function bisHeader(gains, offsets = gains.map(() => 0)) {
  const header = Buffer.alloc(2048);
  header.writeInt16LE(gains.length, 178);
  header.writeInt16LE(128, 186);
  float32(gains).copy(header, 702);
  float32(offsets).copy(header, 766);
  return header;
}

export const spa = (...lines) =>
  lines.map((cells) => `${cells.map((cell) => `${cell}`.padStart(8)).join("|")}|\r\n`).join("");

export function vhdr(channels, { format = "INT_16", orientation = "MULTIPLEXED", interval = 7812.5, more = "" } = {}) {
  return `Brain Vision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=a.eeg
MarkerFile=a.vmrk
DataFormat=BINARY
DataOrientation=${orientation}
NumberOfChannels=${channels.length}
SamplingInterval=${interval}
${more}
[Binary Infos]
BinaryFormat=${format}
[Channel Infos]
${channels.map((channel, index) => `Ch${index + 1}=${channel}`).join("\n")}
`;
}

export const vmrk = (...markers) =>
  `Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n${markers.map((marker, i) => `Mk${i + 1}=${marker}\n`).join("")}`;

export function format212(values) {
  const bytes = [];
  for (let i = 0; i < values.length; i += 2) {
    const [a, b] = [values[i] & 0xfff, (values[i + 1] ?? 0) & 0xfff];
    bytes.push(a, (a >> 8) | ((b >> 8) << 4), b);
  }
  return Buffer.from(bytes);
}

/** Two channels of integers (0.1 µV each, within 12 bits, whole seconds at 128 Hz) in every binary format. */
export function inEveryFormat(a: number[], b: number[]): Record<string, Files> {
  const both = interleave(a, b);
  const seconds = Array.from({ length: a.length / 128 }, (_, second) => second);
  const signals = [a, b].map((digits, c) => ({ label: `EEG ${c + 1}`, digits, perRecord: 128 }));
  const clock = edfClock(seconds, { 1: "+1.5\x152\x14incision\x14\0" });
  const waves = seconds.flatMap((s) => [a, b].map((x, c) => vital.wave(c + 1, s, x.slice(128 * s, 128 * (s + 1)))));
  const packets = [
    vital.device(1, "BIS"),
    vital.track(1, "EEG1_WAV"),
    vital.track(2, "EEG2_WAV"),
    vital.track(3, "BIS", { type: 2, format: 1, unit: "" }),
    vital.track(4, "EVENT", { type: 5, device: 0 }),
    ...waves,
    vital.number(3, 1, 45),
    vital.text(4, 1, "incision"),
  ];
  const hea = (file, format) => `a 2 128 ${a.length}\n${`${file} ${format} 10/uV 12 0 0 0 0 EEG\n`.repeat(2)}`;
  const channels = ["Fp1,,0.1,µV", "Fp2,,100,nV"];
  const markers = vmrk("New Segment,,1,1,0,20210302080000000000", "Comment,incision,129,1,0");
  return {
    EDF: { "a.edf": edf(signals) },
    "EDF+D": { "a.edf": edf([...signals, clock], { reserved: "EDF+D" }) },
    "gzipped EDF": { "a.edf.gz": gzipSync(edf(signals)) },
    BDF: { "a.bdf": edf([...signals, { ...signals[0], label: "Status", unit: "Boolean" }], { bdf: true }) },
    vital: { "a.vital": vital.file(...packets) },
    "inflated vital": { "a.vital": vital.plain(...packets) },
    "BIS export": {
      "L1.r2a": int16(both),
      "L1.h_a": bisHeader([0.1, 0.1]),
      "L1.t_a": "03/02/2021 08:00:00\r\n",
      "L1.spa": spa(["S_HDR3", "Ch 12", ""], ["Time", "DB13U01", "SQI10"], ["03/02/2021 08:00:01", 45, 90]),
    },
    BrainVision: { "a.vhdr": vhdr(channels), "a.eeg": int16(both), "a.vmrk": markers },
    "vectorised BrainVision": {
      "a.vhdr": vhdr(channels, { format: "IEEE_FLOAT_32", orientation: "VECTORIZED" }),
      "a.eeg": float32([...a, ...b]),
      "a.vmrk": markers,
    },
    "WFDB 16": {
      "a.hea": hea("a.dat", 16),
      "a.dat": int16(both),
      "a.atr": int16([(22 << 10) | 128, (63 << 10) | 2, 0x6968, 0]),
    },
    Persyst: {
      "a.lay":
        "[FileInfo]\nFile=a.dat\nSamplingRate=128\nCalibration=0.1\nWaveformCount=2\n[ChannelMap]\nFp1=1\nFp2=2\n[SampleTimes]\n0=9\n128=10\n[Comments]\n1,0,0,0,incision\n",
      "a.dat": int16(both),
    },
    "WFDB 24": { "a.hea": hea("a.dat", 24), "a.dat": int24(both) },
    "WFDB 32": { "a.hea": hea("a.dat", 32), "a.dat": raw(Int32Array.from(both)) },
    "WFDB 212": { "a.hea": hea("a.dat", 212), "a.dat": format212(both) },
    "WFDB .mat": { "a.hea": hea("a.mat", "16+24"), "a.mat": Buffer.concat([Buffer.alloc(24), int16(both)]) },
  };
}
