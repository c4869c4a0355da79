import { type Command, Option } from "commander";
import type { GroupOptions } from "../../analysis/groups/compare.js";
import { GROUP_TABLES, groupTables } from "../../analysis/groups/tables.js";
import { EegDepthError } from "../../errors/error.js";
import { TABLE_FORMATS } from "../../formats/tables/encoders.js";
import { storeOf } from "../../store/store.js";
import { parseList, parseNumber } from "../arguments.js";
import type { Paths } from "../study/load.js";
import { addJoinOptions, addPhaseOptions } from "../study/options.js";
import { encoded, printWarnings } from "../study/results.js";
import { pathIn, type TableOptions, tableFormatFrom, writeTable } from "../table-output.js";
import { writeWhole } from "../write-whole.js";

type Flags = Paths<GroupOptions, "with" | "phases" | "events" | "columns"> &
  TableOptions & { report?: string; table?: string };

const DETAILS = `
Each patient counts once: the median of each step of time, and then the median over patients, with its 95% bootstrap
interval. Spectra need the table that \`eeg-depth spectrogram\` writes; phases give a spectrum each.

Examples:
  eeg-depth groups results --with patients.csv --group "age>=65" --report groups.html
  eeg-depth groups results spectra --with patients.csv --group arm --align LOC --from -300 --to 900 --out figures`;

export function register(program: Command): void {
  const command = program
    .command("groups")
    .description("median time course, spectrum and spectrogram by group, as tables and figures")
    .argument("<tables...>", "results folders and tables of scores, and tables of spectra")
    .option("--group <column>", 'a column of --with, or a condition such as "age>=65" (default: one group)')
    .option("--reference <group>", "is subtracted from the others (default: the first in the alphabet)")
    .option("--patient <column>", "tells patients apart (default: patient, or else the recording)")
    .option("--align <event>", "the event at time 0 (default: each recording's start)")
    .option("--from <seconds>", "(default: as far as half of the recordings reach)", parseNumber)
    .option("--to <seconds>", "(default: the same)", parseNumber)
    .option("--step <seconds>", "(default: a round one that gives at most 120 steps)", parseNumber)
    .option("--columns <list>", "for the time course (default: depth, sef95 and bsr)", parseList)
    .option("--decibels", "the spectra are in dB (default: if any value is negative)")
    .option("--seed <n>", "for the bootstrap (default: 1)", parseNumber)
    .option("-o, --out <folder>", "write every table there")
    .option("--report <file>", "write an HTML report, whose figures save as SVG or PNG")
    .addOption(
      new Option("--table <name>", "the one to print (default: the first, without --out or --report)").choices(
        GROUP_TABLES,
      ),
    )
    .addOption(new Option("--format <format>", "(default: csv)").choices(TABLE_FORMATS))
    .option("--force", "replace files that exist");
  addJoinOptions(addPhaseOptions(command))
    .addHelpText("after", DETAILS)
    .action(async (paths: string[], { out, report, table, force, format = "csv", ...flags }: Flags) => {
      const isPrinted = table !== undefined || (out ?? report) === undefined;
      if (isPrinted) tableFormatFrom({ format });
      const { loadCases } = await import("../study/load.js");
      const { compareCases } = await import("../../analysis/groups/compare.js");
      const fileOf = (name: string): string | undefined => out && pathIn(out, `${name}.${format}`);
      const outputs = { paths: [...GROUP_TABLES.map(fileOf), report], force };
      const { cases, options, warnings } = await loadCases(paths, flags, flags.columns ?? [], outputs);
      printWarnings("groups", warnings);
      const figures = await compareCases(cases, options);
      printWarnings("groups", figures.warnings);
      const tables = groupTables(figures);
      for (const name of out ? GROUP_TABLES : []) {
        const path = fileOf(name) as string;
        // A table of an earlier call must not pass for one of this.
        await (tables[name]
          ? writeTable(encoded([tables[name]], format), { out: path, force })
          : storeOf(path).remove(path));
      }
      if (report !== undefined) {
        const { groupReport } = await import("../../report/group-report.js");
        await writeWhole(report, [groupReport({ ...figures, warnings: [...warnings, ...figures.warnings] })], {
          force,
        });
      }
      if (!isPrinted) return;
      const printed = tables[table ?? Object.keys(tables)[0]];
      if (!printed)
        throw new EegDepthError("insufficient-data", `There is no ${table}, only ${Object.keys(tables).join(", ")}.`);
      await writeTable(encoded([printed], format), {});
    });
}
