import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { energyOperator, recursiveVariance } from "../../bindings/filter.js";
import { rowsOf, withScratch } from "../../bindings/rows.js";

import { burstSuppression } from "../../sdk/scoring/methods.js";
import { score } from "../../sdk/scoring/scorer.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { noise, referenceSignals, sine } from "../support/signals.js";
import { suppressionRatio } from "../twins/contract.js";
import { range } from "../twins/methods.js";

const { C } = referenceSignals();
const RAW = { sampleRate: 128, raw: true };
const noises = fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 1e9 }));
const holds = (check) => fc.assert(fc.property(noises, check), { seed: 3, numRuns: 50 });

const energyOf = (x) => withScratch(() => energyOperator(rowsOf(x).columns(3, x.length - 3)).toArray());

describe("the detectors' kernels", () => {
  it("the energy operator gives 4.541 µV² for 5 µV at 10 Hz, sampled at 200 Hz", () => {
    expectClose(energyOf(sine(10, 5, 0.515, 200)), Array(100).fill(4.541), { absolute: 5e-4 });
  });

  it("the energy operator follows its definition", () => {
    holds(([pairs, seed]) => {
      const x = noise(2 * pairs + 3, seed);
      expect([...energyOf(x)]).toEqual(range(2 * pairs, 3).map((n) => Math.abs(x[n - 1] * x[n - 2] - x[n] * x[n - 3])));
    });
  });

  it("the recursive variance follows its definition", () => {
    holds(([n, seed]) => {
      const x = [...noise(n, seed)];
      let [mean, variance] = [0.25, 2];
      const found = withScratch(() => {
        const values = rowsOf(x);
        recursiveVariance(values, 0.9534, Float64Array.of(mean, variance), values);
        return values.toArray();
      });
      const expected = x.map((value) => {
        mean = 0.9534 * mean + 0.0466 * value;
        variance = 0.9534 * variance + 0.0466 * (value - mean) ** 2;
        return variance;
      });
      expectClose(found, expected, { relative: 1e-12 });
    });
  });
});

describe.each(["energy", "variance"])("the %s detector", (detector) => {
  it("finds each suppression under an offset and a drift that blind the amplitude rule", () => {
    const drifting = C.map((value, n) => value + 500 + n / 64);
    expect(burstSuppression(drifting, RAW).columns.bsr[119]).toBe(0);
    const { columns, events } = burstSuppression(drifting, { ...RAW, detector });
    expect(events.map(({ onset, duration }) => Math.round(onset + duration))).toEqual(range(12, 1).map((i) => 10 * i));
    // Of the true 40%, each suppression loses the time that the envelope takes to fall.
    expect(columns.bsr[119]).toBeGreaterThan(25);
    expect(columns.bsr[119]).toBeLessThan(40);
  });

  it("feeds the corrected indices when chosen, and equals its own column", () => {
    const measures = ["bsr", `bsr_${detector}`, "sef95", "sef95_bs"];
    const { columns } = score(C, { ...RAW, measures, set: { "bsr.detector": detector } });
    expect(columns.bsr).toEqual(columns[`bsr_${detector}`]);
    expect(columns.sef95_bs[99]).toBe(columns.sef95[99] * (1 - columns.bsr[99] / 100));
  });
});

describeWith(["python"], "the detectors beside SciPy", () => {
  it("mark the same samples", () => {
    const code = `from scipy.signal import butter, lfilter, sosfilt
sos = np.vstack([butter(2, .5, "high", fs=128, output="sos"), butter(6, 20, fs=128, output="sos")])
y = np.r_[0, 0, 0, sosfilt(sos, x - x[:128].mean())]
frames = lfilter(np.ones(128) / 128, 1, abs(y[2:-1] * y[1:-2] - y[3:] * y[:-3]))[7::8].repeat(8)
turn = 2 * np.pi * 10 / 128
forget = lambda v: lfilter([1 - .92816], [1, -.92816], v)
variance = forget((x - x[0] - forget(x - x[0])) ** 2)
result = {"energy": frames / (2.5 ** 2 * np.sin(turn) * np.sin(2 * turn)), "variance": variance / 2.5 ** 2}`;
    for (const [detector, envelope] of Object.entries(python(code, { x: C }))) {
      const { bsr } = burstSuppression(C, { ...RAW, detector }).columns;
      const times = [9, 38, 120];
      const expected = times.map((t) => suppressionRatio(envelope.slice(0, 128 * t), 60, 1));
      const found = times.map((t) => bsr[t - 1]);
      expectClose(found, expected, { absolute: 1e-9 }, detector);
    }
  });
});
