import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { createEdfWriter } from "../../sdk/formats/edf/write.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { anaesthetic, csv, draw, normals, patientOfTable1 } from "./simulated.js";

const folder = scratchFolder();
const run = (line: string) => eegDepth(line.split(" "), { cwd: folder });
const write = (name: string, data) => writeFileSync(join(folder, name), data);
const read = (name: string) => readFileSync(join(folder, name), "utf8");

function json(line: string) {
  const { status, stdout, stderr } = run(`${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe("fit", { timeout: 60_000 }, () => {
  const truths = [1, 2, 3].map(patientOfTable1);
  const courses = truths.map((truth) => anaesthetic(truth).course);
  const KEYS = ["ke0", "e0", "emax", "ec50", "gamma"];
  const expectParameters = (fit, truth) =>
    expectClose(
      KEYS.map((key) => fit[key]),
      KEYS.map((key) => truth[key]),
      { relative: 1e-4 },
    );
  const stacked = (columnsOf) => {
    const parts = courses.map((course, i) => ({ recording: course.time.map(() => `p${i}`), ...columnsOf(course, i) }));
    return csv(Object.fromEntries(Object.keys(parts[0]).map((name) => [name, parts.flatMap((part) => part[name])])));
  };

  it("prints an array with one object for a table without recordings, in whatever unit of time", () => {
    const [{ time, effect, concentration }] = courses;
    write("one.csv", csv({ "Time (min)": time.map((seconds) => seconds / 60), SE: effect, "Sevo (%)": concentration }));
    const fits = json("fit one.csv --effect se --concentration sevo");
    expect(fits).toMatchObject([
      { recording: "one", r2: expect.closeTo(1, 8), pk: expect.closeTo(1, 6), converged: true },
    ]);
    expectParameters(fits[0], truths[0]);
  });

  it("joins late concentrations and ages, leaves out suppression, and sums up", () => {
    const suppressed = (row) => (row % 10 === 0 ? 1 + (row % 70) : 0);
    write(
      "scores.csv",
      stacked(({ time, effect }) => ({
        time_s: time,
        bsr: time.map((_, row) => suppressed(row)),
        y: effect.map((value, row) => (suppressed(row) ? 29 - suppressed(row) / 3.25 : value)),
      })),
    );
    write(
      "gas.csv",
      stacked(({ time, concentration }) => ({ time: time.map((seconds) => seconds + 12), et: concentration })),
    );
    write("ages.csv", "recording,age\np0,80\np1,40\n");
    const line = "fit scores.csv --effect y --concentration et --with gas.csv ages.csv --lag 12 --agent sevoflurane";
    const { fits, summary, warnings } = json(`${line} --summary --report fit.html`);
    for (const [i, fit] of fits.entries()) expectParameters(fit, truths[i]);
    expect(fits[0].rows).toEqual({ fitted: 324, suppressed: 36, dropped: 0 });
    expectClose(
      fits.map(({ ec50Mac }) => ec50Mac ?? NaN),
      [truths[0].ec50 / 1.40499, truths[1].ec50 / 1.8, NaN],
      { relative: 1e-4 },
    );
    expect(warnings.at(-1).message).toMatch(/p2 has no age/);
    expect(summary[0].quantities.ke0.mean).toBeCloseTo((truths[0].ke0 + truths[1].ke0 + truths[2].ke0) / 3, 5);
    expect(summary[0].suppressionLine).toMatchObject({ a: expect.closeTo(29), b: expect.closeTo(3.25), n: 108 });
    expect(read("fit.html")).toContain("The hysteresis loop");
    expect(run(line).stdout).toMatch(/Over all recordings[\s\S]*y +29 +3.25 +1.000 +108/);
  });

  it("names a recording that cannot be fitted, and fits the rest", () => {
    write(
      "flat.csv",
      stacked(({ time, effect, concentration }, i) => ({
        time,
        c: concentration,
        y: i === 1 ? effect.map(() => 50) : effect,
      })),
    );
    const { status, stdout, stderr } = run("fit flat.csv --effect y --concentration c --json");
    expect([status, JSON.parse(stdout).map(({ ke0 }) => ke0 === null)]).toEqual([1, [false, true, false]]);
    expect(stderr).toMatch(/error: p1, y: The effect is constant at 50/);
  });
});

describe("from recordings", { timeout: 120_000 }, () => {
  const SECONDS = 120;
  const hasSpikes = (second) => second >= 60;

  /** A minute of noise, then one with spikes in it; and a monitor's index every 5 s. */
  function recording(seed: number) {
    const normal = normals(seed);
    const eeg = draw(128 * SECONDS, (i) => 15 * normal() + (hasSpikes(i / 128) && i % 150 < 3 ? 90 : 0));
    const channels = [{ label: "EEG Fp2", unit: "uV", sampleRate: 128, range: [-300, 300] }];
    const writer = createEdfWriter({ channels, records: SECONDS, bits: 16 });
    return Buffer.concat([writer.header, writer.encode([eeg])]);
  }

  const LABELLED = "--with labels.csv --state label";

  beforeAll(() => {
    for (const name of ["edf", "spa"]) mkdirSync(join(folder, name));
    const rows = [1, 2, 3, 4].flatMap((seed) => {
      write(`edf/c${seed}.edf`, recording(seed));
      const clock = (second) => `01/02/2024 10:0${Math.floor(second / 60)}:${String(second % 60).padStart(2, "0")}`;
      const lines = Array.from(
        { length: SECONDS },
        (_, second) => `${clock(second)}|${second < 10 ? -327.7 : hasSpikes(second) ? 70 : 40}|`,
      );
      write(`spa/c${seed}.spa`, ["S_HDR3|Ch 12|", "Time|DB13U01|", ...lines].join("\r\n"));
      return [`c${seed}.edf,0,60,quiet`, `c${seed}.edf,60,120,spiking`];
    });
    write("labels.csv", ["recording,start_s,end_s,label", ...rows].join("\n"));
    for (const format of ["csv", "jsonl", "parquet"]) {
      expect(
        run(`score edf --raw --measures wse_16_32,cwse_4_16,sef95 --threads 1 --format ${format} --out ${format}`)
          .status,
      ).toBe(0);
    }
  }, 120_000);

  it("evaluates a results folder of each format alike", () => {
    const [text, ...others] = ["csv", "jsonl", "parquet"].map((format) => json(`evaluate ${format} ${LABELLED}`));
    expect(text).toMatchObject({ patients: 4, positive: "spiking", rows: { total: 480, used: 480 } });
    expect(text.indices[0]).toMatchObject({ index: "wse_16_32", direction: "falls", dropped: 16 });
    expect(text.indices[0].pk).toBeGreaterThan(0.9);
    for (const { indices } of others)
      expectClose(
        indices.map(({ pk }) => pk),
        text.indices.map(({ pk }) => pk),
        { absolute: 1e-4 },
      );
  });

  it("takes a folder of a monitor's .spa files as the second table, and writes a report", () => {
    const { rows, indices } = json("evaluate csv --with spa --state BIS --index wse_16_32 --report pk.html");
    expect(rows).toMatchObject({ withoutState: 40, used: 440 });
    expect(indices[0].classes).toMatchObject([
      { name: "40", n: 200 },
      { name: "70", n: 240 },
    ]);
    expect(read("pk.html")).toContain("Prediction probability");
  });

  it("takes a recording's annotations as the second table", () => {
    expect(run("simulate --out demo.edf").status).toBe(0);
    write("demo.csv", run("score demo.edf --measures bsr,sef95 --step 10").stdout);
    const classes = [
      ...new Set(
        run("export demo.edf --events")
          .stdout.trim()
          .split("\n")
          .slice(1)
          .map((line) => line.split(",")[3]),
      ),
    ];
    const awake = classes[0];
    const { indices } = JSON.parse(
      eegDepth(
        [
          "evaluate",
          "demo.csv",
          "--with",
          "demo.edf",
          "--state",
          "label",
          "--positive",
          awake,
          "--index",
          "sef95",
          "--json",
        ],
        { cwd: folder },
      ).stdout,
    );
    expect(indices[0]).toMatchObject({ direction: "rises" });
    expect(indices[0].pk).toBeGreaterThan(0.8);
  });

  it("selects a detector that score applies, flagging the same rows", () => {
    const { detector, development, test } = json(
      `select csv ${LABELLED} --name spiking --threshold 0 --max-features 2 --out model.json`,
    );
    expect(JSON.parse(read("model.json"))).toEqual(detector);
    expect(detector).toMatchObject({
      format: "eeg-depth/detector",
      version: 2,
      settings: { raw: true },
      features: [{}, {}],
    });
    expect(run("score edf --raw --measures bsr --model model.json --threads 1 --out applied").status).toBe(0);
    expect(read("applied/c1.events.tsv")).toContain("\tspiking");
    for (const { patients, sensitivity, specificity, area } of [development, test]) {
      const tables = patients.map((patient) => `applied/${patient}.csv`).join(" ");
      const [sum, flag] = json(`evaluate ${tables} ${LABELLED} --index spiking_index,spiking`).indices;
      expect([flag.detection.sensitivity.value, flag.detection.specificity.value]).toEqual([
        sensitivity.value,
        specificity.value,
      ]);
      expect(sum.detection.area).toBeCloseTo(area, 3);
    }
  });

  it.each([
    [{ version: 3 }, /version 3.*Update/],
    [{ version: 2 }, /settings must be an object/],
    [{ features: [{ column: "height", weight: 1 }] }, /no measure "height"/],
    [{ features: [{ column: "mine_index", weight: 1 }] }, /computed from itself/],
    [{ cutoff: null }, /cutoff must be a number/],
  ])("refuses a detector with %j", (change, message) => {
    const good = { format: "eeg-depth/detector", version: 1, name: "mine", direction: "falls", cutoff: 1 };
    write("bad.json", JSON.stringify({ ...good, features: [{ column: "bsr", weight: 1 }], ...change }));
    expect(run("score edf/c1.edf --model bad.json").stderr).toMatch(message);
  });

  it.each([
    ["evaluate csv --state label", 2, /no column "label"/],
    ["evaluate nowhere --state label", 1, /nowhere: no such file/],
    ["evaluate edf --state label", 1, /score it first/],
    [`evaluate csv ${LABELLED} --lag 500`, 1, /do not overlap in time/],
    [`select csv ${LABELLED} --out labels.csv --force`, 2, /is an input/],
  ])("%s fails with a cause", (line, status, message) => {
    expect(run(line)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  });
});
