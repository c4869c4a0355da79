// `eeg-depth/queue`: an entry of its own, so that bundlers look for BullMQ only in apps that use it.
export type { QueueAddress } from "./connection.js";
export { clearQueue, type QueueStatus, queueStatus } from "./status.js";
export { type Submission, type SubmitOptions, submitToQueue } from "./submit.js";
export { type WorkOptions, workQueue } from "./work.js";
