// Writes the names behind sdk/scoring/names.ts, from the catalogue and the source.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { FURTHER_MEASURES, SPECIAL_MEASURES } from "../sdk/measures/catalogue.js";
import { listMeasures, type MeasureInfo } from "../sdk/measures/listing.js";
import { PRESETS } from "../sdk/measures/presets.js";
import { ARTEFACTS } from "../sdk/quality/artefacts.js";

/** The folders whose warnings and events reach a recording or its scores. */
const SCORING = ["formats", "engine", "quality", "measures", "scoring"];

const union = (names: readonly string[]): string =>
  [...new Set(names)].map((name) => JSON.stringify(name)).join(" | ") || "never";

const columnsOf = (measures: readonly MeasureInfo[]): string[] =>
  measures.flatMap(({ columns }) => columns.map(({ name }) => name));

function sourceOf(folders: readonly string[]): string {
  const paths = folders.flatMap((folder) =>
    readdirSync(`sdk/${folder}`, { recursive: true, encoding: "utf8" }).map((path) => `sdk/${folder}/${path}`),
  );
  const files = paths.filter((path) => path.endsWith(".ts"));
  return files.map((path) => readFileSync(path, "utf8")).join("\n");
}

const captured = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), ([, name]) => name).sort();

function columnsByName(measures: readonly MeasureInfo[]): Map<string, string[]> {
  const inAll = measures.filter(({ chosenBy }) => chosenBy !== "name");
  return new Map([
    // The hundreds of columns of the other measures would bury the rest in an editor's list.
    ...columnsOf(inAll).map((name): [string, string[]] => [name, [name]]),
    ...measures.map((measure): [string, string[]] => [measure.name, columnsOf([measure])]),
    ["default", columnsOf(measures.filter(({ chosenBy }) => chosenBy === "default"))],
    ["all", columnsOf(inAll)],
  ]);
}

/** Those whose `columns` takes the parameters. The default columns keep their names, whatever is set. */
function changeable(): string[] {
  const measures = [...FURTHER_MEASURES, ...SPECIAL_MEASURES].filter(({ columns }) => columns.length > 0);
  return ["all", ...measures.map(({ name }) => name)];
}

function eventKinds(): string[] {
  const named = captured(sourceOf(["quality", "measures"]), /(?:\bkind: |\bflag\(|emitRuns\([^;]*?=> )"([a-z_ -]+)"/g);
  return [...ARTEFACTS.slice(1), ...named];
}

export function writeNames(): void {
  const measures = listMeasures();
  const columns = Array.from(columnsByName(measures), ([name, all]) => `  ${JSON.stringify(name)}: ${union(all)};\n`);
  const unions = {
    ChangeableMeasure: changeable(),
    PresetName: Object.keys(PRESETS),
    ParameterName: measures.flatMap(({ parameters }) => parameters.map(({ name }) => name)),
    EventKind: eventKinds(),
    WarningCode: captured(sourceOf(SCORING), /(?:\bcode: |\bwarn\w*\(\s*)"([a-z-]+)"/g),
  };
  // Models, plugins and later releases bring more of these.
  const more = (type: string): string => (["EventKind", "WarningCode"].includes(type) ? " | (string & {})" : "");
  const types = Object.entries(unions).map(([type, names]) => `export type ${type} = ${union(names)}${more(type)};\n`);
  mkdirSync("sdk/generated", { recursive: true });
  writeFileSync(
    "sdk/generated/names.ts",
    `// Written by the build.\nexport interface ColumnsByName {\n${columns.join("")}}\n${types.join("")}`,
  );
}
