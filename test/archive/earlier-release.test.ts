// The fixture is what eeg-depth 0.1.0 (commit 1a6934a) left after these calls, on three simulated recordings:
//   score in --out out;  score in/c.edf --out out --channels typo;  score in/a.edf --out out
// So `a` and `site/b` are scored, and the outputs of `c` are stale.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { eegDepth, scratchFolder } from "../support/command.js";
import { contentsOf, manifestOf, put, rowsOf, writeEdf } from "./support.js";

describe("a results folder of the first release", () => {
  const root = scratchFolder();
  const files = unzipSync(readFileSync(new URL("fixtures/results-0.1.0.zip", import.meta.url)));
  const textOf = (file) => new TextDecoder().decode(files[file]);

  function unpack(name) {
    const cwd = join(root, name);
    for (const [file, bytes] of Object.entries(files)) put(join(cwd, file), bytes);
    return { cwd, out: join(cwd, "out"), run: (...args) => eegDepth(args, { cwd }) };
  }

  it("keeps every entry and file when a recording is added, and is marked as a mix", () => {
    const { cwd, out, run } = unpack("added");
    const { "manifest.json": manifest, "summary.tsv": summary, ...outputs } = contentsOf(out);
    writeEdf(join(cwd, "new.edf"));
    expect(run("score", "new.edf", "--out", "out").stderr).toMatch(
      /also holds 3 recordings .*then: eeg-depth 0.1.0 with kernels f6c0f887/,
    );
    expect(contentsOf(out)).toMatchObject(outputs);
    const { recordings, mixedSettings } = manifestOf(out);
    expect(recordings.filter(({ name }) => name !== "new")).toMatchObject(
      JSON.parse(textOf("out/manifest.json")).recordings,
    );
    expect(mixedSettings).toHaveLength(2);
    const rows = rowsOf(readFileSync(join(out, "summary.tsv"), "utf8"), "\t");
    const old = rowsOf(textOf("out/summary.tsv"), "\t").map((row) => ({ ...row, settings: mixedSettings[1] }));
    expect(rows).toMatchObject([old[0], { recording: "new", settings: mixedSettings[0] }, old[1]]);
    expect(run("summarise", "out", "--columns", "sef95").stderr).toMatch(
      /different settings.*kernels f6c0f887 for 2 recordings/,
    );
  });

  it("is scored again by the same call, with a word, into the bytes of a fresh run", () => {
    const { cwd, out, run } = unpack("resumed");
    expect(run("score", "in", "--out", "out")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        /Replacing the results of 3 recordings .*then: eeg-depth 0.1.0.*Scored 3 recordings/s,
      ),
    });
    run("score", "in", "--out", "fresh");
    expect(contentsOf(out)).toEqual(contentsOf(join(cwd, "fresh")));
  });

  it("is read by the analysis commands, which leave out what is stale", () => {
    const { run } = unpack("analysed");
    const { stdout, stderr } = run("summarise", "out", "--columns", "sef95");
    const medians = (rows) => rows.map(({ recording, median_sef95 }) => [recording, Number(median_sef95)]);
    expect(medians(rowsOf(stdout))).toEqual(medians(rowsOf(textOf("out/summary.tsv"), "\t")));
    expect(stderr).toContain("stale results of 1 recording (c)");
    expect(run("evaluate", "out", "--state", "trend_Stage", "--index", "sef95")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("sef95"),
    });
    expect(run("groups", "out", "--columns", "sef95")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("sef95"),
    });
  });
});
