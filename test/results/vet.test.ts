import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { vetTables } from "../../sdk/results/vet.js";
import { built, put, writeArchive, writeEdf } from "../archive/support.js";
import { scratchFolder } from "../support/command.js";

describe("tables that are vetted", () => {
  const root = scratchFolder();
  const input = writeArchive(join(root, "in"), 3);
  const score = (name, options = {}, inputs = input) =>
    built.scoreArchive(inputs, { out: join(root, name), threads: 0, measures: ["bsr"], ...options });
  const tablesOf = (name) =>
    readdirSync(join(root, name), { recursive: true })
      .filter((file) => /\.(csv|jsonl)$/.test(file))
      .sort()
      .map((file) => join(root, name, file));
  const warningsOf = async (...names) => (await vetTables(names.flatMap(tablesOf))).warnings;

  it("pass without a word when the run was whole, and tell what they came from", async () => {
    await score("whole", { channels: ["Fp1"] });
    const files = [...tablesOf("whole"), put(join(root, "own/table.csv"), "a,b\n")];
    const vetted = await vetTables(files);
    expect(vetted).toMatchObject({ files, warnings: [] });
    expect(vetted.recordingOf(files[1])).toMatchObject({ name: "r1", duration: 31, channels: ["Fp1"] });
    expect(files.map((file) => vetted.provenanceOf(file)?.settings.measures[0])).toEqual([
      "bsr",
      "bsr",
      "bsr",
      undefined,
    ]);
    const recording = await vetted.openInputOf(files[2]);
    expect(recording.duration).toBe(32);
    await recording.close();
  });

  it("give no input that has changed its size, or is gone", async () => {
    const own = writeArchive(join(root, "fleeting"), 2);
    await score("orphans", {}, own);
    rmSync(join(own, "r0.edf"));
    writeEdf(join(own, "r1.edf"), { seconds: 50 });
    const vetted = await vetTables(tablesOf("orphans"));
    expect(await Promise.all(vetted.files.map(vetted.openInputOf))).toEqual([undefined, undefined]);
  });

  it("lose what is stale, also in a copy without the hidden folder, and a recording's second format", async () => {
    await score("stale");
    await score("stale", { format: "jsonl" });
    await score("stale", { channels: ["typo"] }, join(input, "r1.edf"));
    cpSync(join(root, "stale"), join(root, "copy"), {
      recursive: true,
      filter: (path) => !path.includes(".eeg-depth"),
    });
    for (const name of ["stale", "copy"]) {
      expect(await vetTables(tablesOf(name))).toMatchObject({
        files: ["r0.csv", "r2.csv"].map((file) => join(root, name, file)),
        warnings: [{ code: "stale-outputs", message: expect.stringContaining("1 recording (r1)") }],
      });
    }
  });

  it("are a mix where settings differ, within a folder or between two, but not for other columns", async () => {
    await score("mixed");
    await score("mixed", { raw: true }, join(input, "r2.edf"));
    expect(await warningsOf("mixed")).toEqual([
      {
        code: "mixed-settings",
        message: expect.stringContaining("conditioned for 2 recordings (r0, r1); raw for 1 recording (r2)"),
      },
    ]);
    await score("plain");
    await score("more", { measures: ["bsr", "sef95"], step: 1, channels: [0] });
    await score("tuned", { set: { "bsr.threshold": 10 } });
    expect(await warningsOf("plain", "more")).toEqual([]);
    expect((await warningsOf("plain", "tuned"))[0].message).toMatch(
      /default bsr.threshold for 3.*bsr.threshold 10 for 3/,
    );
  });

  it("tell of a run that has not finished, and of what it has left mixed", async () => {
    await score("cut");
    await score("cut", { raw: true }, join(input, "r0.edf"));
    rmSync(join(root, "cut/manifest.json"));
    expect((await warningsOf("cut")).map(({ code }) => code)).toEqual(["mixed-settings", "unfinished-run"]);
  });

  it("refuse a folder of a newer format", async () => {
    put(join(root, "newer/manifest.json"), '{"format": "eeg-depth-manifest", "formatVersion": 2}');
    await expect(vetTables([join(root, "newer/a.csv")])).rejects.toThrow(/format version 2/);
  });
});
