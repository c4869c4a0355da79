import { constants } from "node:os";
import { EegDepthError } from "../errors/error.js";
import { printError } from "./output.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Turns Ctrl-C and its kin into an abort, so that `work` can tidy up. A second one ends the process at once. */
export async function untilInterrupted(advice: string, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    stopListening();
    controller.abort(name);
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!(controller.signal.aborted && error instanceof EegDepthError && error.code === "aborted")) throw error;
    printError(advice);
    // A reader that has stopped reading would otherwise keep the process here.
    process.exit(128 + constants.signals[controller.signal.reason as NodeJS.Signals]);
  } finally {
    stopListening();
  }
}
