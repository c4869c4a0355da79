// npm run fit:depth [-- --check | --tables | --quick]. Fits the built-in depth on the recordings of docs/data.md, and
// rewrites its weights. With --check it only says whether those in the source are the ones that it gets. With --tables
// it judges the fit on people left out, and rewrites the tables of docs/depth.md; --quick prints them without nesting.
import { readFileSync, writeFileSync } from "node:fs";
import { SCALE_GRAIN } from "../sdk/analysis/calibration/scale.js";
import { GUARD, type Network, SCALE } from "../sdk/measures/depth/networks.js";
import { ZERO_CHARACTER } from "../sdk/measures/depth/weights.js";
import { fitBoth, GUARD_GRAIN, type Teachers, teachersOf } from "./depth/fit.js";
import { tablesOf } from "./depth/tables.js";
import { readInduction, readSurgeries, readWaking } from "./depth/tracks.js";

const WEIGHTS = "sdk/measures/depth/fitted.ts";
const PAGE = "docs/depth.md";

function packed(weights: number[], { units }: Network, step: number): string {
  const rest = weights.slice(-2 * units - 1);
  const inputs = weights.slice(0, -rest.length).map((weight) => String.fromCharCode(ZERO_CHARACTER + weight / step));
  return `{\n    step: ${step},\n    inputs: ${JSON.stringify(inputs.join(""))},\n    rest: [${rest.map((weight) => Math.round(1000 * weight)).join(", ")}],\n  }`;
}

function sourceOf(teachers: Teachers): string {
  const { weights, guard } = fitBoth(teachers);
  console.log(
    `${weights.length + guard.length} weights from ${teachers.patients.length} patients and the waking sets.`,
  );
  return `// Written by tools/fit-depth.ts from the surgeries and the waking sets that docs/data.md credits.
// biome-ignore format: a line a list
export const FITTED = {
  scale: ${packed(weights, SCALE, SCALE_GRAIN)},
  guard: ${packed(guard, GUARD, GUARD_GRAIN)},
};
`;
}

/** Puts each table in place of the one that begins with the same heading. */
function withTables(page: string, tables: string[]): string {
  const headingOf = (table: string): string => table.split("|")[1];
  return page.replace(/(^\|.*\n)+/gm, (old) => tables.find((table) => headingOf(table) === headingOf(old)) ?? old);
}

const [mode] = process.argv.slice(2);
const surgeries = await readSurgeries();
const waking = await readWaking();
const teachers = await teachersOf(surgeries, waking);
if (mode === "--tables" || mode === "--quick") {
  const tables = tablesOf(teachers, [...surgeries, ...waking, ...(await readInduction())], mode === "--tables");
  if (mode === "--tables") writeFileSync(PAGE, withTables(readFileSync(PAGE, "utf8"), tables));
  console.log(tables.join("\n"));
} else if (mode !== "--check") writeFileSync(WEIGHTS, sourceOf(teachers));
else if (readFileSync(WEIGHTS, "utf8") !== sourceOf(teachers)) {
  throw new Error("The weights of depth are not those that the fit gives now. Run: npm run fit:depth");
}
