import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parquetReadObjects } from "hyparquet";
import { beforeAll, describe, expect, it } from "vitest";
import { KERNEL_HASH } from "../../bindings/module.js";
import { KeptRows } from "../../sdk/archive/tasks/kept-rows.js";
import { Summariser } from "../../sdk/scoring/results/summary.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { VERSION } from "../../sdk/version.js";
import { expectClose } from "../support/close.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { referenceSignals } from "../support/signals.js";
import { built, contentsOf, manifestOf, put, rowsOf, writeEdf } from "./support.js";

const { createPool, scoreArchive } = built;

describe("a results folder", () => {
  const root = scratchFolder();
  const at = (...parts) => join(root, ...parts);
  const read = (...parts) => readFileSync(at(...parts), "utf8");
  const wide = writeEdf(at("wide.edf"), { seconds: 900, labels: ["Fp1", "Fp2", "F3", "F4", "Cz"] });
  let expected = [];

  beforeAll(async () => {
    expected = (await createPool({ threads: 0 }).score(wide)).channels;
    for (const format of ["csv", "jsonl", "parquet"]) await scoreArchive(wide, { out: at(format), format, threads: 3 });
  });

  const column = (name) => expected.flatMap(({ columns }) => [...columns[name]]);
  const numbers = (rows, name) => rows.map((row) => (row[name] === "" ? NaN : Number(row[name] ?? NaN)));

  it("holds every bit in Parquet, and 7 digits in CSV and JSON Lines", async () => {
    const parquet = await parquetReadObjects({ file: new Uint8Array(readFileSync(at("parquet/wide.parquet"))).buffer });
    const jsonl = read("jsonl/wide.jsonl")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const csv = rowsOf(read("csv/wide.csv"));
    for (const rows of [parquet, jsonl, csv]) {
      expect(rows.map(({ channel }) => channel)).toEqual(expected.flatMap(({ label }) => Array(900).fill(label)));
      for (const name of ["power_total", "power_gamma", "beta_ratio", "approx_entropy", "bsr"]) {
        expectClose(numbers(rows, name), column(name), { relative: rows === parquet ? 0 : 5.1e-7 }, name);
      }
    }
  });

  it.each(["csv", "jsonl", "parquet"])(
    "has the same bytes in %s whether or not threads shared a file",
    async (format) => {
      await scoreArchive(wide, { out: at(`${format}-alone`), format, threads: 0 });
      expect(contentsOf(at(`${format}-alone`))).toEqual(contentsOf(at(format)));
    },
  );

  it("gains reports and an index, the same on any threads, and nothing else changes", async () => {
    for (const threads of [0, 3]) await scoreArchive(wide, { out: at(`report${threads}`), report: true, threads });
    const { "wide.report.html": report, "index.html": index, ...rest } = contentsOf(at("report3"));
    expect(contentsOf(at("report0"))).toMatchObject({ "wide.report.html": report, "index.html": index });
    expect(rest).toEqual({ ...contentsOf(at("csv")), "manifest.json": expect.any(String) });
    const sections = [...read("report3/wide.report.html").matchAll(/<section data-channel="(\w+)"/g)];
    expect(sections.map(([, channel]) => channel)).toEqual(expected.map(({ label }) => label));
  });

  it("warns of the same things with reports as without", async () => {
    const brief = writeEdf(at("brief.edf"), { seconds: 10 });
    for (const report of [false, true]) await scoreArchive(brief, { out: at(`brief-${report}`), report, threads: 0 });
    const [plain, reported] = [false, true].map((report) => manifestOf(at(`brief-${report}`)).recordings[0].warnings);
    expect(plain).toMatchObject([{ code: "too-short" }]);
    expect(reported).toEqual(plain);
  });

  it("has an index that links each report and names each failure, and outlasts a call without reports", async () => {
    const inputs = [writeEdf(at("linked/site 1/a#1.edf")), put(at("linked/empty.edf"), "")];
    await scoreArchive(at("linked"), { out: at("indexed"), report: true, threads: 0 });
    const page = read("indexed/index.html");
    expect(page).toContain('href="./site%201/a%231.report.html"');
    expect(page).toContain("empty.edf");
    expect(await scoreArchive(inputs[0], { out: at("indexed"), threads: 0 })).toMatchObject({ skipped: 1 });
    expect(read("indexed/index.html")).toBe(page);
  });

  it("has a manifest of what was scored, how and by what", async () => {
    const bad = put(at("bad.edf"), "");
    await scoreArchive([wide, bad, at("gone.edf")], { out: at("told"), raw: true, measures: ["bsr"], threads: 0 });
    const bytes = readFileSync(wide);
    expect(manifestOf(at("told"))).toMatchObject({
      formatVersion: 1,
      packageVersion: VERSION,
      kernelHash: KERNEL_HASH,
      settings: { raw: true, measures: ["bsr"] },
      scored: 1,
      failed: 2,
      unreachable: [{ input: at("gone.edf"), code: "not-found" }],
      recordings: [
        { input: "bad.edf", size: 0, status: "failed", error: { message: expect.stringContaining("bad.edf") } },
        { input: "wide.edf", size: bytes.length, sha256: createHash("sha256").update(bytes).digest("hex") },
      ],
    });
  });

  it("lists the suppressions that were put in, and sums them up", async () => {
    // C is quiet for the last 4 s of every 10, for two minutes.
    const path = writeEdf(at("bursts.edf"), { seconds: 120, signals: [referenceSignals().C] });
    await scoreArchive(path, { out: at("bursts"), raw: true, step: 5, threads: 0 });
    const events = rowsOf(read("bursts/bursts.events.tsv"), "\t").filter(({ kind }) => kind === "suppression");
    expectClose(
      numbers(events, "onset"),
      Array.from({ length: 12 }, (_, i) => 10 * i + 6),
      { absolute: 0.1 },
    );
    const [summary] = rowsOf(read("bursts/summary.tsv"), "\t");
    expect(summary).toMatchObject({ recording: "bursts", channel: "Fp1", duration_s: "120" });
    expect(Math.abs(summary.suppression_s - 48)).toBeLessThan(1);
  });

  it("keeps a name or label that begins with = as text", async () => {
    const path = writeEdf(at("=1+1.edf"), { labels: ["=2+2"] });
    await scoreArchive(path, { out: at("formula"), channels: [0], threads: 0 });
    expect(read("formula/=1+1.csv")).toContain("\n'=1+1,'=2+2,1,");
    expect(read("formula/summary.tsv")).toContain("\n'=1+1\t'=2+2\t");
  });

  describeWith(["python"], "read by pandas", () => {
    it("opens as it is, and gives the summary's medians", () => {
      const code = `import pandas as pd
csv, jsonl, summary = pd.read_csv(root + "/csv/wide.csv"), pd.read_json(root + "/jsonl/wide.jsonl", lines=True), pd.read_csv(root + "/csv/summary.tsv", sep="\\t")
result = [table.groupby("channel", sort=False).beta_ratio.median().values for table in (csv, jsonl)] + [summary.median_beta_ratio.values]`;
      const [csv, jsonl, summary] = python(code, { root });
      expect(summary).toHaveLength(5);
      for (const medians of [csv, jsonl]) expectClose(summary, medians, { relative: 2e-6 });
    });
  });
});

