import { log10 } from "../../bindings/math.js";
import { EegDepthError } from "../errors/error.js";
import { selectChannels } from "../formats/montage.js";
import { type TableFormat, tableEncoder } from "../formats/tables/encoders.js";
import type { Field, TableEncoder } from "../formats/tables/table.js";
import type { Recording } from "../formats/types.js";
import { Multitaper, type MultitaperOptions, type Spectrogram } from "../signal/spectral/multitaper.js";

export interface SpectrogramTableOptions extends Omit<MultitaperOptions, "sampleRate"> {
  channels?: readonly (string | number)[];
  /** Write 10·log₁₀ of the density in µV²/Hz. */
  decibels?: boolean;
  format: TableFormat;
}

const VALUES_A_BLOCK = 1 << 17;

const columnNames = (frequencies: Float64Array): string[] =>
  Array.from(frequencies, (hertz) => `hz_${Number(hertz.toFixed(5))}`);

function fieldsOf(recording: string, channel: string, spectra: Spectrogram, decibels = false): Field[] {
  const { time, frequencies } = spectra;
  const power = decibels ? spectra.power.map((density) => 10 * log10(density)) : spectra.power;
  return [
    { name: "recording", values: recording },
    { name: "channel", values: channel },
    { name: "time_s", values: time, exact: true },
    ...columnNames(frequencies).map((name, k) => ({
      name,
      values: time.map((_, row) => power[row * frequencies.length + k]),
    })),
  ];
}

function jobsOf(recording: Recording, { channels, decibels, format, ...design }: SpectrogramTableOptions) {
  const jobs = selectChannels(recording, channels).map((index) => {
    const { name, sampleRate, sampleCount } = recording.channels[index];
    const multitaper = new Multitaper({ ...design, sampleRate });
    return { index, name, sampleRate, multitaper, rows: multitaper.rowsIn(sampleCount) };
  });
  if (new Set(jobs.map(({ multitaper }) => columnNames(multitaper.frequencies).join())).size > 1) {
    const rates = jobs.map(({ name, sampleRate }) => `${name} (${sampleRate} Hz)`).join(", ");
    const advice = "Export them one by one with --channels, or lower --max-frequency.";
    throw new EegDepthError("unsupported", `${recording.name}: ${rates} do not share their frequencies. ${advice}`);
  }
  if (jobs.every(({ rows }) => rows === 0)) {
    throw new EegDepthError(
      "insufficient-data",
      `${recording.name} lasts ${recording.duration} s, less than a window.`,
    );
  }
  return jobs;
}

/** The multitaper spectrograms of recordings' EEG as the bytes of one table: a row a window, a column a frequency. */
export class SpectrogramTable {
  private readonly options: SpectrogramTableOptions;
  private started?: { encoder: TableEncoder; header: string; by: string };

  constructor(options: SpectrogramTableOptions) {
    this.options = options;
  }

  /** The first recording's begin with the header. */
  async *rowsOf(recording: Recording, called: string): AsyncGenerator<Uint8Array> {
    const jobs = jobsOf(recording, this.options);
    const header = columnNames(jobs[0].multitaper.frequencies).join();
    if (!this.started) {
      const encoder = await tableEncoder(this.options.format, fieldsOf("", "", jobs[0].multitaper.spectra([], 0, 0)));
      this.started = { encoder, header, by: recording.name };
      yield encoder.start();
    }
    const { encoder, by } = this.started;
    if (header !== this.started.header) {
      const advice = "Name a folder with --out, for a table each.";
      throw new EegDepthError("unsupported", `${recording.name} has other frequencies than ${by}. ${advice}`);
    }
    for (const { index, name, multitaper, rows } of jobs) {
      const block = Math.ceil(VALUES_A_BLOCK / Math.max(multitaper.length, multitaper.startOf(1)));
      for (let first = 0; first < rows; first += block) {
        const count = Math.min(block, rows - first);
        const start = multitaper.startOf(first);
        const samples = await recording.readSamples(
          index,
          start,
          multitaper.startOf(first + count - 1) + multitaper.length - start,
        );
        yield encoder.rows(fieldsOf(called, name, multitaper.spectra(samples, first, count), this.options.decibels));
      }
    }
  }

  /** The rows, and after them the table's end. Nothing, if there were none. */
  async *ended(rows: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    yield* rows;
    if (!this.started) return;
    const { encoder } = this.started;
    yield encoder.flush();
    yield encoder.end(encoder.groups());
  }
}
