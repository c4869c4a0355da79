// `eeg-depth` in a browser.

export { openRecording } from "../formats/open.js";
export { createPool, type WebPoolOptions } from "../pool/web/pool.js";
export * from "./core.js";
