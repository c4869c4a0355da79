// All that the engine is told about a run.
import type { Channel } from "../formats/types.js";
import type { Feed } from "./feed.js";
import type { Timing } from "./graph.js";
import type { Inputs } from "./inputs.js";
import type { Schema, Values } from "./parameters.js";
import type { Series } from "./series.js";
import type { Column, Measure, PreparedSignal, Stages } from "./signal.js";

/** A column, and where in its measure's series it lies. */
export interface PlannedColumn extends Column {
  readonly measure: Measure;
  readonly index: number;
}

/** A channel as it arrives. */
export interface Source {
  readonly channel: Channel;
  /** Its own samples, for the seconds of the current block. */
  readonly feed: Feed;
  /** At 128 Hz, with zeros in gaps. */
  readonly samples: Series;
  /** LIVE, GAP or CONSTANT. */
  readonly state: Series;
  /** The recording's channels, if this is the one whose warnings are reported. */
  readonly inputs?: Inputs;
}

export interface EnginePlan extends Timing {
  readonly raw: boolean;
  /** What the rows hold, in order. */
  readonly columns: readonly PlannedColumn[];
  /** The measure itself, or the model that stands in its place. */
  resolve(measure: Measure): Measure;
  parameters<S extends Schema>(measure: Measure<S>): Values<S>;
  column(name: string): PlannedColumn;
  /** Sets up what lies between a channel's samples and the measures, and adds it to `stages`. */
  prepare(stages: Stages, source: Source): PreparedSignal;
}
