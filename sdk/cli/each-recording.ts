import { EegDepthError } from "../../bindings/errors.js";
import { openRecording } from "../formats/open-node.js";
import type { OpenOptions, Recording } from "../formats/types.js";
import { exitStatusOf, printError } from "./output.js";

/** Opens the recordings in turn. One that fails is named and sets the exit status, and the rest go on. */
export async function forEachRecording(
  inputs: readonly string[],
  options: OpenOptions,
  use: (recording: Recording, name: string) => Promise<void>,
): Promise<void> {
  for (const source of options.join && inputs.length > 1 ? [inputs] : inputs) {
    let recording: Recording | undefined;
    try {
      recording = await openRecording(source, options);
      await use(recording, recording.name);
    } catch (error) {
      if (!(error instanceof EegDepthError) || exitStatusOf(error) === 2) throw error;
      printError(error.message);
      process.exitCode = 1;
    } finally {
      await recording?.close();
    }
  }
}
