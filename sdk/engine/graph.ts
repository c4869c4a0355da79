import { withScratch } from "../../bindings/rows.js";
import type { Warning } from "../errors/error.js";
import { Series } from "./series.js";
import type { ScoreEvent, Step } from "./signal.js";

/** Which rows are asked for, in the user's time: those at multiples of `step`, after `start` and up to `end`. */
export interface Timing {
  readonly step: number;
  readonly start: number;
  readonly end: number;
  /** The time of the first sample. */
  readonly startTime: number;
}

interface Dated<Item> {
  /** When it became known. Sorting by this makes the order the same for any blocks. */
  second: number;
  item: Item;
}

const takeInOrder = <Item>(list: Dated<Item>[]): Item[] =>
  list
    .splice(0)
    .sort((a, b) => a.second - b.second)
    .map(({ item }) => item);

/** The stages of one scorer, in an order in which each comes after those it reads, and what they report. */
export class Graph {
  elapsed = 0;
  /** The first row of the block that is asked for. It may lie beyond the block. */
  firstRow: number;
  readonly timing: Timing;
  private readonly stages = new Map<string, { series: Series; step: Step }>();
  private readonly allSeries: Series[] = [];
  private readonly finishers: (() => void)[] = [];
  private readonly events: Dated<ScoreEvent>[] = [];
  private readonly warnings: Dated<Warning>[] = [];
  private readonly warned = new Set<string>();

  constructor(timing: Timing) {
    const { step, start, startTime } = timing;
    this.timing = timing;
    const earliest = Math.max(0, Math.floor(start - startTime));
    const late = (Math.floor(startTime) + earliest + 1) % step;
    this.firstRow = earliest + ((step - late) % step);
  }

  series(width: number, before?: number, stepped = false): Series {
    const series = new Series(width, stepped, before);
    this.allSeries.push(series);
    return series;
  }

  derive(key: string, width: number, setUp: () => Step, before?: number, stepped = false): Series {
    let stage = this.stages.get(key);
    if (!stage) {
      stage = { step: setUp(), series: this.series(width, before, stepped) };
      this.stages.set(key, stage);
    }
    return stage.series;
  }

  /** Computes the seconds up to `until`, at most `block` at a time, and calls `collect` while each block is there. */
  run(until: number, block: number, collect: () => void): void {
    if (this.elapsed >= until) return;
    withScratch(() => {
      for (const series of this.allSeries) series.enter(Math.min(block, until - this.elapsed));
      while (this.elapsed < until) this.runBlock(Math.min(block, until - this.elapsed), collect);
      for (const series of this.allSeries) series.leave();
    });
  }

  private runBlock(count: number, collect: () => void): void {
    for (const series of this.allSeries) series.advance(count);
    for (const { series, step } of this.stages.values()) {
      if (!series.stepped || this.firstRow < count) withScratch(() => step(series, count));
    }
    collect();
    const { step } = this.timing;
    this.firstRow += step * Math.max(0, Math.ceil((count - this.firstRow) / step)) - count;
    this.elapsed += count;
  }

  atEnd(finish: () => void): void {
    this.finishers.push(finish);
  }

  finish(): void {
    for (const finish of this.finishers) finish();
  }

  /** Keeps the part of the event that lies after the start. */
  emit(row: number, { onset, duration, kind }: ScoreEvent): void {
    const { start, startTime } = this.timing;
    const cut = Math.max(0, start - startTime - onset);
    if (cut >= duration) return;
    const item = { onset: startTime + onset + cut, duration: duration - cut, kind };
    this.events.push({ second: this.elapsed + row, item });
  }

  warn(code: string, message: string, row = -1): void {
    if (this.warned.has(code)) return;
    this.warned.add(code);
    this.warnings.push({ second: this.elapsed + row, item: { code, message } });
  }

  /** What was reported since the last call. */
  takeReports(): { events: ScoreEvent[]; warnings: Warning[] } {
    return { events: takeInOrder(this.events), warnings: takeInOrder(this.warnings) };
  }
}
