// What evaluate, select and fit share: their tables, and how results leave.
import type { Command } from "commander";
import type { Warning } from "../../errors/error.js";
import type { TextOptions } from "../../formats/text/table.js";
import { collect, parseList, parseNumber } from "../arguments.js";
import { addTextOptions } from "../input-options.js";
import { checkNotInput } from "../not-input.js";
import { print, printWarning } from "../output.js";
import { checkWritable } from "../write-whole.js";

export interface TableFlags extends TextOptions {
  with?: string[];
  json?: boolean;
  force?: boolean;
}

export const TABLES = ["<tables...>", "tables, results folders, or recordings with trends"] as const;

export function addStateOptions(command: Command): Command {
  return command
    .requiredOption("--state <column>", "the truth: classes, or numbers such as a monitor's index")
    .option("--order <classes>", "from the lowest to the highest, as D=DS,DSM,PD; others are excluded", parseList)
    .option("--positive <classes>", 'the classes to detect, or a condition such as ">60"', parseList)
    .option("--otherwise <class>", "the class of rows that no interval covers")
    .option("--patient <column>", "tells patients apart (default: patient, or else the recording)");
}

export function addTableOptions(command: Command): Command {
  command
    .option("--json", "print JSON")
    .optionsGroup("Joining and choosing rows:")
    .option("--with <tables...>", "labels, readings or concentrations: tables, folders, .spa files, recordings")
    .option("--lag <seconds>", "the second table (or else the state or concentration) is this late", parseNumber)
    .option("--from-first-row", "count the second table's times from each recording's first row")
    .option("--max-gap <seconds>", "the longest that a sample holds (default: five usual steps)", parseNumber)
    .option("--until-next", "a sample, or a marker without a duration, lasts until the next")
    .option("--where <condition>", 'use only such rows, as "quality>=50"; may be repeated', collect)
    .option("--channels <list>", "names or patterns (default: all, each apart)", parseList)
    .optionsGroup("What a table leaves open:")
    .option("--recording <column>", "the column that names the recordings (default: recording)")
    .option("--time-column <column>", "the column of times")
    .option("--time-unit <unit>", "ms, s, min or h, for times whose name has no unit (default: s)");
  return addTextOptions(command);
}

/** Reads the tables, and leaves the flags that are options of the SDK. `output` must be none of the files. */
export async function tablesFrom<Flags extends TableFlags>(paths: string[], flags: Flags, output?: string) {
  const { readTableFiles, tableFiles } = await import("../../analysis/study/files.js");
  const { with: further = [], json, force, decimal, dateOrder, encoding, ...options } = flags;
  const filesOf = async (given: string[]) => [...new Set((await Promise.all(given.map(tableFiles))).flat())];
  const [first, second] = [await filesOf(paths), await filesOf(further)];
  if (output !== undefined) {
    await checkNotInput(output, [...first, ...second]);
    await checkWritable(output, force);
  }
  const read = (files: string[]) => readTableFiles(files, { decimal, dateOrder, encoding });
  return { tables: await read(first), options: { ...options, with: await read(second) } };
}

export const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

export async function printResult(command: string, warnings: readonly Warning[], text: string): Promise<void> {
  for (const warning of warnings) printWarning(command, warning);
  await print(text);
}
