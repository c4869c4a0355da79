// `eeg-depth/queue`: an entry of its own, so that bundlers look for BullMQ only in apps that use it.

export type { QueueAddress } from "../archive/queue/address.js";
export { clearQueue, type QueueStatus, queueStatus } from "../archive/queue/status.js";
export { type Submission, type SubmitOptions, submitToQueue } from "../archive/queue/submit.js";
export { type WorkOptions, workQueue } from "../archive/queue/work.js";
