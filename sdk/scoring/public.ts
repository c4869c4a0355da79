export { createScorer, type ScoreOptions, type Scorer, score } from "./scorer.js";
export { createScoreStream } from "./stream.js";
export type { ScoreEvent, ScoreSettings, Scores } from "./types.js";
