import { log10 } from "../../bindings/math.js";
import { EegDepthError } from "../errors/error.js";
import { selectChannels } from "../formats/montage.js";
import { type TableFormat, tableEncoder } from "../formats/tables/encoders.js";
import type { Field } from "../formats/tables/table.js";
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

/** The multitaper spectrograms of a recording's EEG as the bytes of one table: a row a window, a column a frequency. */
export async function* spectrogramTable(
  recording: Recording,
  options: SpectrogramTableOptions,
): AsyncGenerator<Uint8Array> {
  const { channels, decibels, format, ...design } = options;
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

  const encoder = await tableEncoder(format, fieldsOf("", "", jobs[0].multitaper.spectra([], 0, 0)));
  yield encoder.start();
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
      yield encoder.rows(fieldsOf(recording.name, name, multitaper.spectra(samples, first, count), decibels));
    }
  }
  yield encoder.flush();
  yield encoder.end(encoder.groups());
}
