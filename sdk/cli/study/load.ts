// From a command's paths and flags to the tables and options of the SDK.
import type { CaseOptions } from "../../analysis/cases/case-stream.js";
import { parseMoment, tellsOfEvent } from "../../analysis/cases/events.js";
import { parseBetween } from "../../analysis/cases/phases.js";
import { columnsFor, namesOf, type StudyOptions } from "../../analysis/study/options.js";
import { RECORDING_FILE } from "../../analysis/tables/recording.js";
import type { TableOptions } from "../../analysis/tables/table.js";
import { checkNotInput } from "../not-input.js";
import { checkWritable } from "../write-whole.js";
import { Inputs } from "./inputs.js";
import { checkOutputsDiffer } from "./results.js";

export type Paths<Options, Names extends keyof Options> = Omit<Options, Names> & Partial<Record<Names, string[]>>;

export interface Outputs {
  paths: (string | undefined)[];
  force?: boolean;
}

/** Before any work: an output may replace no input, and nothing else without --force. */
async function checkOutputs({ paths, force }: Outputs, inputs: readonly Inputs[]): Promise<void> {
  const outputs = paths.filter((path) => path !== undefined);
  checkOutputsDiffer(outputs);
  for (const path of outputs) {
    await checkNotInput(
      path,
      inputs.flatMap(({ given }) => given),
    );
    await checkWritable(path, force);
  }
}

/** For a study that is held in memory. Only the columns that `names` may mean are read, or without them all. */
export async function loadStudy<Flags extends Paths<StudyOptions, "with"> & TableOptions>(
  paths: string[],
  flags: Flags,
  names: { first?: (string | undefined)[]; further: (string | undefined)[] },
  outputs: Outputs,
) {
  const { with: further, decimal, dateOrder, encoding, sheet, ...options } = flags;
  const first = await Inputs.find(paths, flags);
  const second = await Inputs.find(further, flags);
  await checkOutputs(outputs, [first, second]);
  const keep = columnsFor([...(names.first ?? []), ...names.further, "patient"], options);
  const seconds = await second.tables(keep, true);
  return {
    tables: await first.tables(names.first && keep),
    options: { ...options, with: seconds, recordings: await first.facts(seconds) },
    warnings: [...first.warnings, ...second.warnings],
    settings: first.settings(),
  };
}

export type CaseFlags = Paths<CaseOptions, "with" | "phases" | "events"> & { align?: string };

/** For a study that is read a piece at a time. `names` are the columns that may be in `with`. */
export async function loadCases<Flags extends CaseFlags>(
  paths: string[],
  flags: Flags,
  names: string[],
  outputs: Outputs,
) {
  const [first, second, phased, evented] = await Promise.all(
    [paths, flags.with, flags.phases, flags.events].map((some) => Inputs.find(some, flags)),
  );
  await checkOutputs(outputs, [first, second, phased, evented]);
  const moments = namesOf("between", flags.between)
    .map(parseBetween)
    .flatMap(({ from, to }) => [from, to]);
  const labels = [...moments, parseMoment(flags.align ?? "")].map(({ label }) => label).filter(Boolean);
  // Of a table of patients every column is wanted, and of scores and trends only those that are named.
  const isLong = (file: string): boolean => RECORDING_FILE.test(file) || second.vetted.recordingOf(file) !== undefined;
  const further = [
    ...(await second.tables(
      undefined,
      true,
      second.files.filter((file) => !isLong(file)),
    )),
    ...(await second.tables(columnsFor(names, { ...flags, with: [] }), true, second.files.filter(isLong))),
  ];
  const phases = await phased.tablesWithoutTrends();
  const events = await evented.tablesWithoutTrends();
  const given = [...further, ...phases, ...events];
  const isTold = (label: string): boolean => [...events, ...further].some((table) => tellsOfEvent(table, label));
  if (!labels.every(isTold)) events.push(...(await first.annotations()));
  return {
    cases: await first.cases(),
    options: { ...flags, with: further, phases, events, recordings: await first.facts(given) },
    warnings: [...first.warnings, ...second.warnings],
  };
}

/** Results after `with` tell each recording's start and length, and their rows are not read. */
export async function loadDoses<Flags extends { with?: string[] } & TableOptions>(
  paths: string[],
  flags: Flags,
  outputs: Outputs,
) {
  const { with: further, decimal, dateOrder, encoding, sheet, ...options } = flags;
  const first = await Inputs.find(paths, flags);
  const second = await Inputs.find(further, flags);
  await checkOutputs(outputs, [first, second]);
  const tables = await first.tables();
  const details = await second.tablesWithoutTrends(second.files.filter((file) => !second.vetted.recordingOf(file)));
  return { tables, options: { ...options, with: details, recordings: await second.facts(tables) } };
}
