import { relative } from "node:path";
import { discover } from "../archive/inputs/discover.js";
import { assignNames } from "../archive/inputs/names.js";
import { openSource } from "../archive/inputs/source.js";
import { EegDepthError } from "../errors/error.js";
import { openRecording } from "../formats/open-node.js";
import type { OpenOptions, Recording } from "../formats/types.js";
import { pathsOf } from "../results/records.js";
import { isBucketPath } from "../store/paths.js";
import { exitStatusOf, printError, printWarning } from "./output.js";

const isUrl = (input: string): boolean => /^(https?|file):\/\//i.test(input);

function shortPath(path: string): string {
  if (isBucketPath(path)) return path;
  const short = relative(".", path) || ".";
  return short.startsWith("..") ? path : short;
}

function fail(message: string): void {
  printError(message);
  process.exitCode = 1;
}

export interface FoundRecordings {
  count: number;
  /** Of their files. */
  paths: string[];
  /**
   * Opens each in turn, and gives what `use` makes of it. One that fails is named and sets the exit status, and the
   * rest go on, unless it has given something already: that cannot be taken back.
   */
  each<Piece>(use: (recording: Recording, name: string) => AsyncIterable<Piece> | Promise<void>): AsyncGenerator<Piece>;
}

/** The recordings that `score` would find, each with the name that it would have there. */
export async function findRecordings(inputs: readonly string[], options: OpenOptions): Promise<FoundRecordings> {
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
  return {
    count: openers.length,
    paths: found.inputs.flatMap(pathsOf),
    async *each(use) {
      for (const { name, open } of openers) {
        let recording: Recording | undefined;
        let hasGiven = false;
        try {
          recording = await open();
          for await (const piece of (await use(recording, name ?? recording.name)) ?? []) {
            hasGiven = true;
            yield piece;
          }
        } catch (error) {
          if (hasGiven || !(error instanceof EegDepthError) || exitStatusOf(error) === 2) throw error;
          fail(error.message);
        } finally {
          await recording?.close();
        }
      }
    },
  };
}

export async function forEachRecording(
  inputs: readonly string[],
  options: OpenOptions,
  use: (recording: Recording, name: string) => Promise<void>,
): Promise<void> {
  await (await findRecordings(inputs, options)).each(use).next();
}
