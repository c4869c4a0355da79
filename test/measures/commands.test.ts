import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createEdfWriter } from "../../sdk/formats/edf/write.js";
import { listMeasures } from "../../sdk/measures/listing.js";
import { PRESETS } from "../../sdk/measures/presets.js";
import { coherence } from "../../sdk/signal/spectral/coherence.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { noise, referenceSignals } from "../support/signals.js";
import { mean } from "../twins/signal.js";

const { A, B, D } = referenceSignals();
const folder = scratchFolder();
const SLOW = { timeout: 120_000 };

/** Two minutes. A channel of 120 values is a trend. */
function writeEdf(name, signals, annotations = []) {
  const channels = Object.entries(signals).map(([label, { length }]) => {
    return { label, unit: length > 120 ? "uV" : "", sampleRate: length / 120, range: [-500, 500] };
  });
  const writer = createEdfWriter({ channels, records: 120, bits: 24, annotations });
  writeFileSync(join(folder, name), Buffer.concat([writer.header, writer.encode(Object.values(signals))]));
  return name;
}

const run = (line) => eegDepth(line.split(" "), { cwd: folder });

function columnsOf({ stdout, stderr, status }) {
  expect(status, stderr).toBe(0);
  const [header, ...rows] = stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return Object.fromEntries(header.map((name, i) => [name, rows.map((row) => Number.parseFloat(row[i]))]));
}

describe("eeg-depth measures", SLOW, () => {
  it("lists every measure and preset, and shows the measure of a column", () => {
    const { stdout } = run("measures");
    for (const name of [...listMeasures().map((one) => one.name), ...Object.keys(PRESETS)]) {
      expect(stdout).toContain(`\n  ${name} `);
    }
    expect(run("measures power_alpha").stdout).toMatch(/power\.alpha +8-13/);
    expect(JSON.parse(run("measures bsr --json").stdout)[0].columns[0].unit).toBe("%");
    expect(run("measures bis").status).toBe(2);
  });
});

describe("measures that need the recording", SLOW, () => {
  it("coherence is that of the function, with the channel that is named", () => {
    const other = noise(B.length, 9).map((value, n) => B[n] + 30 * value);
    const file = writeEdf("three.bdf", { "EEG Fp1": B, "EEG Cz": A, "EEG Fp2": other });
    const line = `score ${file} --raw --measures coherence --channels Fp1`;
    const columns = columnsOf(run(`${line} --set coherence.with=Fp1,Fp2`));
    const whole = coherence(B.subarray(-2560), other.subarray(-2560), {
      sampleRate: 128,
      segmentLength: 256,
    }).coherence;
    const expected = [whole.slice(1, 8), whole.slice(16, 26), whole.slice(60, 94)].map(mean);
    expectClose(
      ["delta", "alpha", "gamma"].map((band) => columns[`coherence_${band}`][119]),
      expected,
      { absolute: 1e-4 },
    );

    const unnamed = run(line);
    expect(unnamed.stderr).toContain("coherence.with");
    expect(columnsOf(unnamed).coherence_alpha.some(Number.isFinite)).toBe(false);
  });

  it("misleading readings become a column and events, beside the spikes", () => {
    const [SQI, BIS] = [() => 100, (_, s) => (s >= 40 && s < 70 ? 75 : 45)].map((at) =>
      Float64Array.from({ length: 120 }, at),
    );
    const file = writeEdf("spiky.bdf", { EEG: D, SQI, BIS });
    const { misleading, spike, monophasic, wse_db2_a5 } = columnsOf(run(`score ${file} --preset sarkela`));
    expect(misleading.slice(4)).toEqual(
      [...BIS].map((index, s) => +(index > 60 && spike[s] + monophasic[s] > 0)).slice(4),
    );
    expect(wse_db2_a5[9]).toBeGreaterThan(0);
    run(`score ${file} --preset sarkela --out results`);
    const events = readFileSync(join(folder, "results/spiky.events.tsv"), "utf8");
    expect(events).toContain("\tEEG\t40\t30\tmisleading\n");
    expect(events).toMatch(/\tEEG\t\d+\t1[01]\d\tspike\n/);
  });

  it.each([
    ["ellerkmann", 24, "response_entropy"],
    ["animal", 120, "band_distribution"],
    ["pullon", 3, "beta_ratio"],
  ])("--preset %s gives %s rows", (preset, rows, name) => {
    const values = columnsOf(run(`score ${writeEdf("plain.bdf", { EEG: B })} --preset ${preset}`))[name];
    expect([values.length, Number.isFinite(values.at(-1))]).toEqual([rows, true]);
  });
});

describe("eeg-depth fit-states", SLOW, () => {
  const marks = [
    { onset: 0, duration: 30, text: "Awake" },
    { onset: 60, duration: 30, text: "deep" },
    { onset: 90, duration: 30, text: "1" },
  ];
  const file = writeEdf("course.bdf", { EEG: A.map((value, n) => (n < 7680 ? value : B[n])) }, marks);

  it("saves a model that score applies, the same from marks and from annotations", () => {
    expect(run(`fit-states ${file} --mark awake=0-30 --mark deep=60-90 --out limits.json`).status).toBe(0);
    const saved = readFileSync(join(folder, "limits.json"), "utf8");
    expect(JSON.parse(saved)).toMatchObject({ format: "eeg-depth/two-limit-states", version: 1 });
    expect(run(`fit-states ${file}`).stdout).toBe(saved);
    run(`fit-states ${file} --method similar-state --feature histogram --out similar.json`);
    const columns = columnsOf(run(`score ${file} --measures bsr --model limits.json --model similar.json`));
    expectClose(
      [59, 119].map((row) => columns.two_limit_states_spectrum[row]),
      [100, 0],
      { absolute: 5 },
    );
    expect([59, 119].map((row) => columns.similar_state_histogram_level[row])).toEqual([100, 20]);
  });

  it.each([
    ["--mark awake=30-0", 2, /rising seconds/],
    ["--mark asleep=0-30", 2, /A state must be/],
    ["--mark awake=0-30 --mark deep=100-130", 2, /ends at 120 s/],
    ["--mark awake=0-30 --mark deep=100-110", 1, /usable window of 20 s/],
    ["--out course.bdf --force", 2, /is an input/],
    ["missing.edf", 1, /missing\.edf/],
  ])("refuses %s", (flags, status, message) => {
    const result = run(`fit-states ${file} ${flags}`);
    expect([result.status, result.stdout]).toEqual([status, ""]);
    expect(result.stderr).toMatch(message);
  });
});
