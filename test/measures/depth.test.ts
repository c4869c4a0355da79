import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openRecording } from "../../sdk/formats/open-node.js";
import { WEIGHTS } from "../../sdk/measures/depth/weights.js";
import { score } from "../../sdk/scoring/scorer.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { hiss, judged, median, simulated, surgery, surgeryPath } from "../quality/recordings.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith, sharedData } from "../support/needs.js";

const LONG = { timeout: 600_000 };
const depthOf = (samples, sampleRate, options = {}) =>
  score(samples, { sampleRate, measures: ["depth"], ...options }).columns.depth;

describe("depth", () => {
  const asleep = simulated("maintenance");

  it.each([0.5, 0.8, 1])("is 50 − bsr/2 when %s of the time is suppressed", (share) => {
    const white = hiss(asleep.length);
    const { depth, bsr } = judged(
      asleep.map((value, i) => (i % 1280 >= 1280 * (1 - share) ? 0.7 * white[i] : value)),
      128,
      ["depth"],
    );
    expect(Math.abs(bsr[119] - 100 * share)).toBeLessThan(5);
    expectClose(
      depth.slice(60),
      bsr.slice(60).map((ratio) => 50 - ratio / 2),
      { absolute: 1e-9 },
    );
  });

  it("does not depend on the gain", () => {
    expectClose(
      depthOf(
        asleep.map((value) => 3 * value),
        128,
      ),
      depthOf(asleep, 128),
      { absolute: 0.01 },
    );
  });

  it("is empty where the recording does not reach 45 Hz", () => {
    expect(depthOf(resample(asleep, { from: 128, to: 80 }), 80).some(Number.isFinite)).toBe(false);
  });

  it("gives way to a model, which is checked", () => {
    const model = { format: "eeg-depth/depth", version: 1, weights: WEIGHTS.with(-1, WEIGHTS.at(-1) + 7) };
    expectClose(
      depthOf(asleep, 128, { models: [model] }),
      depthOf(asleep, 128).map((value) => value + 7),
      { absolute: 1e-9 },
    );
    expect(() => depthOf(asleep, 128, { models: [{ ...model, weights: [1] }] })).toThrow(/list of 769 numbers/);
    expect(() => depthOf(asleep, 128, { models: [{ ...model, weights: WEIGHTS.with(3, null) }] })).toThrow(/weight/);
    expect(() => depthOf(asleep, 128, { models: [{ ...model, version: 2 }] })).toThrow(/Update eeg-depth/);
  });
});

describeWith(["shared"], "depth on real EEG", () => {
  const folder = scratchFolder();

  it("reads awake and then asleep on another amplifier", async () => {
    const recording = await openRecording(sharedData("induction/propofol-induction.mat"), { unit: "uV" });
    const depth = depthOf(await recording.read(0), recording.channels[0].sampleRate);
    await recording.close();
    // Consciousness is lost at 300 s.
    expect(Math.min(...depth.slice(10, 220))).toBeGreaterThan(80);
    expect(Math.max(...depth.slice(320))).toBeLessThan(60);
  });

  it("stays put under a higher noise floor", async () => {
    const samples = await surgery(17, 4000, 4600);
    const noisy = hiss(samples.length).map((value, i) => samples[i] + 2 * value);
    expect(Math.abs(median(depthOf(noisy, 125)) - median(depthOf(samples, 125)))).toBeLessThan(3);
  });

  it("has the weights that its script gives", LONG, () => {
    expect(execFileSync("npx", ["tsx", "tools/fit-depth.ts", "--check"], { encoding: "utf8" })).toMatch(/769 weights/);
  });

  it("meets its bar on patients left out of the fit", LONG, () => {
    const { model, warnings } = JSON.parse(
      eegDepth(["calibrate", sharedData("surgeries"), "--folds", "3", "--json"]).stdout,
    );
    expect(model.leftOut.meanAbsoluteError).toBeLessThan(5);
    expect(model.leftOut.correlation).toBeGreaterThan(0.92);
    expect(model.leftOut.coverage).toBeGreaterThan(0.92);
    expect([model.weights, warnings]).toEqual([WEIGHTS, []]);
  });

  it("is refitted by calibrate past a bad file, and its figures are those of score", LONG, async () => {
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
  });

  it.each([
    [[], 1, /at least 2 usable recordings/],
    [["--trend", "PSI"], 1, /no channel "PSI"/],
    [["--folds", "1"], 2, /folds must be/],
    [["--out", folder], 2, /is a folder/],
  ])("is not calibrated on one file with %j", LONG, (options, status, message) => {
    const run = eegDepth(["calibrate", surgeryPath(5), ...options]);
    expect([run.status, run.stdout]).toEqual([status, ""]);
    expect(run.stderr).toMatch(message);
  });
});
