import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { calibrateDepth } from "../../../sdk/analysis/calibration/calibrate.js";
import { assembleRecording } from "../../../sdk/formats/recording.js";
import { builtInWeights } from "../../../sdk/measures/depth/weights.js";
import { score } from "../../../sdk/scoring/scorer.js";
import { simulate } from "../../../sdk/simulation/simulate.js";
import { hiss, surgeryPath } from "../../quality/recordings.js";
import { eegDepth, scratchFolder } from "../../support/command.js";
import { describeWith, sharedData } from "../../support/needs.js";

const LONG = { timeout: 600_000 };

describeWith(["shared"], "calibrate", () => {
  const folder = scratchFolder();

  it("meets its bar on patients left out of the fit", LONG, () => {
    const { model, warnings } = JSON.parse(
      eegDepth(["calibrate", sharedData("surgeries"), "--folds", "2", "--json"]).stdout,
    );
    expect(model.leftOut.meanAbsoluteError).toBeLessThan(5);
    expect(model.leftOut.correlation).toBeGreaterThan(0.92);
    expect(model.leftOut.coverage).toBeGreaterThan(0.92);
    expect([model.version, model.guard, model.guardShift, warnings]).toEqual([2, [...builtInWeights().guard], 0, []]);
  });

  it("refits past a bad file, and its figures are those of score", LONG, async () => {
    const [out, broken] = [join(folder, "model.json"), join(folder, "archive", "broken.edf")];
    mkdirSync(join(folder, "archive"));
    writeFileSync(broken, "no recording");
    const run = eegDepth([
      "calibrate",
      surgeryPath(5),
      surgeryPath(14),
      join(folder, "archive"),
      "--out",
      out,
      "--json",
    ]);
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/error: .*broken\.edf[\s\S]*2 recordings are few/);
    expect(readFileSync(out, "utf8")).not.toMatch(/case/);

    const errorOf = (...options) => {
      const { stdout } = eegDepth(["score", surgeryPath(5), "--measures", "depth", ...options]);
      const rows = stdout
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split(",").slice(-2).map(Number.parseFloat));
      // The reading taken at 5i s is the trend of row 5i + 1.
      const errors = rows
        .map(([depth], row) => (row % 5 === 4 ? Math.abs(depth - rows[row + 16]?.[1]) : Number.NaN))
        .filter(Number.isFinite);
      return errors.reduce((sum, error) => sum + error) / errors.length;
    };
    const [{ builtIn, leftOut }] = JSON.parse(run.stdout).recordings;
    expect(errorOf()).toBeCloseTo(builtIn.meanAbsoluteError, 2);
    expect(errorOf("--model", out)).toBeLessThan(leftOut.meanAbsoluteError);
    expect(errorOf("--model", out)).not.toBe(errorOf());

    // Neither patient ever rested without muscle tone, and the model must know that for waking all the same.
    const resting = [sharedData("awake/arithmetic/13-rest.edf"), "--channels", "Fp1", "--measures", "depth"];
    const lastRow = eegDepth(["score", ...resting, "--model", out, "--end", "120"])
      .stdout.trim()
      .split("\n")
      .at(-1);
    expect(Number(lastRow.split(",").at(-1))).toBeGreaterThan(80);
  });

  it.each([
    [[], 1, /at least 2 usable recordings/],
    [["--trend", "PSI"], 1, /no channel "PSI"/],
    [["--folds", "1"], 2, /folds must be/],
    [["--out", folder], 2, /is a folder/],
  ])("refuses one file with %j", LONG, (options, status, message) => {
    const run = eegDepth(["calibrate", surgeryPath(5), ...options]);
    expect([run.status, run.stdout]).toEqual([status, ""]);
    expect(run.stderr).toMatch(message);
  });
});

it("allows for an amplifier on which anaesthesia looks awake, and says so", LONG, async () => {
  const recordings = [1, 2].map((seed) => {
    const { eeg, endTidal } = simulate({ seed, duration: 600 });
    const white = hiss(eeg[0].length, seed);
    const data = {
      EEG: eeg[0].map((value, i) => value + 8 * white[i]),
      BIS: endTidal.map((agent) => Math.max(20, 97 - 22 * agent)),
    };
    const channels = Object.entries(data).map(([label, samples]) => ({
      label,
      unit: label === "EEG" ? "µV" : "",
      sampleRate: samples.length / 600,
      sampleCount: samples.length,
      read: async (first, count) => samples.slice(first, first + count),
    }));
    return assembleRecording(`seed ${seed}`, { format: "samples", channels, warnings: [] });
  });
  const { model, builtIn, warnings } = await calibrateDepth(recordings);
  expect(warnings.map(({ code }) => code)).toContain("guard-lowered");
  expect(model.leftOut.meanAbsoluteError).toBeLessThan(builtIn.meanAbsoluteError / 2);
  const maintenance = (models) => score(samples, { sampleRate: 128, measures: ["depth"], models }).columns.depth[230];
  const samples = await recordings[0].read(0);
  expect([maintenance([]) > 70, maintenance([model]) < 60]).toEqual([true, true]);
});
