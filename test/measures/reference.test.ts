import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { listMeasures } from "../../sdk/measures/listing.js";
import { PRESETS } from "../../sdk/measures/presets.js";
import { measureTables } from "../../tools/measure-tables.js";
import { withParts } from "../../tools/page-parts.js";

const page = readFileSync(new URL("../../docs/measures.md", import.meta.url), "utf8");

describe("docs/measures.md", () => {
  it("has the tables that npm run docs:measures writes", () => {
    expect(page).toBe(withParts(page, measureTables()));
  });

  it("explains each measure outside them, and each preset", () => {
    const prose = page.replace(/<!-- table.*?<!-- end -->/gs, "");
    const names = [...listMeasures().map(({ name }) => name), ...Object.keys(PRESETS)];
    expect(names.filter((name) => !prose.includes(`\`${name}\``))).toEqual([]);
  });
});
