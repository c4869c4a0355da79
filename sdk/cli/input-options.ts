// The options of every command that opens recordings.
import type { Command } from "commander";
import { checkOpenOptions } from "../formats/open-options.js";
import type { OpenOptions } from "../formats/types.js";
import { parseList, parseNumber } from "./arguments.js";

export type InputOptions = Omit<OpenOptions, "sampleRate"> & { rate?: number };

/** For every command that reads text, be it a recording or a table. */
export function addTextOptions(command: Command): Command {
  return command
    .option("--decimal <mark>", ". or , for text whose numbers, such as 1,234, could be either")
    .option("--date-order <order>", "dmy or mdy, for text whose dates, such as 01/02/2024, could be either")
    .option("--encoding <name>", "the code page of text that is neither Unicode nor Western, such as windows-1251");
}

export function addInputOptions(command: Command): Command {
  command
    .option("--channels <list>", "labels in any case, patterns (F*), indices from 0, derivations (Fp2-A2)", parseList)
    .option("--rate <hz>", "the sample rate of text, MATLAB and NumPy files", parseNumber)
    .option("--unit <unit>", "uV, mV, V or nV, for channels that do not state it")
    .option("--join", "read the files of a folder as one recording, placed by their start times")
    .option("--variables <list>", "the variables of a MATLAB or NumPy file that hold the signal", parseList)
    .option("--time-column <name>", "the column or variable that holds the time, or none");
  return addTextOptions(command);
}

/** Holds only what was given, so that it can be stored and compared. Throws on a wrong call. */
export function openOptionsFrom(given: InputOptions): OpenOptions {
  const { rate, unit, channels, join, variables, timeColumn, decimal, dateOrder, encoding } = given;
  const all: OpenOptions = {
    sampleRate: rate,
    unit,
    channels,
    join,
    variables,
    timeColumn,
    decimal,
    dateOrder,
    encoding,
  };
  const options: OpenOptions = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  checkOpenOptions(options);
  return options;
}
