import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import * as sdk from "../../dist/index.js";
import { scratchFolder } from "../support/command.js";
import { ROOT, runTool, writeFiles } from "./install.js";

const folder = scratchFolder();
beforeAll(() => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/eeg-depth"));
});

async function expectCompiles(program) {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2023", types: [] };
  writeFiles(folder, { "program.mts": program, "tsconfig.json": { compilerOptions, files: ["program.mts"] } });
  expect((await runTool(folder, "tsc", "--project", "tsconfig.json")).stdout).toBe("");
}

const programOf = (name) => readFileSync(new URL(`programs/${name}.mts`, import.meta.url), "utf8");

it("programs written for the first release compile", () => expectCompiles(programOf("plain-strings")));
it("a misspelt column of a literal list does not", () => expectCompiles(programOf("literal-names")));

it("every measure's columns, and the events and warnings of a run, are known by name", () => {
  const { eeg } = sdk.simulate({ duration: 1800 });
  eeg[0].fill(Number.NaN, 128 * 100, 128 * 110);
  const { events, warnings } = sdk.score(eeg[0], { sampleRate: 128, measures: ["all"] });
  const kinds = [...new Set(events.map(({ kind }) => kind))];
  expect(kinds).toEqual(expect.arrayContaining(["gap", "suppression"]));
  const uses = sdk
    .listMeasures()
    .flatMap(({ name, columns }) => [
      `{ const { columns } = score([], { sampleRate: 128, measures: ["${name}"] });`,
      ...columns.map((column) => `columns["${column.name}"].length;`),
      "// @ts-expect-error\ncolumns.misspelt.length; }",
    ]);
  return expectCompiles(`
    import { type EventKind, score, type WarningCode } from "eeg-depth";
    type Literal<Name> = Name extends string ? (string extends Name ? never : Name) : never;
    ${JSON.stringify(kinds)} satisfies Literal<EventKind>[];
    ${JSON.stringify(warnings.map(({ code }) => code))} satisfies Literal<WarningCode>[];
    // @ts-expect-error
    "misspelt" satisfies Literal<EventKind | WarningCode>;
    ${uses.join("\n")}`);
});
