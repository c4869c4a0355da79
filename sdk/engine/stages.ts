import type { Graph } from "./graph.js";
import type { Series } from "./series.js";
import type { ScoreEvent, Stages, Step } from "./signal.js";

/**
 * One channel's share of a graph. It is a class so that all signals have one shape: with getters of their own, V8 would
 * compile every stage again for each recording. Its own state is private, so that one signal's series can be assigned
 * to another.
 */
export class ChannelStages implements Stages {
  readonly raw: boolean;
  readonly #graph: Graph;
  readonly #id: string;
  readonly #reports: boolean;
  /** Its stages compute only the rows that are asked for. */
  readonly #stepped: boolean;

  constructor(graph: Graph, id: string, role: { raw: boolean; reports: boolean; stepped: boolean }) {
    this.raw = role.raw;
    this.#graph = graph;
    this.#id = id;
    this.#reports = role.reports;
    this.#stepped = role.stepped;
  }

  get step(): number {
    return this.#stepped ? this.#graph.timing.step : 1;
  }

  get elapsed(): number {
    return this.#graph.elapsed;
  }

  get firstRow(): number {
    return this.#stepped ? this.#graph.firstRow : 0;
  }

  derive(key: string, width: number, setUp: () => Step, before?: number): Series {
    return this.#graph.derive(`${this.#id}: ${key}`, width, setUp, before, this.#stepped);
  }

  series(width: number, before?: number): Series {
    return this.#graph.series(width, before);
  }

  timeOf(row: number): number {
    return this.#graph.timing.startTime + this.#graph.elapsed + row;
  }

  emit(row: number, event: ScoreEvent): void {
    if (this.#reports) this.#graph.emit(row, event);
  }

  warn(code: string, message: string, row?: number): void {
    if (this.#reports) this.#graph.warn(code, message, row);
  }

  atEnd(finish: () => void): void {
    this.#graph.atEnd(finish);
  }
}
