import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { listMeasures } from "../../sdk/measures/listing.js";
import { PRESETS } from "../../sdk/measures/presets.js";

const page = readFileSync(new URL("../../docs/measures.md", import.meta.url), "utf8");
const entries = [...page.matchAll(/^### (.*)\n((?:(?!#).*\n)*)/gm)].map(([, heading, text]) => ({
  names: [...heading.matchAll(/`(\w+)`/g)].map(([, name]) => name),
  text: heading + text.replace(/\s+/g, " "),
}));
const ELSEWHERE = { depth: "depth.md", quality: "quality.md", artefact: "quality.md", muscle: "quality.md" };

function asWritten(value) {
  if (typeof value !== "object") return `${value}`;
  return Object.values(value).join(typeof value[0] === "number" ? "-" : ",") || "none";
}

describe("docs/measures.md", () => {
  it("has one entry for each measure of the catalogue and for no other, and a line for each preset", () => {
    const names = listMeasures().map(({ name }) => name);
    expect(entries.flatMap((entry) => entry.names).sort()).toEqual(names.sort());
    for (const preset of Object.keys(PRESETS)) expect(page).toContain(`\n| \`${preset}\` |`);
  });

  it.each(listMeasures())("describes $name as it is", ({ name, columns, parameters, chosenBy }) => {
    const { text } = entries.find(({ names }) => names.includes(name));
    if (name in ELSEWHERE) return expect(text).toContain(`](${ELSEWHERE[name]})`);
    for (const part of ["Formula", "Unit and range", "Defaults", "Source", "Misleads"]) {
      expect(text).toContain(`**${part}:**`);
    }
    for (const column of columns.length > 10 ? [columns[0], columns.at(-1)] : columns) {
      expect(text).toContain(`\`${column.name}\``);
    }
    for (const parameter of parameters) {
      const stated = `${parameter.name.split(".")[1]}\` ${asWritten(parameter.default)}`;
      expect(text).toMatch(new RegExp(`[\`.]${stated}[,.;](?!\\d)`));
    }
    expect(text.includes("*By name.*")).toBe(chosenBy === "name");
  });
});
