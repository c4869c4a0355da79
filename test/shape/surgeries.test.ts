import { readdirSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { openRecording, shapeEpochs, waveShape } from "../../sdk/entries/node.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { describeWith, sharedData } from "../support/needs.js";

describeWith(["shared"], "wave shape in the surgeries, beside Pullon 2019", () => {
  const cases = [];

  beforeAll(async () => {
    for (const file of readdirSync(sharedData("surgeries"))) {
      const recording = await openRecording(sharedData(`surgeries/${file}`));
      const around = async (centre) =>
        waveShape(await recording.read(0, { start: centre - 20, end: centre + 20 }), {
          sampleRate: 125,
          reconstruct: true,
        });
      const epochs = await shapeEpochs(recording, 0);
      const [nearest] = epochs
        .filter(({ reason }) => !reason)
        .map(({ time }) => time - 20)
        .sort((a, b) => Math.abs(a - recording.duration / 2) - Math.abs(b - recording.duration / 2));
      cases.push({ file, epochs, middle: await around(recording.duration / 2), clean: await around(nearest) });
      await recording.close();
    }
    expect(cases).toHaveLength(15);
  });

  it.each(["middle", "clean"])("has about the paper's triangularity and extrema in the %s epoch", (choice) => {
    const typical = (name) => median(cases.map((one) => one[choice][name]));
    expect(Math.abs(typical("triangularity") - 0.77)).toBeLessThan(0.04);
    expect(Math.abs(typical("triangularityIqr") - 2.04)).toBeLessThan(0.2);
    // Two standard errors of a median of 15, given the paper's interquartile range of 90.
    expect(Math.abs(typical("extrema") - 795)).toBeLessThan(43);
  });

  it("has about the paper's extrema over all clean epochs", () => {
    const extrema = cases.flatMap(({ epochs }) => epochs.map((epoch) => epoch.extrema));
    expect(Math.abs(median(extrema) - 795)).toBeLessThan(30);
  });

  it("has both ratios raised more by a square than by a sawtooth, in every case", () => {
    for (const { file, clean } of cases) {
      const { original, sawtooth, square } = clean.reconstruction;
      expect(sawtooth.betaRatio, file).toBeGreaterThan(original.betaRatio);
      expect(square.betaRatio, file).toBeGreaterThan(sawtooth.betaRatio);
      expect(square.powerFastSlow, file).toBeGreaterThan(sawtooth.powerFastSlow);
      expect(square.triangularity, file).toBeLessThan(original.triangularity);
    }
  });

  it("sets aside a cut too brief for the diathermy rule", () => {
    const { epochs } = cases.find(({ file }) => file === "case11.edf");
    expect(epochs[6400 / 40 - 1].reason).toBe("transient");
  });

  it("sets aside an electrode check and burst suppression", () => {
    const { epochs } = cases.find(({ file }) => file === "case21.edf");
    for (const end of [840, 880, 6880]) expect(epochs[end / 40 - 1].triangularity, `${end} s`).toBeNaN();
  });
});
