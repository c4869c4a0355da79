import { checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { partOf } from "../signal/precision.js";
import { Engine } from "./engine.js";
import { joinScores } from "./join.js";
import { Plan } from "./plan.js";
import type { ScoreSettings, Scores } from "./types.js";

export interface ScoreOptions extends Omit<ScoreSettings, "plugins"> {
  /** In Hz, whole or not. */
  sampleRate: number;
  /** The least and the greatest value that the amplifier can give, in µV, which helps to recognise clipping. */
  range?: readonly [number, number];
}

export interface Scorer {
  /** Takes the next samples, in µV with NaN for missing ones, and returns the rows that they complete. */
  push(chunk: Samples): Scores;
  /** Returns the last rows, and the events that were still open. */
  end(): Scores;
}

/** A long chunk is taken in pieces, so that no second copy of it is made. */
const PIECE_SAMPLES = 1 << 17;

/** Scores one channel as its samples arrive. The rows are the same to the bit, however the samples are cut up. */
export function createScorer(options: ScoreOptions): Scorer {
  checkOptions(options, ["sampleRate", "measures", "raw", "step", "preset", "set", "models", "range"]);
  const { sampleRate, range } = options;
  if (range !== undefined && !(range?.length === 2 && range[0] < range[1])) {
    throw invalid("range", "two rising numbers", range);
  }
  const engine = Engine.forSamples(new Plan(options), checkPositive("sampleRate", sampleRate), range);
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

/** Scores one channel, in µV with NaN for missing samples: a row for each whole second. */
export function score(samples: Samples, options: ScoreOptions): Scores {
  const scorer = createScorer(options);
  return joinScores([scorer.push(samples), scorer.end()]);
}
