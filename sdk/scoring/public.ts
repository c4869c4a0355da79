export { createScorer, type ScoreOptions, type Scorer, score } from "./scorer.js";
export type { ScoreEvent, ScoreSettings, Scores } from "./types.js";
