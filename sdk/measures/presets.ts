import type { Series } from "./series.js";
import type { Signal } from "./signal.js";

/** A paper's own preprocessing, windows and parameters. The user's settings stand over them. */
export interface Preset {
  readonly description: string;
  readonly measures: readonly string[];
  readonly raw?: boolean;
  readonly step?: number;
  readonly set?: Readonly<Record<string, unknown>>;
  /** The samples that measures see instead, with zeros before the start and in seconds that are not clean. */
  prepare?(signal: Signal): Series;
}

export const PRESETS: Readonly<Record<string, Preset>> = {};
