export { fitSimilarState, fitTwoLimitStates, type MarkedStretch, type StateFitOptions } from "./fit-states.js";
export {
  bandDistribution,
  burstSuppression,
  type MethodOptions,
  misleadingReadings,
  openibis,
  type SuppressionOptions,
  stateEntropy,
  waveletSubbandEntropy,
} from "./methods.js";
export { createScorer, type ScoreOptions, type Scorer, score } from "./scorer.js";
export { type ShapeEpoch, type ShapeEpochSettings, shapeEpochs } from "./shape/epochs.js";
export { createScoreStream } from "./stream.js";
export type { ScoreEvent, ScoreSettings, Scores } from "./types.js";
