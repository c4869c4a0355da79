import type { Command } from "commander";
import { EegDepthError } from "../../errors/error.js";
import { listMeasures, type MeasureInfo } from "../../measures/listing.js";
import { PRESETS } from "../../measures/presets.js";
import { alignedTable, print } from "../output.js";

const HEADINGS = {
  default: "Scored by default",
  all: "Added by --measures all",
  name: "Scored only when named",
} as const;

/** As `--set` takes it. */
function asTyped(value: unknown): string {
  if (Array.isArray(value)) return value.join(typeof value[0] === "number" ? "-" : ",") || "none";
  return typeof value === "object" ? "none" : `${value}`;
}

const indented = (rows: string[][]): string => alignedTable(rows.map((row) => ["", ...row]));

function overview(measures: MeasureInfo[]): string {
  const groups = Object.entries(HEADINGS).map(([group, heading]) => {
    const rows = measures.filter(({ chosenBy }) => chosenBy === group);
    return `${heading}:\n${indented(rows.map(({ name, description }) => [name, description]))}`;
  });
  const presets = Object.entries(PRESETS).map(([name, preset]) => [name, preset.measures.join(", ")]);
  const hint = "eeg-depth measures NAME shows a measure's columns, units and settings.\n";
  return [...groups, `Presets, for --preset:\n${indented(presets)}`, hint].join("\n");
}

function details({ name, description, source, columns, parameters }: MeasureInfo): string {
  const settings = parameters.map((one) => [one.name, asTyped(one.default), one.description]);
  return [
    `${name}: ${description}\n`,
    source ? `Source: ${source}\n` : "",
    `Columns:\n${indented(columns.map((one) => [one.name, one.unit, one.description]))}`,
    settings.length > 0 ? `Settings for --set, with their defaults:\n${indented(settings)}` : "",
  ].join("");
}

function find(measures: MeasureInfo[], wanted: string): MeasureInfo {
  const found = measures.find(({ name, columns }) => name === wanted || columns.some((one) => one.name === wanted));
  if (found) return found;
  throw new EegDepthError("unknown-measure", `There is no measure "${wanted}". \`eeg-depth measures\` lists them.`);
}

export function register(program: Command): void {
  program
    .command("measures")
    .description("list the measures and presets, or show the columns and settings of some")
    .argument("[name...]", "measures, or columns of theirs")
    .option("--json", "print an array with an object for each measure")
    .addHelpText("after", "\nExamples:\n  eeg-depth measures\n  eeg-depth measures bsr state_entropy")
    .action(async (names: string[], { json }: { json?: boolean }) => {
      const all = listMeasures();
      const chosen = names.length > 0 ? names.map((name) => find(all, name)) : all;
      if (json) await print(`${JSON.stringify(chosen, undefined, 2)}\n`);
      else await print(names.length > 0 ? chosen.map(details).join("\n") : overview(all));
    });
}
