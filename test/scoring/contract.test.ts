import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { score } from "../../sdk/scoring/scorer.js";
import { expectClose } from "../support/close.js";
import { noise, referenceSignals, sine } from "../support/signals.js";
import { contractRow, suppressionRatio } from "../twins/contract.js";

const RAW = { sampleRate: 128, raw: true };
/** Their logarithms are taken in single precision. One sample in another bin would still show. */
const SINGLE_PRECISION = ["spectral_entropy", "shannon_entropy", "cwse_4_16", "wse_16_32"];
const { B, C, D } = referenceSignals();

describe("raw columns", () => {
  it.each([
    ["waves", B],
    ["suppressions", C],
    ["spikes", D],
    ["coarse steps, with many ties", C.map(Math.round)],
  ])("follow their definitions on %s", (_, samples) => {
    const { time, columns } = score(samples, RAW);
    expect(Array.from(time)).toEqual(Array.from({ length: 120 }, (_, i) => i + 1));
    for (const t of [20, 21, 67, 120]) {
      for (const [name, expected] of Object.entries(contractRow(samples, t))) {
        const absolute = SINGLE_PRECISION.includes(name) ? 2e-6 : 1e-10;
        expectClose([columns[name][t - 1]], [expected], { absolute, relative: 1e-10 }, `${name} at ${t} s`);
      }
    }
  });

  it("are empty until their window is full", () => {
    const { columns } = score(B, RAW);
    const firstRow = (name) => columns[name].findIndex(Number.isFinite) + 1;
    const names = ["bsr", "spike", "cwse_4_16", "approx_entropy", "sef95", "perm_entropy", "shannon_entropy"];
    expect(names.map(firstRow)).toEqual([1, 5, 5, 8, 20, 20, 20]);
  });

  it("count suppression like the twin, for runs of any length and place", () => {
    const runs = fc.array(fc.tuple(fc.integer({ min: 28, max: 300 }), fc.integer({ min: 1, max: 40 })), {
      minLength: 9,
    });
    const rule = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(0.25, 0.5, 1.7));
    const property = fc.property(runs, rule, (lengths, [window, duration]) => {
      const samples = lengths.flatMap(([quiet, loud]) => [...new Array(quiet).fill(-5), ...new Array(loud).fill(5.01)]);
      const set = { "bsr.window": window, "bsr.duration": duration };
      const { time, columns } = score(samples, { ...RAW, measures: ["bsr"], set });
      const expected = time.map((t) => suppressionRatio(samples.slice(0, 128 * t), window, 5, duration));
      expectClose(columns.bsr, expected, { absolute: 1e-12 });
    });
    fc.assert(property, { seed: 7 });
  });

  it("report suppressions to the sample, and runs of a flag, as events", () => {
    const quiet = score(C, RAW).events.filter(({ kind }) => kind === "suppression");
    expect(quiet.length).toBe(12);
    for (const [i, { onset, duration }] of quiet.entries()) {
      expect(Math.abs(onset - (6 + 10 * i))).toBeLessThan(0.1);
      expect(Math.abs(duration - 4)).toBeLessThan(0.15);
    }
    const { columns, events } = score(D, RAW);
    const flagged = events.filter(({ kind }) => kind === "spike").reduce((sum, { duration }) => sum + duration, 0);
    expect(flagged).toBeGreaterThan(100);
    expect(flagged).toBe(columns.epileptiform.filter((flag) => flag === 1).length);
  });
});

describe("conditioning", () => {
  const powerOf = (samples, sampleRate) =>
    score(samples, { sampleRate, measures: ["power_total"] }).columns.power_total[59];
  const onNoise = (wave) => noise(wave.length).map((value, n) => wave[n] + value);

  it.each([1, 2, 10, 20])("leaves a wave of %s Hz intact", (hertz) => {
    expect(powerOf(onNoise(sine(hertz, 20, 60, 250)), 250) / 200).toBeCloseTo(1, 1);
  });

  it("removes offset, drift and mains", () => {
    const [low, high] = [sine(50, 100, 120), sine(60, 100, 120)];
    const dirty = B.map((value, n) => value + 20000 + n / 64 + low[n] + high[n]);
    const [expected, { columns }] = [B, dirty].map((samples) => score(samples, { sampleRate: 128 }));
    for (const name of ["power_total", "power_gamma", "perm_entropy", "approx_entropy", "wse_16_32"]) {
      expectClose(columns[name].subarray(40), expected.columns[name].subarray(40), { relative: 0.02 }, name);
    }
  });
});
