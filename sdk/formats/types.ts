import type { Warning } from "../errors/error.js";

/** Bytes that can be read by range: a path, a Blob, a URL or a buffer. */
export interface ByteSource {
  /** The file's name, for messages. */
  readonly name: string;
  readonly size: number;
  /** It is known to end early, so its last value may be cut short. */
  readonly isCut?: boolean;
  /** Returns fewer bytes than asked only at the end of the source. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** `count` pieces of `length` bytes that start `stride` apart, packed. Offered where many small reads are cheap. */
  gather?(offset: number, length: number, stride: number, count: number): Promise<Uint8Array>;
  /** As `read`, at once. Offered where the platform can, for libraries that cannot wait. */
  readNow?(offset: number, length: number): Uint8Array;
  /** The bytes inflated as gzip, failing on any damage. Offered where the platform does that fast. */
  gunzip?(): AsyncIterable<Uint8Array>;
  /** Opens another file of the same folder, for formats that come as several files. */
  sibling?(name: string): Promise<ByteSource | undefined>;
  close?(): Promise<void>;
}

/** `eeg` is, or may be, EEG. `trend` is slow: a monitor's index, an end-tidal concentration. */
export type ChannelKind = "eeg" | "ecg" | "trend" | "other";

/** Corners in Hz, as the header states them. A `highpass` of 0 is DC. One that is absent is off, or not stated. */
export interface Filters {
  readonly highpass?: number;
  readonly lowpass?: number;
  readonly notch?: number;
}

/** How a joined channel was recorded, from `from` seconds until the next part begins. */
export interface ChannelPart {
  readonly from: number;
  /** The rate of its own file. Nothing above half of this was recorded. */
  readonly sampleRate: number;
  readonly filters?: Filters;
}

export interface Channel {
  /** As the file spells it. A file may use one label twice. */
  readonly label: string;
  /** The label, with `#index` added where an earlier channel has the same one. Tables use this. */
  readonly name: string;
  readonly sampleRate: number;
  /** Gaps included: sample i lies at i / sampleRate seconds. */
  readonly sampleCount: number;
  /** The unit of what `read` returns: `µV` for any voltage, else the file's own word, or "" where it has none. */
  readonly unit: string;
  readonly kind: ChannelKind;
  /** The least and greatest value that the file can hold, where it says so. */
  readonly range?: readonly [number, number];
  /** The distance between the values that the file can hold, where it stores integers. */
  readonly step?: number;
  /** For a derivation, or files that were joined, the narrowest of those stated. */
  readonly filters?: Filters;
  /** Only where joined files differ in rate or filters. In order, the first from 0. */
  readonly parts?: readonly ChannelPart[];
}

/** A marker stored in the file. Times are seconds from the start of the recording. */
export interface Annotation {
  readonly onset: number;
  readonly duration: number;
  readonly text: string;
}

/** Seconds from the start of the recording, `start` included and `end` not. */
export interface TimeRange {
  start?: number;
  end?: number;
}

/** Settles what a text file leaves open. None is needed where the file shows it. */
export interface TextOptions {
  /** The decimal mark, for numbers such as `1,234`. */
  decimal?: "." | ",";
  /** The code page of a file that is not Unicode, such as `windows-1251` or `shift_jis`. By default the Western one. */
  encoding?: string;
  /** Whether `01/02/2024` has the day or the month first. */
  dateOrder?: "dmy" | "mdy";
}

/** Plain data, so that it can travel to a worker and into a manifest. */
export interface OpenOptions extends TextOptions {
  /** The rate in Hz of text and arrays, whatever they state or show. A format with a header of its own keeps its rate. */
  sampleRate?: number;
  /** The unit of the samples (`uV`, `mV`, `V`, `nV`), for files that do not state it. */
  unit?: string;
  /** What `selectChannels` will be asked for. Each bipolar derivation among them, such as `Fp2-A2`, is added as a channel. */
  channels?: readonly (string | number)[];
  /** Reads several files, or the files of a folder, as one recording, placed by their start times. */
  join?: boolean;
  /** The variables of a MATLAB or NumPy file that hold the signal, where that is not plain. */
  variables?: readonly string[];
  /** The column or variable that holds the time, by name or by index from 0, or `none`, where that is not plain. */
  timeColumn?: string;
}

export interface Recording {
  readonly name: string;
  readonly format: string;
  /** In seconds, gaps included. */
  readonly duration: number;
  /** When the first sample was taken, where the file says: seconds since 1970 on the recorder's clock, read as UTC. Not enumerable. */
  readonly startTime?: number;
  readonly channels: readonly Channel[];
  readonly warnings: readonly Warning[];
  /** Samples at the channel's own rate, voltages in µV, NaN in gaps. */
  read(channelIndex: number, range?: TimeRange): Promise<Float64Array>;
  /** As `read`, by sample index. Returns fewer than `count` only at the channel's end. */
  readSamples(channelIndex: number, first: number, count: number): Promise<Float64Array>;
  /** @internal May write into `room`, which holds at least `count` values. */
  readSamples(channelIndex: number, first: number, count: number, room: Float64Array): Promise<Float64Array>;
  annotations(): Promise<Annotation[]>;
  close(): Promise<void>;
}
