// The options of every command that opens recordings.
import type { Command } from "commander";
import { checkOpenOptions } from "../formats/open.js";
import type { OpenOptions } from "../formats/types.js";
import { parseList, parseNumber } from "./arguments.js";

export type InputOptions = Omit<OpenOptions, "sampleRate"> & { rate?: number };

export function addInputOptions(command: Command): Command {
  return command
    .option("--channels <list>", "labels in any case, patterns (F*), indices from 0, derivations (Fp2-A2)", parseList)
    .option("--rate <hz>", "the sample rate, for files that do not state it", parseNumber)
    .option("--unit <unit>", "uV, mV, V or nV, for channels that do not state it")
    .option("--join", "read the files of a folder as one recording, placed by their start times");
}

/** Holds only what was given, so that it can be stored and compared. Throws on a wrong call. */
export function openOptionsFrom({ rate, unit, channels, join }: InputOptions): OpenOptions {
  const all: OpenOptions = { sampleRate: rate, unit, channels, join };
  const options: OpenOptions = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  checkOpenOptions(options);
  return options;
}
