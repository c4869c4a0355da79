import { init } from "../../../bindings/module.js";
import { failureOf, runJob, type Tasks } from "../jobs.js";
import type { FromWorker, ToWorker } from "./messages.js";

/** Makes this Web Worker answer jobs. */
export function serve(tasks: Tasks): void {
  const send = (message: FromWorker): void => postMessage(message);
  addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
    if ("kernels" in data) return init(data.kernels);
    const reply = await runJob(tasks, data.job, (fraction) => send({ fraction }));
    try {
      send({ reply });
    } catch (error) {
      // A result too large to copy must still be answered.
      send({ reply: { failure: failureOf(error) } });
    }
  });
}
