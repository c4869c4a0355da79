// What Node and browsers share.

export { init } from "../../bindings/module.js";
export { type PredictionProbability, predictionProbability } from "../analysis/statistics/pk.js";
export type { Samples } from "../errors/checks.js";
export { EegDepthError, type ErrorCode, type Warning } from "../errors/error.js";
export { selectChannels } from "../formats/montage.js";
export type { RecordingSource } from "../formats/open.js";
export type { OpenRecordingOptions } from "../formats/open-options.js";
export type {
  Annotation,
  ByteSource,
  Channel,
  ChannelKind,
  OpenOptions,
  Recording,
  TimeRange,
} from "../formats/types.js";
export { listMeasures, type MeasureInfo } from "../measures/listing.js";
export { registerMeasure } from "../measures/registry.js";
export type { SimilarStateModel, TwoLimitStatesModel } from "../measures/states/models.js";
export type { WindowMeasure } from "../measures/window-measure.js";
export { type ScoreRecordingOptions, scoreRecording } from "../pool/score-recording.js";
export type {
  ChannelScores,
  Pool,
  PoolCallOptions,
  PoolOptions,
  PoolProgress,
  PoolResult,
  PoolSource,
  RecordingOptions,
  RecordingScores,
  SampleSource,
  TypedPool,
} from "../pool/types.js";
export { ARTEFACTS } from "../quality/artefacts.js";
export { fitSimilarState, fitTwoLimitStates, type MarkedStretch, type StateFitOptions } from "../scoring/fit-states.js";
export {
  bandDistribution,
  burstSuppression,
  type MethodOptions,
  misleadingReadings,
  openibis,
  type SuppressionOptions,
  stateEntropy,
  waveletSubbandEntropy,
} from "../scoring/methods.js";
export type { ColumnsOf, EventKind, MeasureName, PresetName, WarningCode } from "../scoring/names.js";
export {
  type AnyScores,
  type CsvOptions,
  type RowOptions,
  type ScoreRow,
  type ScoreSummary,
  scoresToCsv,
  scoresToJson,
  scoresToRows,
  summariseScores,
} from "../scoring/results/convert.js";
export { createScorer, type ScoreOptions, type Scorer, score } from "../scoring/scorer.js";
export { createScoreStream } from "../scoring/stream.js";
export type { ScoreEvent, ScoreSettings, Scores } from "../scoring/types.js";
export { type ShapeEpoch, type ShapeEpochSettings, shapeEpochs } from "../shape/epochs.js";
export { type HalfWaves, halfWaves, type Reference } from "../shape/half-waves.js";
export { splineResample } from "../shape/spline.js";
export { phaseRandomise } from "../shape/surrogate.js";
export type { Reconstruction, ShapeSettings, SpectralEffect, WaveShape } from "../shape/types.js";
export { waveShape } from "../shape/wave-shape.js";
export { whittakerSmooth } from "../shape/whittaker.js";
export { compositePermutationEntropy } from "../signal/entropy/composite-entropy.js";
export { type LempelZivOptions, lempelZiv } from "../signal/entropy/lempel-ziv.js";
export { type PermutationEntropyOptions, permutationEntropy } from "../signal/entropy/permutation-entropy.js";
export { ratioOfMeansEntropy } from "../signal/entropy/ratio-entropy.js";
export { type ShannonEntropyOptions, shannonEntropy } from "../signal/entropy/shannon-entropy.js";
export { approximateEntropy, sampleEntropy, type TemplateOptions } from "../signal/entropy/template-entropy.js";
export { type AnimalPreprocessingOptions, animalPreprocessing } from "../signal/filter/animal-preprocessing.js";
export { type ButterworthOptions, butterworth } from "../signal/filter/butterworth.js";
export { firFilter } from "../signal/filter/fir.js";
export { resample } from "../signal/filter/resample.js";
export { type Sections, sosFilter, sosFiltfilt } from "../signal/filter/sos.js";
export {
  type AlphaPeak,
  type AlphaPeakOptions,
  type AperiodicFit,
  alphaPeak,
  aperiodicFit,
} from "../signal/spectral/aperiodic.js";
export { type BurgOptions, type BurgSpectrum, burg } from "../signal/spectral/burg.js";
export { type CoherenceOptions, coherence } from "../signal/spectral/coherence.js";
export { type MultitaperOptions, multitaperSpectrogram, type Spectrogram } from "../signal/spectral/multitaper.js";
export { rfft } from "../signal/spectral/rfft.js";
export {
  type Band,
  bandPower,
  type SpectralEdgeOptions,
  type Spectrum,
  spectralEdge,
} from "../signal/spectral/spectrum.js";
export { synchFastSlow } from "../signal/spectral/synch-fast-slow.js";
export { type WelchOptions, welch } from "../signal/spectral/welch.js";
export { type WavedecOptions, wavedec } from "../signal/wavelet/wavedec.js";
export type { Stage, StageSpan } from "../simulation/course.js";
export { type DischargeOptions, type DischargePattern, simulateDischarges } from "../simulation/discharges.js";
export { simulateEdf } from "../simulation/edf.js";
export { type Simulation, type SimulationOptions, simulate } from "../simulation/simulate.js";
