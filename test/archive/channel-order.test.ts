import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { eegDepth, scratchFolder } from "../support/command.js";
import { built, manifestOf, rowsOf, writeEdf } from "./support.js";

describe("channels that are scored in one pass", () => {
  const root = scratchFolder();
  const labels = Array.from({ length: 67 }, (_, index) => `EEG ${index}`);
  const path = writeEdf(join(root, "wide.edf"), { seconds: 70, labels });
  const measures = ["sef95", "bsr"];
  const read = (...parts) => readFileSync(join(root, ...parts), "utf8");

  it("give, over more than one pass, the rows of each channel scored alone", async () => {
    await built.scoreArchive(path, { out: join(root, "together"), measures, threads: 0 });
    const recording = await built.openRecording(path);
    const rows = rowsOf(read("together/wide.csv"));
    expect(rows.map(({ channel }) => channel)).toEqual(labels.flatMap((label) => Array(70).fill(label)));
    for (const index of [0, 1, 63, 64, 66]) {
      const [alone] = (await built.scoreRecording(recording, { measures, channels: [index] })).channels;
      const written = rows.slice(70 * index, 70 * (index + 1)).map(({ sef95 }) => (sef95 === "" ? NaN : Number(sef95)));
      expect(written).toEqual([...alone.columns.sef95]);
    }
    await recording.close();
    expect(eegDepth(["score", path, "--measures", measures.join(), "--threads", "1"]).stdout).toBe(
      read("together/wide.csv"),
    );
  });

  it("are summed up over the stretch that was asked for", async () => {
    await built.scoreArchive(path, {
      out: join(root, "part"),
      measures,
      channels: [0, 1],
      start: 30,
      end: 100,
      report: true,
      threads: 0,
    });
    expect(rowsOf(read("part/wide.csv")).map(({ time_s }) => Number(time_s))).toEqual(
      [0, 1].flatMap(() => Array.from({ length: 40 }, (_, row) => 31 + row)),
    );
    expect(rowsOf(read("part/summary.tsv"), "\t").map(({ duration_s }) => duration_s)).toEqual(["40", "40"]);
    expect(manifestOf(join(root, "part"))).toMatchObject({
      settings: { start: 30, end: 100 },
      recordings: [{ duration: 70 }],
    });
  });
});
