// Only the induction is outside the fit. The rest guards what was fitted; docs/depth.md has the figures of people left out.
import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { score } from "../../../sdk/scoring/scorer.js";
import { createRandom } from "../../../sdk/signal/random.js";
import { lowPassed, withAdded } from "../../../tools/depth/stand-ins.js";
import { readInduction, readWaking } from "../../../tools/depth/tracks.js";
import { spikeWaves } from "../../../tools/validation/stand-ins.js";
import { hiss, median, surgery } from "../../quality/recordings.js";
import { describeWith } from "../../support/needs.js";

const LONG = { timeout: 600_000 };
const depthOf = ({ samples, sampleRate }) => score(samples, { sampleRate, measures: ["depth"] }).columns.depth;

describeWith(["shared"], "depth on real EEG", () => {
  it("reads awake and then asleep on another amplifier, behind a low-pass too", LONG, async () => {
    const [induction] = await readInduction();
    // Consciousness is lost at 300 s.
    const depth = depthOf(induction);
    expect(Math.min(...depth.slice(10, 220))).toBeGreaterThan(80);
    expect(Math.max(...depth.slice(320))).toBeLessThan(60);
    // A filter would carry the recording's short gaps on to its end.
    const samples = induction.samples.filter(Number.isFinite);
    const filtered = depthOf(lowPassed({ ...induction, samples }, 30));
    expect(filtered.slice(10, 200).filter((value) => !(value >= 60)).length / 190).toBeLessThan(0.05);
    expect(median(filtered.slice(-30))).toBeLessThan(60);
  });

  it("does not take spike-waves for waking, on an amplifier and of shapes that the fit has not met", LONG, async () => {
    const [induction] = await readInduction();
    for (const seed of [1, 2, 3, 4]) {
      const spiking = withAdded(induction, (length) => spikeWaves(length, createRandom(seed)).fill(0, 0, 310 * 128));
      expect(median(depthOf(spiking).slice(330))).toBeLessThan(60);
    }
  });

  it("reads awake in people at rest, who show no muscle", LONG, async () => {
    const frontal = (await readWaking()).filter(({ name }) => /(rest.* Fp1|F4-A1|AF7|blinking.* Fp1\.)$/.test(name));
    const medians = frontal.map((track) => median(depthOf(track)));
    expect(medians).toHaveLength(32);
    expect(Math.min(...medians)).toBeGreaterThan(60);
    expect(medians.filter((depth) => depth < 80).length).toBeLessThanOrEqual(2);
  });

  it("rises under a higher noise floor as it would with muscle, and stays anaesthetised", async () => {
    const samples = await surgery(17, 4000, 4600);
    const noisy = hiss(samples.length).map((value, i) => samples[i] + 2 * value);
    const [before, after] = [samples, noisy].map((x) => median(depthOf({ samples: x, sampleRate: 125 })));
    expect(after - before).toBeLessThan(13);
    expect(after).toBeLessThan(60);
  });

  it("has the weights that its script gives", LONG, () => {
    expect(execFileSync("npx", ["tsx", "tools/fit-depth.ts", "--check"], { encoding: "utf8" })).toMatch(/3394 weights/);
  });
});
