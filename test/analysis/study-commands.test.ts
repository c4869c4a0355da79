// What only the commands do: results folders, their manifests, and the recordings behind them.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { simulateEdf } from "../../sdk/entries/node.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { days, workbook } from "./workbook.js";

const folder = scratchFolder();
const run = (line: string) => eegDepth(line.split(" "), { cwd: folder });
const write = (name: string, data) => writeFileSync(join(folder, name), data);
const read = (name: string) => readFileSync(join(folder, name), "utf8");

function rowsOf(text: string, separator = ",") {
  const [header, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(separator));
  return rows.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

function table(line: string) {
  const { status, stdout, stderr } = run(line);
  expect(status, stderr).toBe(0);
  return rowsOf(stdout);
}

const SCORE = "--measures bsr,sef95,artefact --threads 1";
/** Where an EDF header holds its date and time. */
const START_OFFSET = 168;

describe("a study's commands", { timeout: 240_000 }, () => {
  beforeAll(() => {
    mkdirSync(join(folder, "edf/ward"), { recursive: true });
    for (const [seed, name] of ["a", "ward/b"].entries()) {
      const bytes = Buffer.concat([...simulateEdf({ seed: seed + 1, duration: 900, channels: 1 })]);
      bytes.write(`15.03.240${8 + seed}.30.00`, START_OFFSET, "latin1");
      write(`edf/${name}.edf`, bytes);
    }
    expect(run(`score edf ${SCORE} --out results`).status).toBe(0);
  }, 240_000);

  it("summarise agrees with the folder's own summary", () => {
    const own = rowsOf(read("results/summary.tsv"), "\t");
    const rows = table("summarize results");
    expect(rows.map(({ recording }) => recording)).toEqual(["a", "ward/b"]);
    for (const [i, row] of rows.entries()) {
      expect(Number(own[i].suppression_s)).toBeGreaterThan(10);
      expect(60 * row.suppression_min).toBeCloseTo(own[i].suppression_s, 2);
      expect([row.usable_share, row.median_sef95]).toEqual([own[i].usable_share, own[i].median_sef95]);
    }
  });

  it("finds the annotations and the start of the recordings that were scored", () => {
    const events = [
      ["case", "time", "event"],
      ["a", days(30_630 / 86_400), "cut"],
      ["b", days(34_320 / 86_400), "cut"],
    ];
    write("events.xlsx", workbook({ events }));
    const stages = rowsOf(run("export edf/a.edf --events").stdout);
    const onset = Math.floor(Object.values(stages.find((row) => Object.values(row).includes("maintenance")))[1]);
    const rows = table("summarise results --events events.xlsx --between cut..maintenance");
    expect(rows).toMatchObject([{ start_s: "30", end_s: String(onset) }, { start_s: "120" }]);
  });

  it("spectrogram names a folder's recordings as score does, and groups draws on both", () => {
    write("edf/broken.edf", "0       not a recording");
    const { status, stderr } = run("spectrogram edf --step 10 --out spectra");
    rmSync(join(folder, "edf/broken.edf"));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/broken/)]);
    expect(read("spectra/ward/b.csv")).toMatch(/^recording,channel,time_s,hz_0,.*\nward\/b,/);
    write("arms.csv", "case,arm\na,=x\nb,y\n");
    expect(run("groups results spectra --with arms.csv --group arm --align maintenance --out figures").status).toBe(0);
    expect(readdirSync(join(folder, "figures"))).toHaveLength(6);
    expect(rowsOf(read("figures/spectrum-difference.csv"))[0]).toMatchObject({
      group: "y",
      reference: "'=x",
      patients: "1",
    });
    expect(run("groups results --out figures --force").status).toBe(0);
    expect(readdirSync(join(folder, "figures"))).toEqual(["course.csv"]);
  });

  it("concentration runs on each recording's clock, to its end, and says what it is not for", () => {
    write("doses.csv", "case,time,bolus_mg,weight\na,08:31:00,100,70\nb,09:30:00,100,\n");
    const { status, stdout, stderr } = run("concentration doses.csv --pk marsh --with results");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: b: .*weight[\s\S]*never for dosing/)]);
    const rows = rowsOf(stdout);
    expect([rows.length, rows[58].plasma, Number(rows[119].plasma)]).toEqual([900, "0", expect.closeTo(4.7854, 4)]);
  });

  it("a detector knows the settings of its features", () => {
    const select =
      "select results --with edf --state label --positive awake --features sef95 --test-share 0 --out awake.json";
    expect(run(select).status).toBe(0);
    const score = "score edf/a.edf --measures bsr --end 30 --model awake.json";
    expect(run(score).stderr).not.toMatch(/was built/);
    expect(run(`${score} --raw`).stderr).toMatch(
      /built on features scored with the default settings, and these have --raw/,
    );
  });

  it("warns of mixed settings, and leaves out stale results", () => {
    expect(run(`score edf/a.edf ${SCORE} --raw --out results`).status).toBe(0);
    const { warnings, lag } = JSON.parse(
      run("evaluate results --state bsr --index sef95 --lag 5 --json --report r.html").stdout,
    );
    expect([lag, warnings[0].code]).toEqual([5, "mixed-settings"]);
    expect(read("r.html")).toMatch(/different settings[\s\S]*<dt>Lag<\/dt><dd>5 s/);
    write("edf/a.edf", "damaged");
    expect(run(`score edf/a.edf ${SCORE} --out results`).status).toBe(1);
    const { stdout, stderr } = run("summarise results");
    expect([rowsOf(stdout).map(({ recording }) => recording), stderr]).toEqual([
      ["ward/b"],
      expect.stringMatching(/stale/),
    ]);
  });
});
