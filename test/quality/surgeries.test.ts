// The places named here are model-labelled, from plots.
import { expect, it } from "vitest";
import { score } from "../../sdk/scoring/scorer.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { simulateDischarges } from "../../sdk/simulation/discharges.js";
import { describeWith } from "../support/needs.js";
import { sine } from "../support/signals.js";
import { judged, median, shareOf, surgery } from "./recordings.js";

const rawBsr = (samples) => score(samples, { sampleRate: 125, raw: true, measures: ["bsr"] }).columns.bsr;

describeWith(["shared"], "operating-room EEG", () => {
  it("has an electrode check that is a dead line, not suppression", async () => {
    const samples = await surgery(21, 740, 900);
    const { reasons, bsr } = judged(samples, 125);
    expect(shareOf(reasons.slice(95, 104), "dead line")).toBe(1);
    expect(Math.max(...bsr)).toBeLessThan(2);
    expect(Math.max(...rawBsr(samples))).toBeGreaterThan(15);
  });

  it("has suppression that is no artefact", async () => {
    const { reasons, bsr } = judged(await surgery(21, 6790, 6915), 125);
    expect(shareOf(reasons.slice(60), "")).toBe(1);
    expect(bsr[120]).toBeGreaterThan(25);
  });

  it.each([250, 310])("has low-voltage waking that is neither, seen from %s s", async (start) => {
    const samples = await surgery(23, start, 350);
    const { reasons, bsr, depth } = judged(samples, 125, ["depth"]);
    expect(shareOf(reasons.slice(-35), "")).toBe(1);
    expect(Math.max(...bsr.slice(-35))).toBeLessThan(2);
    expect(Math.min(...depth.slice(-25))).toBeGreaterThan(80);
    expect(rawBsr(samples).at(-1)).toBeGreaterThan(20);
  });

  it("has diathermy that is not waking", async () => {
    const samples = await surgery(21, 1450, 2100);
    const { reasons, depth } = judged(samples, 125, ["depth"]);
    expect(shareOf(reasons.slice(173, 180), "diathermy")).toBeGreaterThan(0.8);
    expect(Math.max(...depth.filter(Number.isFinite))).toBeLessThan(60);
    const ungated = score(samples, { sampleRate: 125, raw: true, measures: ["depth"] }).columns.depth;
    expect(Math.max(...ungated.filter(Number.isFinite))).toBeGreaterThan(70);
  });

  it.each(["spikes", "periodic discharges"].flatMap((pattern) => [100, 200, 400].map((size) => [pattern, size])))(
    "keeps added %s of %s µV, and flags them",
    async (pattern, amplitude) => {
      const waves = simulateDischarges(pattern, { sampleRate: 125, duration: 120, amplitude });
      const clean = await surgery(17, 6640, 6820);
      const samples = clean.map((value, i) => value + (waves[i - 60 * 125] ?? 0));
      const [before, after] = [clean, samples].map((x) => judged(x, 125, ["spike"]));
      expect(shareOf(after.reasons, "")).toBeGreaterThanOrEqual(shareOf(before.reasons, "") - 0.01);
      expect(shareOf(after.spike.slice(65, 175), 1)).toBeGreaterThan(0.85);
    },
  );

  const LIMITS = {
    depth: 2,
    state_entropy: 2,
    sef95: 0.501,
    spectral_entropy: 0.01,
    perm_entropy: 0.01,
    shannon_entropy: 0.01,
    approx_entropy: 0.01,
    cwse_4_16: 0.01,
    wse_16_32: 0.01,
  };

  it.each([
    [1, 0, 1500],
    [21, 6400, 7100],
  ])(
    "scores case %s, %s to %s s, alike at any rate, under mains and with an offset",
    { timeout: 120_000 },
    async (name, start, end) => {
      const samples = await surgery(name, start, end);
      const hummed = (x, rate, hertz) => sine(hertz, 100, end - start, rate).map((hum, i) => hum + x[i]);
      const variants = [
        ...[250, 500, 1000].map((rate) => [`${rate} Hz`, resample(samples, { from: 125, to: rate }), rate]),
        ...[50, 60].map((hertz) => [`${hertz} Hz mains`, hummed(samples, 125, hertz), 125]),
        ["offset", samples.map((value) => value + 20_000), 125],
      ];
      const columnsOf = (x, sampleRate) => score(x, { sampleRate, measures: Object.keys(LIMITS) }).columns;
      const expected = columnsOf(samples, 125);
      for (const [what, x, rate] of variants) {
        for (const [column, values] of Object.entries(columnsOf(x, rate))) {
          expect(Math.abs(median(values) - median(expected[column])), `${column}, ${what}`).toBeLessThan(
            LIMITS[column],
          );
        }
      }
    },
  );
});
