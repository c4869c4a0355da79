// Gathers a channel's rows, as they go by, into a timeline of bounded size.
import type { Annotation } from "../formats/types.js";
import type { ScoreEvent, Scores } from "../scoring/types.js";
import { type Grid, isArtefact, type Lane, levelOf, placeOf, type Series, type Timeline } from "./timeline.js";

export interface ChartColumn extends Partial<Omit<Series, "values">> {
  name: string;
  labels?: readonly string[];
}

/** What is known of a channel before its first row. */
export interface TimelinePlan extends Pick<Timeline, "channel" | "start" | "end" | "step" | "cutoffs"> {
  columns: readonly ChartColumn[];
  annotations: Annotation[];
}

/** How many values of each series, spectra, and stretches of each lane to keep at most. */
export interface Detail {
  values: number;
  spectra: number;
  stretches: number;
}

const SPECTRUM_COLUMN = /^spectrum_(\d+(?:\.\d+)?)$/;

/** Whether a column is drawn as a line. The others become the spectral array and the lanes. */
export const isSeries = ({ name, labels }: ChartColumn): boolean => !labels && !SPECTRUM_COLUMN.test(name);

/** Means of a column over equal intervals. Rows come in order, so only the open interval is held. */
class Means {
  private readonly store: (place: number, mean: number) => void;
  private place = 0;
  private sum = 0;
  private count = 0;

  constructor(store: Means["store"]) {
    this.store = store;
  }

  add(places: Int32Array, values: Float64Array): void {
    for (let row = 0; row < values.length; row++) {
      if (places[row] !== this.place) {
        this.flush();
        this.place = places[row];
      }
      if (!Number.isFinite(values[row])) continue;
      this.sum += values[row];
      this.count++;
    }
  }

  flush(): void {
    if (this.count > 0) this.store(this.place, this.sum / this.count);
    this.sum = 0;
    this.count = 0;
  }
}

function laneOf(kind: string, events: ScoreEvent[], closeEnough: number): Lane {
  const stretches: Lane["stretches"] = [];
  for (const { onset, duration } of events.sort((a, b) => a.onset - b.onset)) {
    const last = stretches.at(-1);
    const apart = last ? onset - (last.onset + last.duration) : Infinity;
    if (!last || apart > closeEnough) {
      stretches.push({ onset, duration });
      continue;
    }
    last.duration = Math.max(last.duration, onset + duration - last.onset);
    if (apart > 0) last.between = (last.between ?? 0) + apart;
  }
  const seconds = events.reduce((sum, { duration }) => sum + duration, 0);
  return { kind, count: events.length, seconds, stretches };
}

export class TimelineBuilder {
  /** All so far, none joined. */
  readonly events: ScoreEvent[] = [];
  private readonly plan: TimelinePlan;
  private readonly detail: Detail;
  private readonly timeline: Timeline;
  private readonly seriesMeans = new Map<string, Means>();
  private readonly spectrumMeans = new Map<string, Means>();

  constructor(plan: TimelinePlan, detail: Detail) {
    const { columns, ...known } = plan;
    this.plan = plan;
    this.detail = detail;
    const [interval, length] = this.gridOf(detail.values);
    const series = columns.filter(isSeries).map(({ name, unit = "", description = "", window, isAdded }) => {
      const values = new Float32Array(length).fill(NaN);
      const store = (place: number, mean: number): void => {
        values[place] = mean;
      };
      this.seriesMeans.set(name, new Means(store));
      return { name, unit, description, window, isAdded, values };
    });
    this.timeline = { ...known, interval, series, lanes: [], warningCodes: [] };
  }

  add({ time, columns, events, warnings }: Scores): void {
    for (const event of events) this.events.push(event);
    this.timeline.warningCodes.push(...warnings.map(({ code }) => code));
    if (!this.timeline.spectra) this.startSpectra(Object.keys(columns));
    const feed = (means: Map<string, Means>, grid: Grid): void => {
      const places = Int32Array.from(time, (second) => placeOf(second, grid));
      for (const [name, mean] of means) if (columns[name]) mean.add(places, columns[name]);
    };
    feed(this.seriesMeans, this.timeline);
    if (this.timeline.spectra) feed(this.spectrumMeans, this.timeline.spectra);
  }

  finish(): Timeline {
    for (const means of [...this.seriesMeans.values(), ...this.spectrumMeans.values()]) means.flush();
    const { stretches } = this.detail;
    const lanes = [...new Set(this.events.map(({ kind }) => kind))].sort().map((kind) => {
      const events = this.events.filter((event) => event.kind === kind);
      const closeEnough = events.length > stretches ? (this.plan.end - this.plan.start) / stretches : 0;
      return laneOf(kind, events, closeEnough);
    });
    return { ...this.timeline, lanes: lanes.sort((a, b) => Number(isArtefact(a.kind)) - Number(isArtefact(b.kind))) };
  }

  /** The shortest interval that divides the rows into at most `most` groups, and the number of groups. */
  private gridOf(most: number): [interval: number, length: number] {
    const { start, end, step } = this.plan;
    const duration = end - start;
    const interval = step * Math.max(1, Math.ceil(duration / step / most));
    return [interval, Math.ceil(duration / interval)];
  }

  private startSpectra(names: string[]): void {
    const bins = names.filter((name) => SPECTRUM_COLUMN.test(name));
    if (bins.length < 2) return;
    const [interval, length] = this.gridOf(this.detail.spectra);
    const levels = new Uint8Array(length * bins.length);
    for (const [bin, name] of bins.entries()) {
      const store = (place: number, density: number): void => {
        levels[place * bins.length + bin] = levelOf(density);
      };
      this.spectrumMeans.set(name, new Means(store));
    }
    const frequencies = bins.map((name) => Number(SPECTRUM_COLUMN.exec(name)?.[1]));
    this.timeline.spectra = { start: this.plan.start, interval, frequencies, levels };
  }
}
