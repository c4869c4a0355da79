import {
  cpSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../support/command.js";
import { built, contentsOf, manifestOf, put, writeArchive, writeEdf } from "./support.js";

const root = scratchFolder();
let places = 0;

/** A fresh archive of three recordings, and a way to score it. */
function archive() {
  const home = join(root, String(places++));
  const input = writeArchive(join(home, "in"), 3);
  const out = join(home, "out");
  const run = (options = {}, inputs = input) => built.scoreArchive(inputs, { out, threads: 0, ...options });
  const names = (folder = out) => manifestOf(folder).recordings.map(({ name }) => name);
  return { home, input, out, run, names };
}

describe("scoring into a folder again", () => {
  it("skips what is finished, even if it has been touched or moved", async () => {
    const { home, input, out, run } = archive();
    expect(await run()).toMatchObject({ scored: 3, skipped: 0, failures: [] });
    const before = contentsOf(out);
    utimesSync(join(input, "r1.edf"), 1, 1);
    expect(await run()).toMatchObject({ scored: 0, skipped: 3 });
    renameSync(input, join(home, "moved"));
    expect(await run({}, join(home, "moved"))).toMatchObject({ scored: 0, skipped: 3 });
    expect(contentsOf(out)).toEqual(before);
  });

  it("scores an input that changed, though its size and date did not", async () => {
    const { home, input, out, run } = archive();
    await run();
    const path = join(input, "r0.edf");
    const { atime, mtime } = statSync(path);
    utimesSync(writeEdf(path, { seed: 50 }), atime, mtime);
    expect(await run()).toMatchObject({ scored: 1, skipped: 2 });
    await run({ out: join(home, "fresh") });
    expect(contentsOf(out)).toEqual(contentsOf(join(home, "fresh")));
  });

  it("scores a recording whose companion file changed", async () => {
    const { home, run } = archive();
    const header = put(join(home, "wfdb/a.hea"), "a 1 128 3840\na.dat 16 10/uV 16 0 0 0 0 EEG Fp1\n");
    const writeSamples = (step) =>
      put(
        join(home, "wfdb/a.dat"),
        Int16Array.from({ length: 3840 }, (_, n) => (n * step) % 300),
      );
    writeSamples(7);
    await run({}, header);
    expect(await run({}, header)).toMatchObject({ skipped: 1 });
    writeSamples(11);
    expect(await run({}, header)).toMatchObject({ scored: 1 });
  });

  it("scores everything when the settings change, and leaves nothing of the old", async () => {
    const { home, out, run } = archive();
    await run();
    expect(await run({ raw: true, format: "jsonl" })).toMatchObject({ scored: 3 });
    await run({ raw: true, format: "jsonl", out: join(home, "fresh") });
    expect(contentsOf(out)).toEqual(contentsOf(join(home, "fresh")));
  });

  it("replaces outputs that were removed or cut", async () => {
    const { out, run } = archive();
    await run();
    const before = contentsOf(out);
    rmSync(join(out, "r0.events.tsv"));
    truncateSync(join(out, "r1.csv"), 500);
    expect(await run()).toMatchObject({ scored: 2, skipped: 1 });
    expect(contentsOf(out)).toEqual(before);
  });

  it("keeps earlier results when a mistyped option fails every recording", async () => {
    const { out, run } = archive();
    await run();
    const before = contentsOf(out);
    expect((await run({ channels: ["typo"] })).failures).toHaveLength(3);
    expect(manifestOf(out).recordings[0].staleOutputs).toContain("r0.csv");
    expect(await run()).toMatchObject({ skipped: 3, failures: [] });
    expect(contentsOf(out)).toEqual(before);
  });

  it("goes on after an abort", async () => {
    const { home, input, out, run } = archive();
    writeArchive(input, 24);
    const controller = new AbortController();
    const onProgress = ({ status }) => status === "scored" && controller.abort();
    await expect(run({ signal: controller.signal, onProgress })).rejects.toMatchObject({ code: "aborted" });
    expect(existsSync(join(out, "manifest.json"))).toBe(false);
    const { scored, skipped } = await run();
    expect([scored > 0, skipped > 0, scored + skipped]).toEqual([true, true, 24]);
    await run({ out: join(home, "fresh") });
    expect(contentsOf(out)).toEqual(contentsOf(join(home, "fresh")));
  });

  it("refuses a mistyped option before it writes anything", async () => {
    const { out, run } = archive();
    await expect(run({ thread: 2 })).rejects.toThrow(/one of .*threads.*"thread"/);
    expect(existsSync(out)).toBe(false);
  });

  it("refuses a folder of a newer format", async () => {
    const { out, run } = archive();
    put(join(out, "manifest.json"), '{"format": "eeg-depth-manifest", "formatVersion": 2}');
    await expect(run()).rejects.toThrow(/format version 2.*Upgrade/);
  });
});

describe("inputs and outputs", () => {
  it("never collide, within a run or between runs", async () => {
    const { home, input, run, names } = archive();
    cpSync(join(input, "r0.edf"), join(input, "r0.rec"));
    const elsewhere = writeEdf(join(home, "site2/r1.edf"), { seed: 9 });
    await run({}, [input, elsewhere, join(input, "r2.edf")]);
    expect(names()).toEqual(["in/r1", "r0.edf", "r0.rec", "r2", "site2/r1"]);
    await run({}, writeEdf(join(home, "site3/R2.edf")));
    expect(names()).toEqual(["R2.edf", "in/r1", "r0.edf", "r0.rec", "r2", "site2/r1"]);
  });

  it.each(["results", "."])("are told apart with the results in %s of the input folder", async (place) => {
    const { input, run, names } = archive();
    const out = join(input, place);
    await run({ out });
    expect(await run({ out })).toMatchObject({ scored: 0, skipped: 3, failures: [] });
    expect(names(out)).toEqual(["r0", "r1", "r2"]);
    expect(await run()).toMatchObject({ scored: 3, failures: [] });
  });

  it("leave an input alone whose table would have its name", async () => {
    const { home, run } = archive();
    const path = writeEdf(join(home, "own/a.csv"));
    const bytes = readFileSync(path);
    expect(await run({ out: join(home, "own") }, path)).toMatchObject({ scored: 1 });
    expect(readFileSync(path)).toEqual(bytes);
    expect(manifestOf(join(home, "own")).recordings[0].outputs).toContain("a.csv.csv");
  });

  it("leave a user's own files alone", async () => {
    const { out, run } = archive();
    const notes = put(join(out, "r1.csv"), "my,notes\n");
    expect((await run()).failures.map(({ error }) => error.message)).toEqual([
      expect.stringMatching(/r1.csv is in the way/),
    ]);
    expect(readFileSync(notes, "utf8")).toBe("my,notes\n");
  });

  it("report links that loop or lead nowhere", async () => {
    const { input, run } = archive();
    symlinkSync(input, join(input, "again"));
    symlinkSync("self.edf", join(input, "self.edf"));
    symlinkSync("nowhere.edf", join(input, "broken.edf"));
    const { scored, failures, warnings } = await run();
    expect([scored, warnings.map(({ code }) => code)]).toEqual([3, ["link-loop"]]);
    expect(failures.map(({ error }) => error.message)).toEqual([
      expect.stringMatching(/broken.edf is a link to something that does not exist/),
      expect.stringMatching(/self.edf is a link that loops/),
    ]);
  });

  it.runIf(process.platform === "linux")("report a name that is not UTF-8", async () => {
    const { input, run } = archive();
    renameSync(join(input, "r0.edf"), Buffer.from(join(input, "M\xfcller.edf"), "latin1"));
    const { scored, failures } = await run();
    expect([scored, failures[0].error.message]).toEqual([2, expect.stringMatching(/ller.edf is not valid UTF-8/)]);
  });

  it("take a folder as one recording when joined, and notice a file that is added", async () => {
    const { home, run, names } = archive();
    writeEdf(join(home, "cases/one/a.edf"));
    expect(await run({ join: true }, join(home, "cases"))).toMatchObject({ scored: 1 });
    expect(await run({ join: true }, join(home, "cases"))).toMatchObject({ skipped: 1 });
    writeEdf(join(home, "cases/one/b.edf"));
    expect(await run({ join: true }, join(home, "cases"))).toMatchObject({ skipped: 0 });
    expect(names()).toEqual(["one"]);
  });
});
