import type { ScoreEvent } from "../engine/signal.js";
import type { Warning } from "../errors/error.js";

export type { Column } from "../engine/measure.js";
export type { ScoreEvent };

/** What to score and how. Plain data, so that it can travel to a worker and into a manifest. */
export interface ScoreSettings {
  /** Measures or single columns by name; `default` and `all` stand for those sets. */
  measures?: readonly string[];
  /** Turns off conditioning and the setting aside of artefacts. */
  raw?: boolean;
  /** Whole seconds between rows. */
  step?: number;
  /** A paper's own preprocessing, windows and parameters. Other settings stand over it. */
  preset?: string;
  /** Windows, bands and thresholds, keyed `measure.parameter`: `{ "bsr.threshold": 10 }`. */
  set?: Readonly<Record<string, unknown>>;
  /** Fitted models, as parsed from their JSON files. */
  models?: readonly object[];
  /** URLs of modules whose default export is a measure, or a list of them. These are scored too. */
  plugins?: readonly string[];
}

/** Finished rows. A value that cannot be had is NaN. */
export interface Scores {
  /** The second at which each row's windows end. */
  time: Float64Array;
  columns: Record<string, Float64Array>;
  /** The events that ended within these rows. */
  events: ScoreEvent[];
  warnings: Warning[];
}
