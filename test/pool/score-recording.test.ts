import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import * as sdk from "../../dist/index.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith, sharedData } from "../support/needs.js";

const folder = scratchFolder();
const path = join(folder, "demo.edf");
beforeAll(() => eegDepth(["simulate", "--out", path, "--duration", "200s", "--channels", "2"]));

async function scored(source, options?) {
  const recording = await sdk.openRecording(source);
  return sdk.scoreRecording(recording, options).finally(recording.close);
}

describe("scoreRecording", () => {
  it.each([
    [{}, []],
    [{ measures: ["all"], step: 5 }, ["--measures", "all", "--step", "5"]],
    [{ channels: ["#0-#1", 1], raw: true }, ["--channels", "#0-#1,1", "--raw"]],
  ])("with %j gives the pool's bits and the command's bytes", async (options, flags) => {
    const pool = sdk.createPool({ threads: 1 });
    onTestFinished(pool.close);
    const scores = await scored(path, options);
    deepStrictEqual(scores, await pool.score(path, options));
    expect(sdk.scoresToCsv(scores, { recording: "demo" })).toBe(eegDepth(["score", path, ...flags]).stdout);
  });

  it("leaves the recording open, and tells its progress", async () => {
    const recording = await sdk.openRecording(path);
    onTestFinished(recording.close);
    const fractions = [];
    await sdk.scoreRecording(recording, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect([fractions[0] < 0.5, fractions.at(-1), fractions]).toEqual([true, 1, fractions.toSorted((a, b) => a - b)]);
    expect(await recording.read(0, { end: 1 })).toHaveLength(128);
  });

  it("lets a timer abort it, though the bytes are in memory", async () => {
    const stop = new AbortController();
    const bytes = Buffer.concat([...sdk.simulateEdf({ duration: 4 * 3600 })]);
    const options = { measures: ["all"], signal: stop.signal, onProgress: () => setTimeout(() => stop.abort()) };
    await expect(scored(bytes, options)).rejects.toMatchObject({ code: "aborted" });
  });

  it("refuses a path, a misspelt option, and one that comes too late", async () => {
    await expect(sdk.scoreRecording(path)).rejects.toThrow(/openRecording/);
    await expect(scored(path, { measure: ["bsr"] })).rejects.toThrow(/"measure"/);
    await expect(scored(path, { unit: "mV" })).rejects.toThrow(/Give unit to openRecording/);
  });

  it("gives the summary of an archive", async () => {
    await sdk.scoreArchive(path, { out: join(folder, "out"), threads: 0 });
    const lines = readFileSync(join(folder, "out/summary.tsv"), "utf8").split("\n");
    const [names, ...rows] = lines.map((line) => line.split("\t"));
    const summaries = sdk.summariseScores(await scored(path));
    expect(summaries.map(({ channel }) => channel)).toEqual(
      rows.slice(0, 2).map((row) => row[names.indexOf("channel")]),
    );
    const figures = names.slice(names.indexOf("duration_s")).filter((name) => name in summaries[1]);
    expect(figures).toEqual(Object.keys(summaries[1]).slice(1));
    for (const name of figures) {
      const written = Number(rows[1][names.indexOf(name)]);
      expect(Math.abs(summaries[1][name] - written), name).toBeLessThanOrEqual(1e-6 * Math.abs(written));
    }
  });
});

describeWith(["shared"], "on an operation whose amplifier clips", () => {
  it("scoreRecording gives the command's table", async () => {
    const file = sharedData("surgeries/case21.edf");
    const table = sdk.scoresToCsv(await scored(file), { recording: "case21" });
    expect(table === eegDepth(["score", file]).stdout).toBe(true);
    expect(table).toContain("clipping");
  });
});
