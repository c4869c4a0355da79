// A MATLAB file is read by the profile of the program that wrote it, or else by the general rules.
import { EEGLAB_SET } from "../eeglab/read.js";
import type { Contents } from "../reader.js";
import { secondsPer } from "../text/names.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { fieldsOf } from "./fields.js";
import { LABCHART_EXPORT } from "./labchart.js";
import { readWorkspace } from "./read.js";
import { leafOf, parentOf, type Workspace } from "./variables.js";

const VENDORS = [EEGLAB_SET, LABCHART_EXPORT];

/** BIOPAC's AcqKnowledge writes a plain matrix with labels and units, and the interval between samples as `isi`. */
async function asBiopac(source: ByteSource, workspace: Workspace): Promise<Workspace | undefined> {
  const fields = fieldsOf(source, workspace.variables, "");
  const seconds = secondsPer(fields.texts("isi_units")[0] ?? "");
  const [interval] = seconds ? await fields.numbers("isi") : [];
  if (!(seconds && interval > 0)) return undefined;
  const variables = workspace.variables.filter(({ name }) => name !== "start_sample");
  return { ...workspace, variables, format: "BIOPAC", sampleRate: Number((1 / (interval * seconds)).toPrecision(12)) };
}

const SIMPLE_NAMES = new Map(Object.entries({ titles: "labels", units: "units", ticktimes: "time_s" }));

/** LabChart's "simple" export has variables for each block, as `data_block1`. One block is read at a time. */
function asLabChartBlock(workspace: Workspace, wanted?: readonly string[]): Workspace | undefined {
  const blocks = workspace.variables.filter(
    ({ name }) => /^data_block\d+$/.test(name) && (wanted?.includes(name) ?? true),
  );
  if (blocks.length !== 1) return undefined;
  const variables = workspace.variables.flatMap((variable) => {
    const [kind, block] = variable.name.split("_");
    const name = kind === "data" ? variable.name : SIMPLE_NAMES.get(kind);
    return name && blocks[0].name === `data_${block}` ? [{ ...variable, name }] : [];
  });
  return { ...workspace, variables, format: "LabChart" };
}

export async function readMatlab(source: ByteSource, workspace: Workspace, options: OpenOptions): Promise<Contents> {
  const { variables, warnings } = workspace;
  const names = new Set(variables.map(({ name }) => name));
  const signals = variables.filter((one) => leafOf(one) === "data");
  // Naming another variable sets the profiles aside.
  const chosen = signals.filter(
    ({ name }) => options.variables?.every((wanted) => [name, "data"].includes(wanted)) ?? true,
  );
  for (const { has, read } of VENDORS) {
    const [prefix, second] = chosen.map(parentOf).filter((parent) => has.every((name) => names.has(parent + name)));
    if (prefix === undefined || second !== undefined) continue;
    const contents = await read(source, fieldsOf(source, variables, prefix), options);
    return { ...contents, warnings: [...warnings, ...contents.warnings] };
  }
  const known = asLabChartBlock(workspace, options.variables) ?? (await asBiopac(source, workspace));
  return readWorkspace(source, known ?? workspace, options);
}
