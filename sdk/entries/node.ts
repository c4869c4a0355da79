// `eeg-depth` in Node.

export type { ArchiveOptions, ArchiveProgress, ArchiveResult } from "../archive/options.js";
export { scoreArchive } from "../archive/score-archive.js";
export { openRecording } from "../formats/open-node.js";
export { createPool } from "../pool/node.js";
export type { NodePoolOptions } from "../pool/piscina.js";
export * from "./core.js";
