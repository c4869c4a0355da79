// The recordings behind docs/validation.md, scored once, and the small statistics that its tables share.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openRecording } from "../../sdk/formats/open-node.js";
import { score } from "../../sdk/scoring/scorer.js";

export type Columns = Record<string, Float64Array>;

export interface Case {
  samples: Float64Array;
  sampleRate: number;
  /** For each row, the monitor's reading LAG seconds later. */
  bis: Float64Array;
  columns: Columns;
}

/** The monitor smooths its index over about this many seconds. */
const LAG = 15;

export async function readCase(path: string): Promise<Case> {
  const recording = await openRecording(path);
  const [{ sampleRate }, monitor] = recording.channels;
  const samples = await recording.read(0);
  const readings = monitor ? await recording.read(1) : [];
  await recording.close();
  const { time, columns } = score(samples, { sampleRate, measures: ["all"] });
  const bis = time.map((second) => readings[Math.floor((second + LAG) * monitor?.sampleRate)] ?? Number.NaN);
  return { samples, sampleRate, bis, columns };
}

export function readSurgeries(folder: string): Promise<Case[]> {
  const names = readdirSync(folder).filter((name) => name.endsWith(".edf"));
  return Promise.all(names.sort().map((name) => readCase(join(folder, name))));
}

export type Choice = (one: Case, row: number) => boolean;

export const withBis =
  (low: number, high: number): Choice =>
  ({ bis }, row) =>
    bis[row] >= low && bis[row] < high;

/** The values of a column in the chosen rows of all cases, NaN included. */
export function pooled(cases: readonly Case[], name: string, chosen: Choice = () => true): Float64Array {
  const valuesOf = (one: Case): number[] => [...(name === "bis" ? one.bis : one.columns[name])];
  return Float64Array.from(cases.flatMap((one) => valuesOf(one).filter((_, row) => chosen(one, row))));
}

/** Both series without the rows in which either is NaN. */
export function complete(x: Float64Array, y: Float64Array): [Float64Array, Float64Array] {
  const isWhole = (_: number, row: number): boolean => Number.isFinite(x[row] + y[row]);
  return [x.filter(isWhole), y.filter(isWhole)];
}

export function mean(values: Float64Array): number {
  const known = values.filter(Number.isFinite);
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}

/** One channel of a recording, less a second if that is named. */
export async function readPair(path: string, first: string, second?: string) {
  const recording = await openRecording(path);
  const indexOf = (name: string): number => recording.channels.findIndex(({ label }) => label.includes(name));
  const samples = await recording.read(indexOf(first));
  const other = second ? await recording.read(indexOf(second)) : [];
  await recording.close();
  const { sampleRate } = recording.channels[indexOf(first)];
  return { samples: samples.map((value, i) => value - (other[i] ?? 0)), sampleRate };
}
