import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { eegDepth, scratchFolder } from "../support/command.js";
import { built, contentsOf, manifestOf, rowsOf, writeArchive, writeEdf } from "./support.js";

describe("scoring into a folder that holds results", () => {
  const root = scratchFolder();
  const input = writeArchive(join(root, "in"), 3);
  const score = (name, options = {}, inputs = input) =>
    built.scoreArchive(inputs, { out: join(root, name), threads: 0, ...options });
  const summaryOf = (name) => rowsOf(readFileSync(join(root, name, "summary.tsv"), "utf8"), "\t");

  it("says what other settings replace and leave, and marks the mix until it is gone", async () => {
    await score("mixed", { report: true });
    const { stderr } = eegDepth(["score", "in/r1.edf", "--out", "mixed", "--raw"], { cwd: root });
    expect(stderr.split("\n").filter((line) => /settings/.test(line))).toEqual([
      expect.stringMatching(
        /Replacing the results of 1 recording \(r1\).*then: conditioned; now: raw.*\.report\.html files are removed/,
      ),
      expect.stringMatching(/also holds 2 recordings \(r0, r2\).*then: conditioned; now: raw/),
    ]);
    expect(summaryOf("mixed").map(({ settings }) => settings)).toEqual(["conditioned", "raw", "conditioned"]);
    expect(manifestOf(join(root, "mixed")).mixedSettings).toEqual(["raw", "conditioned"]);
    expect(readFileSync(join(root, "mixed/index.html"), "utf8")).toContain("This folder mixes settings");

    await score("mixed", { raw: true });
    expect(summaryOf("mixed")[0]).not.toHaveProperty("settings");
    expect(manifestOf(join(root, "mixed"))).not.toHaveProperty("mixedSettings");
  });

  it("warns while an abort can still save the results", async () => {
    await score("saved");
    const before = contentsOf(join(root, "saved"));
    const controller = new AbortController();
    const careful = { step: 5, signal: controller.signal, onWarning: () => controller.abort() };
    await expect(score("saved", careful)).rejects.toMatchObject({ code: "aborted" });
    expect(await score("saved")).toMatchObject({ scored: 0, warnings: [] });
    expect(contentsOf(join(root, "saved"))).toEqual(before);
  });

  it("sees no mix in other columns or channels", async () => {
    await score("columns", { measures: ["bsr"] });
    const { warnings } = await score("columns", { measures: ["sef95"], channels: [0] }, join(input, "r0.edf"));
    expect(warnings.map(({ code }) => code)).toEqual(["replaces-results"]);
    expect(summaryOf("columns")[0]).not.toHaveProperty("settings");
  });

  it("says that a changed recording loses its report", async () => {
    const path = writeEdf(join(root, "changing/a.edf"));
    await score("changed", { report: true }, path);
    writeEdf(path, { seed: 7 });
    const heard = [];
    await score("changed", { onProgress: ({ warnings }) => heard.push(...warnings) }, path);
    expect(heard).toContainEqual({ code: "replaces-results", message: expect.stringContaining(".report.html") });
    expect(existsSync(join(root, "changed/a.report.html"))).toBe(false);
  });
});
