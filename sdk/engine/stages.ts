import type { Graph } from "./graph.js";
import type { Series } from "./series.js";
import type { ScoreEvent, Stages, Step } from "./signal.js";

/**
 * One channel's share of a graph. It is a class so that all signals have one shape: with getters of their own, V8 would
 * compile every stage again for each recording.
 */
export class ChannelStages implements Stages {
  readonly raw: boolean;
  readonly step: number = 1;
  /** Its stages compute only the rows that are asked for. */
  private readonly stepped: boolean = false;
  private readonly graph: Graph;
  private readonly id: string;
  private readonly reports: boolean;

  constructor(graph: Graph, id: string, raw: boolean, reports: boolean) {
    this.graph = graph;
    this.id = id;
    this.raw = raw;
    this.reports = reports;
  }

  get elapsed(): number {
    return this.graph.elapsed;
  }

  get firstRow(): number {
    return this.stepped ? this.graph.firstRow : 0;
  }

  derive(key: string, width: number, setUp: () => Step, before?: number): Series {
    return this.graph.derive(`${this.id}: ${key}`, width, setUp, before, this.stepped);
  }

  series(width: number, before?: number): Series {
    return this.graph.series(width, before);
  }

  timeOf(row: number): number {
    return this.graph.timing.startTime + this.graph.elapsed + row;
  }

  emit(row: number, event: ScoreEvent): void {
    if (this.reports) this.graph.emit(row, event);
  }

  warn(code: string, message: string, row?: number): void {
    if (this.reports) this.graph.warn(code, message, row);
  }

  atEnd(finish: () => void): void {
    this.graph.atEnd(finish);
  }
}
