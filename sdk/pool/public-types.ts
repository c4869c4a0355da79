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
} from "./types.js";
