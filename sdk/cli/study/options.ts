// The flags that the analysis commands share.
import type { Command } from "commander";
import { collect, parseList, parseNumber } from "../arguments.js";
import { addTextOptions } from "../input-options.js";

export interface ResultFlags {
  json?: boolean;
  out?: string;
  report?: string;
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

export function addResultOptions(command: Command): Command {
  return command
    .option("--json", "print JSON")
    .option("-o, --out <file>", "write there what would be printed")
    .option("--report <file>", "also write an HTML report")
    .option("--force", "replace files that exist");
}

export function addPhaseOptions(command: Command): Command {
  return command
    .option("--phases <table>", "intervals with their phase, as recording,start_s,end_s,phase; or recordings", collect)
    .option("--phase-column <column>", "the column of that table that names the phases (default: phase)")
    .option("--between <phase>", 'from one event to the next, as "surgery=incision..closure"; may be repeated', collect)
    .option("--events <table>", "a table of events, or recordings (default: --with, or the annotations)", collect);
}

export function addLayoutOptions(command: Command): Command {
  command
    .optionsGroup("What a table leaves open:")
    .option("--recording <column>", "the column that names the recordings (default: recording)")
    .option("--time-column <column>", "the column of times")
    .option("--end-column <column>", "the column in which intervals end")
    .option("--time-unit <unit>", "of numbers: ms, s (default), min, h; of 08:30: mm:ss, hh:mm, elapsed, clock")
    .option("--recording-start <time>", "the time of day at which the recording starts (default: from its header)")
    .option("--from-first-row", "count a table's times from each recording's first row in it")
    .option("--sheet <name>", "the sheet of a workbook (default: all)");
  return addTextOptions(command);
}

export function addJoinOptions(command: Command): Command {
  command
    .optionsGroup("Joining and choosing rows:")
    .option("--with <tables...>", "patients' details, labels, readings or concentrations: tables, folders, recordings")
    .option("--lag <seconds>", "the second table (or else the state or concentration) is this late", parseNumber)
    .option("--max-gap <seconds>", "the longest that a sample holds (default: five usual steps)", parseNumber)
    .option("--until-next", "a sample, or a marker without a duration, lasts until the next")
    .option("--where <condition>", 'use only such rows, as "quality>=50"; may be repeated', collect)
    .option("--channels <list>", "names or patterns (default: all, each apart)", parseList);
  return addLayoutOptions(command);
}
