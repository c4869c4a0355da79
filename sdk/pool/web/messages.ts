// The conversation between `WebExecutor` and a Web Worker.
import type { Job, Reply } from "../jobs.js";

export type ToWorker = { kernels: WebAssembly.Module } | { job: Job };

export type FromWorker = { fraction: number } | { reply: Reply };