describe("a channel's summary", () => {
  const folder = scratchFolder();

  function figuresOf(columns, step = 1) {
    const rows = Object.values(columns)[0].length;
    const described = Object.keys(columns).map((name) => ({
      name,
      labels: name === "artefact" ? ["", "gap"] : undefined,
    }));
    const summariser = new Summariser(
      described,
      rows * step,
      (count) => new KeptRows(join(folder, "rows"), count, rows),
    );
    for (let first = 0; first < rows; first += 1000) {
      const block = Object.entries(columns).map(([name, all]) => [
        name,
        Float64Array.from(all.slice(first, first + 1000)),
      ]);
      const time = block[0][1].map((_, row) => (first + row + 1) * step);
      summariser.add({ time, columns: Object.fromEntries(block), events: [], warnings: [] });
    }
    return summariser.figures();
  }

  it("counts seconds, not rows", () => {
    const columns = {
      depth: [NaN, 19.9, 40, 59, 100],
      artefact: [1, 0, 0, 0, 0],
      spike: [NaN, 1, 0, 0, 0],
      epileptiform: [NaN, 1, 1, 0, 1],
    };
    expect(figuresOf(columns, 10)).toEqual({
      duration_s: 50,
      usable_share: 0.8,
      ...{ depth_0_20_s: 10, depth_20_40_s: 0, depth_40_60_s: 20, depth_60_80_s: 0, depth_80_100_s: 10 },
      epileptiform_s: 30,
      epileptiform_share: 0.75,
      median_depth: 49.5,
    });
  });

  it("is empty, not 0, where nothing could be measured", () => {
    const figures = figuresOf({ depth: [NaN], bsr: [NaN], epileptiform: [NaN] });
    expect(Object.keys(figures).filter((name) => figures[name] !== null)).toEqual(["duration_s"]);
  });

  it("has the median that sorting gives", () => {
    const value = fc.oneof(fc.float({ noDefaultInfinity: true }), fc.integer({ min: -2, max: 2 }), fc.constant(NaN));
    const agrees = (x) => {
      expectClose([figuresOf({ x }).median_x ?? NaN], [median(x)], { relative: 1e-7 });
    };
    fc.assert(fc.property(fc.array(value, { minLength: 1, maxLength: 40 }), agrees), { seed: 3, numRuns: 1000 });
  });

  it.each([16_384, 16_385, 100_001])("has exact medians of %i rows, and leaves no file behind", (rows) => {
    const x = Array.from({ length: rows }, (_, row) => row);
    const figures = figuresOf({ x, y: x.map((value) => -2 * value) });
    expect(figures).toMatchObject({ median_x: (rows - 1) / 2, median_y: 1 - rows });
    expect(readdirSync(folder)).toEqual([]);
  });
});
