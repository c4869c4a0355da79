import type { Samples } from "../errors/checks.js";
import type { ColumnsOf, Listing, MeasureName } from "./names.js";
import { createScorer, type ScoreOptions } from "./scorer.js";
import type { Scores } from "./types.js";

/**
 * `createScorer` as a stream: chunks of samples in, finished rows out. A chunk that finishes nothing gives nothing.
 * Closing the stream gives the last rows and the events that were still open.
 *
 * @example
 * for await (const { time, columns } of amplifier.pipeThrough(createScoreStream({ sampleRate: 250 }))) draw(time, columns);
 */
export function createScoreStream<Name extends MeasureName = never>(
  options: ScoreOptions & Listing<Name>,
): TransformStream<Samples, Scores<ColumnsOf<Name>>>;
export function createScoreStream(options: ScoreOptions): TransformStream<Samples, Scores>;
export function createScoreStream(options: ScoreOptions): TransformStream<Samples, Scores> {
  const scorer = createScorer(options);
  const pass = (scores: Scores, output: TransformStreamDefaultController<Scores>): void => {
    if (scores.time.length + scores.events.length + scores.warnings.length > 0) output.enqueue(scores);
  };
  return new TransformStream({
    transform: (chunk, output) => pass(scorer.push(chunk), output),
    flush: (output) => pass(scorer.end(), output),
  });
}
