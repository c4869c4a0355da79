// A piscina thread's side of the conversation with `PiscinaExecutor`.
import { parentPort, workerData } from "node:worker_threads";
import { init } from "../../bindings/module.js";
import { type Job, type Reply, runJob, type Tasks } from "./jobs.js";

export interface NumberedJob extends Job {
  id: number;
}

export interface ProgressMessage {
  id: number;
  fraction: number;
}

export function serve(tasks: Tasks): (job: NumberedJob) => Promise<Reply> {
  init(workerData.kernels);
  return (job) => runJob(tasks, job, (fraction) => parentPort?.postMessage({ id: job.id, fraction }));
}
