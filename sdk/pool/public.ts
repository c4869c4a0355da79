export { createPool } from "./node.js";
export type { NodePoolOptions } from "./piscina.js";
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
