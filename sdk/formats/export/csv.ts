// Samples and annotations as CSV.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { csvHeader, csvRows } from "../tables/csv.js";
import type { Field } from "../tables/table.js";
import type { Recording } from "../types.js";
import { MICROVOLTS } from "../units.js";
import { BLOCK_VALUES, type Excerpt, type ExportOptions, excerptsOf } from "./selection.js";

const headingOf = ({ name, unit }: Excerpt): string => (unit ? `${name} (${unit === MICROVOLTS ? "uV" : unit})` : name);

/** Rows follow the first EEG channel, or else the fastest of all. */
function leadingChannel(excerpts: readonly Excerpt[]): Excerpt {
  const fastest = excerpts.reduce((best, excerpt) => (excerpt.sampleRate > best.sampleRate ? excerpt : best));
  return excerpts.find(({ kind }) => kind === "eeg") ?? fastest;
}

/** The value of a trend that stands at each of `times`. */
async function heldAt(recording: Recording, { name, sampleRate }: Excerpt, times: Float64Array): Promise<Float64Array> {
  const places = times.map((time) => Math.floor(time * sampleRate + 1e-6));
  const index = recording.channels.findIndex((channel) => channel.name === name);
  const values = await recording.readSamples(index, places[0], places[places.length - 1] - places[0] + 1);
  return places.map((place) => values[place - places[0]] ?? NaN);
}

/** A row a sample, with every digit. A table has one rate: trends repeat, and waves of other rates cannot be in it. */
export async function* samplesAsCsv(
  recording: Recording,
  options: ExportOptions,
  warn: (warning: Warning) => void,
): AsyncGenerator<Uint8Array> {
  const chosen = excerptsOf(recording, options);
  const { sampleRate, first } = leadingChannel(chosen);
  const columns = chosen.filter((excerpt) => excerpt.sampleRate === sampleRate || excerpt.kind === "trend");
  if (columns.length < chosen.length) {
    const others = chosen.filter((excerpt) => !columns.includes(excerpt)).map(({ name }) => name);
    const problem = `The rows are at ${sampleRate} Hz, which is not the rate of ${others.join(", ")}`;
    const advice = "Export each rate apart with --channels, or write EDF.";
    if (options.channels) throw new EegDepthError("unsupported", `${recording.name}: ${problem}. ${advice}`);
    warn({ code: "channels-left-out", message: `${problem}. Those are left out. ${advice}` });
  }
  const rows = Math.max(...columns.map((excerpt) => (excerpt.sampleRate === sampleRate ? excerpt.sampleCount : 0)));
  const perBlock = Math.ceil(BLOCK_VALUES / (columns.length + 1));
  yield csvHeader(["time_s", ...columns.map(headingOf)]);
  for (let row = 0; row < rows; row += perBlock) {
    const times = Float64Array.from(
      { length: Math.min(perBlock, rows - row) },
      (_, i) => (first + row + i) / sampleRate,
    );
    const fields: Field[] = [{ name: "time_s", values: times, exact: true }];
    for (const excerpt of columns) {
      const values =
        excerpt.sampleRate === sampleRate ? excerpt.read(row, times.length) : heldAt(recording, excerpt, times);
      fields.push({ name: excerpt.name, values: await values, exact: true });
    }
    yield csvRows(fields);
  }
}
