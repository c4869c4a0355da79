import { partOf } from "../../bindings/samples.js";
import { Engine } from "../engine/engine.js";
import { checkNumber, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import type { Channel } from "../formats/types.js";
import { joinScores } from "./join.js";
import type { ColumnsOf, Listing, MeasureName, PlainColumns } from "./names.js";
import { Plan } from "./plan.js";
import { withJsonLists } from "./results/json.js";
import type { ScoreSettings, Scores } from "./types.js";

export interface ScoreOptions extends Omit<ScoreSettings, "plugins"> {
  /** In Hz, whole or not. */
  sampleRate: number;
  /** The least and the greatest value that the amplifier can give, in µV, which helps to recognise clipping. */
  range?: readonly [number, number];
  /** The filters that the samples have been through, in Hz, as a recording's channel states them. */
  filters?: Channel["filters"];
  /** The time of the first sample in seconds, from which rows and events are counted. Default 0. */
  startTime?: number;
}

export interface Scorer<Columns = PlainColumns> {
  /** Takes the next samples, in µV with NaN for missing ones, and returns the rows that they complete. */
  push(chunk: Samples): Scores<Columns>;
  /** Returns the last rows, and the events that were still open. */
  end(): Scores<Columns>;
}

/** A long chunk is taken in pieces, so that no second copy of it is made. */
const PIECE_SAMPLES = 1 << 17;

function plainScorer(options: ScoreOptions): Scorer {
  checkOptions(options, [
    "sampleRate",
    "measures",
    "raw",
    "step",
    "preset",
    "set",
    "models",
    "range",
    "filters",
    "start",
    "end",
    "startTime",
  ]);
  const { sampleRate, range, filters } = options;
  if (range !== undefined && !(range?.length === 2 && range[0] < range[1])) {
    throw invalid("range", "two rising numbers", range);
  }
  if (filters !== undefined) checkOptions(filters, ["highpass", "lowpass", "notch"]);
  for (const [name, hertz] of Object.entries(filters ?? {})) checkNumber(`filters.${name}`, hertz ?? 0, 0);
  const engine = Engine.forSamples(new Plan(options), checkPositive("sampleRate", sampleRate), { range, filters });
  let ended = false;
  const checkOpen = (): void => {
    if (ended) throw new EegDepthError("invalid-argument", "This scorer has ended. Create another for more samples.");
  };
  return {
    push(chunk) {
      checkOpen();
      checkSamples("samples", chunk);
      const parts: Scores[] = [];
      for (let start = 0; start === 0 || start < chunk.length; start += PIECE_SAMPLES) {
        engine.feed.push(partOf(chunk, start, start + PIECE_SAMPLES));
        parts.push(engine.rowsUntil(engine.feed.wholeSeconds(false), false));
      }
      return joinScores(parts);
    },
    end() {
      checkOpen();
      ended = true;
      return engine.rowsUntil(engine.feed.wholeSeconds(true), true);
    },
  };
}

/** Scores one channel as its samples arrive. The rows are the same to the bit, however the samples are cut up. */
export function createScorer<Name extends MeasureName = never>(
  options: ScoreOptions & Listing<Name>,
): Scorer<ColumnsOf<Name>>;
export function createScorer(options: ScoreOptions): Scorer;
export function createScorer(options: ScoreOptions): Scorer {
  const { push, end } = plainScorer(options);
  return { push: (chunk) => withJsonLists(push(chunk)), end: () => withJsonLists(end()) };
}

/** Scores one channel, in µV with NaN for missing samples: a row for each whole second. */
export function score<Name extends MeasureName = never>(
  samples: Samples,
  options: ScoreOptions & Listing<Name>,
): Scores<ColumnsOf<Name>>;
export function score(samples: Samples, options: ScoreOptions): Scores;
export function score(samples: Samples, options: ScoreOptions): Scores {
  const scorer = plainScorer(options);
  return withJsonLists(joinScores([scorer.push(samples), scorer.end()]));
}
