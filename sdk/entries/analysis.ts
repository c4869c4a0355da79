// `eeg-depth/analysis`.

export type { Agreement } from "../analysis/calibration/agreement.js";
export {
  type Calibration,
  type CalibrationOptions,
  calibrateDepth,
  type DepthModel,
} from "../analysis/calibration/calibrate.js";
export type { Cases } from "../analysis/cases/pieces.js";
export {
  type ConcentrationOptions,
  type Concentrations,
  concentrations,
} from "../analysis/concentration/concentrations.js";
export type { Course } from "../analysis/dose-response/course.js";
export { type EffectSiteOptions, effectSite } from "../analysis/dose-response/effect-site.js";
export { type DoseResponseOptions, fitDoseResponse } from "../analysis/dose-response/fit.js";
export { type Agent, ageAdjustedMac, macFraction } from "../analysis/dose-response/mac.js";
export { type FitOptions, fitStudy } from "../analysis/dose-response/study.js";
export type { DoseResponse, FitStudy, RecordingFit } from "../analysis/dose-response/types.js";
export { type EvaluateOptions, evaluate } from "../analysis/evaluation/evaluate.js";
export type { Evaluation, IndexEvaluation } from "../analysis/evaluation/types.js";
export { compareGroups, type GroupOptions } from "../analysis/groups/compare.js";
export { groupTables } from "../analysis/groups/tables.js";
export type { GroupCurve, GroupFigures } from "../analysis/groups/types.js";
export { type SelectOptions, selectFeatures } from "../analysis/selection/select.js";
export type { Selection } from "../analysis/selection/types.js";
export type { TestResult } from "../analysis/statistics/distributions.js";
export { kolmogorovSmirnov } from "../analysis/statistics/kolmogorov.js";
export {
  type Direction,
  type Estimate,
  type PredictionProbability,
  predictionProbability,
} from "../analysis/statistics/pk.js";
export { compareIndependentPk, comparePairedPk, type PkDifference } from "../analysis/statistics/pk-comparison.js";
export { kruskalWallis, spearman, wilcoxonRankSum, wilcoxonSignedRank } from "../analysis/statistics/rank-tests.js";
export { type Roc, rocCurve } from "../analysis/statistics/roc.js";
export { studentT } from "../analysis/statistics/student.js";
export {
  type SummariseOptions,
  type Summary,
  summarise,
  summarise as summarize,
} from "../analysis/summary/summarise.js";
export type { TableInput } from "../analysis/tables/arrays.js";
export { readTables } from "../analysis/tables/read.js";
export type { Detector } from "../measures/states/detector.js";
