import { withScratch } from "../../bindings/memory.js";
import type { Warning } from "../errors/error.js";
import { Series } from "./series.js";
import type { ScoreEvent, Step } from "./signal.js";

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
  private readonly stages = new Map<string, { series: Series; step: Step }>();
  private readonly finishers: (() => void)[] = [];
  private readonly events: Dated<ScoreEvent>[] = [];
  private readonly warnings: Dated<Warning>[] = [];
  private readonly warned = new Set<string>();

  derive(key: string, width: number, setUp: () => Step, fill?: number): Series {
    let stage = this.stages.get(key);
    if (!stage) {
      stage = { step: setUp(), series: new Series(width, fill) };
      this.stages.set(key, stage);
    }
    return stage.series;
  }

  /** Computes the next `count` seconds. */
  run(count: number): void {
    for (const { series, step } of this.stages.values()) {
      series.advance(count);
      withScratch(() => step(series, count));
    }
    this.elapsed += count;
  }

  atEnd(finish: () => void): void {
    this.finishers.push(finish);
  }

  finish(): void {
    for (const finish of this.finishers) finish();
  }

  emit(row: number, event: ScoreEvent): void {
    this.events.push({ second: this.elapsed + row, item: event });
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
