import { relative } from "node:path";
import { discover } from "../archive/inputs/discover.js";
import { assignNames } from "../archive/inputs/names.js";
import { openSource } from "../archive/inputs/source.js";
import { EegDepthError } from "../errors/error.js";
import { openRecording } from "../formats/open-node.js";
import type { OpenOptions, Recording } from "../formats/types.js";
import { exitStatusOf, printError, printWarning } from "./output.js";

const isUrl = (input: string): boolean => /^(https?|file):\/\//i.test(input);

function shortPath(path: string): string {
  const short = relative(".", path) || ".";
  return short.startsWith("..") ? path : short;
}

function fail(message: string): void {
  printError(message);
  process.exitCode = 1;
}

/**
 * Opens in turn the recordings that `score` would find, and gives each with the name it would have there. One that
 * fails is named and sets the exit status, and the rest go on.
 */
export async function forEachRecording(
  inputs: readonly string[],
  options: OpenOptions,
  use: (recording: Recording, name: string) => Promise<void>,
): Promise<void> {
  const found = await discover(
    inputs.filter((input) => !isUrl(input)),
    options.join,
  );
  for (const { message } of found.problems) fail(message);
  for (const warning of found.warnings) printWarning(inputs.join(" "), warning);
  const openers = [
    ...assignNames(found.inputs).map(({ name, path, parts }) => ({
      name,
      open: () => openSource({ path: shortPath(path), parts }, options),
    })),
    ...inputs.filter(isUrl).map((url) => ({ name: undefined, open: () => openRecording(url, options) })),
  ];
  for (const { name, open } of openers) {
    let recording: Recording | undefined;
    try {
      recording = await open();
      await use(recording, name ?? recording.name);
    } catch (error) {
      if (!(error instanceof EegDepthError) || exitStatusOf(error) === 2) throw error;
      fail(error.message);
    } finally {
      await recording?.close();
    }
  }
}
