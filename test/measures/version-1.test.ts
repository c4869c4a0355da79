// version-1/ holds models that commit 1a6934a fitted to simulated EEG, and the scores that it gave with them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { score, simulate } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";

const textOf = (name) => readFileSync(new URL(`version-1/${name}.json`, import.meta.url), "utf8");

describe("models of version 1", () => {
  const folder = scratchFolder();

  it("score as they did", () => {
    const models = ["detector", "two-limit-states", "similar-state"].map((name) => JSON.parse(textOf(name)));
    const [eeg] = simulate({ duration: 1200, seed: 9 }).eeg;
    const { quality, ...columns } = score(eeg, {
      sampleRate: 128,
      raw: true,
      step: 60,
      measures: ["quality"],
      models,
    }).columns;
    const expected = JSON.parse(textOf("scores"));
    expect(Object.keys(columns)).toEqual(Object.keys(expected));
    for (const name in columns) expectClose(columns[name], expected[name], { absolute: 1e-5 }, name);
  });

  it("open after an editor has saved them as UTF-16", () => {
    const recording = join(folder, "case.edf");
    eegDepth(["simulate", "--out", recording, "--duration", "1min"]);
    const tables = ["utf8", "utf16le"].map((encoding) => {
      writeFileSync(join(folder, "model.json"), `\uFEFF${textOf("detector")}`, encoding);
      return eegDepth(["score", recording, "--measures", "bsr", "--model", join(folder, "model.json")]).stdout;
    });
    expect(tables[0]).toContain("deep_index");
    expect(tables[1]).toBe(tables[0]);
  });
});
