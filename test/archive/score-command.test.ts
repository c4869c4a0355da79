import { execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, it } from "vitest";
import { CLI, eegDepth, scratchFolder } from "../support/command.js";
import { onPath } from "../support/needs.js";
import { contentsOf, put, rowsOf, writeEdf } from "./support.js";

describe("eeg-depth score", () => {
  const cwd = scratchFolder();
  const run = (...args) => eegDepth(["score", ...args], { cwd });
  const good = writeEdf(join(cwd, "in/good.edf"), { labels: ["Fp1", "Fp2"] });
  writeEdf(join(cwd, "in/deeper/other.edf"), { seed: 2, trend: "BIS" });
  writeEdf(join(cwd, "wide.edf"), { seconds: 900, labels: ["Fp1", "Fp2", "F3", "F4", "Cz"] });

  it("prints a row for each second of each channel, and nothing else", () => {
    const { status, stdout, stderr } = run("in/good.edf", "--measures", "sef95,bsr");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^recording,channel,time_s,sef95,bsr\b/);
    const seconds = Array.from({ length: 30 }, (_, index) => index + 1);
    const keys = rowsOf(stdout).map((row) => `${row.recording} ${row.channel} ${row.time_s}`);
    expect(keys).toEqual(["Fp1", "Fp2"].flatMap((channel) => seconds.map((time) => `good ${channel} ${time}`)));
    expect(
      rowsOf(stdout)
        .map(({ sef95 }) => sef95 !== "")
        .indexOf(true),
    ).toBe(19);
  });

  it("prints several recordings under one header that has every trend", () => {
    const rows = rowsOf(run("in/good.edf", "in/deeper").stdout);
    expect(rows.map(({ recording }) => recording)).toEqual([...Array(60).fill("good"), ...Array(30).fill("other")]);
    expect([rows[59].trend_BIS, Math.round(rows[89].trend_BIS)]).toEqual(["", 40]);
  });

  it("writes what it would print, mirroring the folders", () => {
    expect(run("in", "--out", "mirror")).toMatchObject({ status: 0, stdout: "" });
    const files = ["deeper/other.csv", "deeper/other.events.tsv", "good.csv", "good.events.tsv"];
    expect(Object.keys(contentsOf(join(cwd, "mirror")))).toEqual([...files, "manifest.json", "summary.tsv"]);
    expect(readFileSync(join(cwd, "mirror/good.csv"), "utf8")).toBe(run("in/good.edf").stdout);
  });

  it("expands a quoted pattern", () => {
    expect(new Set(rowsOf(run("in/**/o*.edf").stdout).map(({ recording }) => recording))).toEqual(
      new Set(["deeper/other"]),
    );
  });

  it("prints the same bytes on any number of threads", () => {
    const [one, ...others] = [["1"], ["3"], ["2", "--time-limit", "100"]].map(
      (n) => run("wide.edf", "--threads", ...n).stdout,
    );
    expect(rowsOf(one)).toHaveLength(4500);
    expect(others.map((text) => text === one)).toEqual([true, true]);
  });

  it("names each bad input, scores the rest, and exits with 1", () => {
    put(join(cwd, "empty.edf"), "");
    put(join(cwd, "cut.edf"), readFileSync(good).subarray(0, 300));
    put(join(cwd, "picture.edf"), Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
    mkdirSync(join(cwd, "nothing"));
    const bad = ["missing.edf", "empty.edf", "cut.edf", "picture.edf", "nothing", "no*.edf"];
    const { status, stdout, stderr } = run(...bad, "in/good.edf");
    expect([status, rowsOf(stdout).length]).toEqual([1, 60]);
    expect(stderr.match(/^error: /gm)).toHaveLength(bad.length);
    for (const name of bad) expect(stderr).toContain(name);
  });

  it("lists the channels when one is unknown", () => {
    expect(run("in/good.edf", "--channels", "O9")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/O9.*Fp1.*Fp2/),
    });
  });

  it.each([
    [["--measures", "SEF95"], /SEF95.*sef95/s],
    [["--threads", "0"], /--threads/],
    [["--rate", "0"], /--rate/],
    [["--format", "xlsx"], /parquet/],
    [["--time-limit", "-1"], /timeLimit/],
  ])("exits with 2 and writes nothing for %j", (args, message) => {
    expect(run("in", "--out", "never", ...args)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(join(cwd, "never"))).toBe(false);
  });

  it.each([["--report"], ["--format=parquet"], ["--out=wide.edf"]])("exits with 2 when %s has no folder", (option) => {
    expect(run("in", option)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("out") });
  });

  it("says what --report alone lacks", () => {
    expect(run("in", "--report").stderr).toBe("error: --report needs somewhere to write. Add --out results.\n");
  });

  it("writes one table where --out names one, and replaces it only when forced", () => {
    const table = () => readFileSync(join(cwd, "case05.csv"), "utf8");
    expect(run("in", "--out", "case05.csv").status).toBe(0);
    expect(table()).toBe(run("in").stdout);
    expect(run("in/good.edf", "--out", "case05.csv")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect(run("missing.edf", "--out", "case05.csv", "--force").status).toBe(1);
    expect(rowsOf(table())).toHaveLength(90);
    expect(run("in/good.edf", "--out", "case05.csv", "--force").status).toBe(0);
    expect(rowsOf(table())).toHaveLength(60);
  });

  it.each([[["wide.edf"]], [["wide.edf", "in"]]])(
    "writes %j as one Parquet table of the printed rows",
    async (inputs) => {
      const more = ["--measures", "bsr", "--threads", "3"];
      run(...inputs, "--out", "one.parquet", "--force", ...more);
      const rows = await parquetReadObjects({ file: new Uint8Array(readFileSync(join(cwd, "one.parquet"))).buffer });
      const keys = (some) => some.map((row) => `${row.recording} ${row.channel} ${row.time_s}`);
      expect(keys(rows)).toEqual(keys(rowsOf(run(...inputs, ...more).stdout)));
    },
  );

  it("keeps to a folder that has a table's name, or is asked for with a slash", () => {
    for (const out of ["old.csv/", "old.csv"]) expect(run("in/good.edf", "--out", out).status).toBe(0);
    expect(existsSync(join(cwd, "old.csv/good.csv"))).toBe(true);
  });

  it.each([
    [["--out", "no.xlsx"], /must be a folder, or a file that ends in/],
    [["--out", "no.csv", "--report"], /--report needs a folder/],
    [["--out", "no.csv", "--format", "jsonl"], /does not go with/],
    [["--out", "gs://key:hunter2@no"], /^error: A gs:\/\/ address(?!.*hunter2)/],
  ])("refuses %j", (args, message) => {
    expect(run("in", ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(readdirSync(cwd).filter((name) => /^(no\.|gs)/.test(name))).toEqual([]);
  });

  it("lets no secret of a URL reach an error or the manifest", () => {
    const { stderr } = run("https://me:hunter2@127.0.0.1/a.edf?sig=hunter3", "in/good.edf", "--out", "discreet");
    for (const text of [stderr, readFileSync(join(cwd, "discreet/manifest.json"), "utf8")]) {
      expect(text).toContain("https://127.0.0.1/a.edf is a URL");
      expect(text).not.toContain("hunter");
    }
  });

  it("ends quietly and leaves nothing behind when its reader goes", () => {
    const TMPDIR = join(cwd, "tmp");
    mkdirSync(TMPDIR);
    const line = `"${process.execPath}" "${CLI}" score wide.edf in 2>errors | head -n 1`;
    expect(execSync(line, { cwd, env: { ...process.env, TMPDIR } }).toString()).toMatch(/^recording,/);
    expect([readFileSync(join(cwd, "errors"), "utf8"), readdirSync(TMPDIR)]).toEqual(["", []]);
  });

  it.runIf(process.platform === "linux" && onPath("script"))("draws a bar on a terminal", () => {
    const line = `"${process.execPath}" "${CLI}" score in --out bar`;
    const env = { ...process.env, TERM: "xterm" };
    const { stdout } = spawnSync("script", ["-qec", line, "/dev/null"], { cwd, env, encoding: "utf8" });
    expect(stdout).toMatch(/[█░]{24} +\d+% +\d of 2 recordings.*Scored 2 recordings/s);
  });
});
