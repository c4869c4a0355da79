import type { Scores as Rows } from "../engine/engine.js";
import type { MeasureName, OrOther, ParameterName, PlainColumns, PresetName } from "./names.js";

export type { Column, ScoreEvent } from "../engine/signal.js";

/** Finished rows. A value that cannot be had is NaN. */
export interface Scores<Columns = PlainColumns> extends Omit<Rows, "columns"> {
  columns: Columns;
}

/** What to score and how. Plain data, so that it can travel to a worker and into a manifest. */
export interface ScoreSettings {
  /** Measures or single columns by name; `default` and `all` stand for those sets. */
  measures?: readonly OrOther<MeasureName>[];
  /** Turns off conditioning and the setting aside of artefacts. */
  raw?: boolean;
  /** Whole seconds between rows. */
  step?: number;
  /** Only the rows after this time, in seconds. The signal before it is still followed, so they equal a whole run's. */
  start?: number;
  /** Only the rows up to this time. */
  end?: number;
  /** A paper's own preprocessing, windows and parameters. Other settings stand over it. */
  preset?: OrOther<PresetName>;
  /** Windows, bands and thresholds, keyed `measure.parameter`: `{ "bsr.threshold": 10 }`. */
  set?: Readonly<Partial<Record<OrOther<ParameterName>, unknown>>>;
  /** Fitted models, as parsed from their JSON files. */
  models?: readonly object[];
  /** URLs of modules whose default export is a measure, or a list of them. These are scored too. */
  plugins?: readonly string[];
}
