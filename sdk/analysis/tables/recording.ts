// A recording's trends and annotations as tables.
import { splitUnit } from "../../formats/text/names.js";
import type { Recording } from "../../formats/types.js";
import { tableOf } from "./arrays.js";
import type { Reading, Table } from "./table.js";

export const RECORDING_FILE = /\.(spa|vital|r[24]a|[va]hdr|hea|mat|set|(edf|bdf|rec)(\.gz)?)$/i;

/** As in a table of scores, the row at t has the latest reading before t. */
async function trendTable(recording: Recording, keep: Reading["keep"]): Promise<Table[]> {
  const trends = [...recording.channels.entries()].filter(([, { kind }]) => kind === "trend");
  if (trends.length === 0) return [];
  const unread = trends
    .map(([, { name }]) => ({ name, ...splitUnit(name), numeric: true, isClock: false }))
    .filter((heading) => keep?.(heading) === false);
  const wanted = trends.filter(([, { name }]) => !unread.some((heading) => heading.name === name));
  const length = wanted.length > 0 ? Math.ceil(recording.duration) : 0;
  const time = Float64Array.from({ length }, (_, row) => row + 1);
  const columns: [string, Float64Array][] = [["time_s", time]];
  for (const [index, { name, sampleRate }] of wanted) {
    const samples = await recording.read(index);
    columns.push([name, time.map((second) => samples[Math.ceil(second * sampleRate - 1e-6) - 1] ?? NaN)]);
  }
  return [{ ...tableOf(recording.name, Object.fromEntries(columns), length > 0 ? recording.warnings : []), unread }];
}

async function annotationTable(recording: Recording): Promise<Table[]> {
  const all = await recording.annotations();
  const columns = {
    start_s: all.map(({ onset }) => onset),
    duration_s: all.map(({ duration }) => duration),
    label: all.map(({ text }) => text),
  };
  return all.length > 0 ? [tableOf(recording.name, columns)] : [];
}

/** One that has neither gives a table without columns, which still tells its start and length. Closes the recording. */
export async function tablesOfRecording(recording: Recording, keep?: Reading["keep"]): Promise<Table[]> {
  try {
    const { name, duration, startTime } = recording;
    const tables = [...(await trendTable(recording, keep)), ...(await annotationTable(recording))];
    const told = tables.length > 0 ? tables : [tableOf(name, {})];
    return told.map((table) => ({ ...table, recording: { name, duration, startTime } }));
  } finally {
    await recording.close();
  }
}
