export { createScorer, type ScoreOptions, type Scorer, score } from "./scorer.js";
export { type ShapeEpoch, type ShapeEpochSettings, shapeEpochs } from "./shape/epochs.js";
export { createScoreStream } from "./stream.js";
export type { ScoreEvent, ScoreSettings, Scores } from "./types.js";
