import { describe, expect, it } from "vitest";
import { joinScores } from "../../sdk/scoring/join.js";
import { createScorer, score } from "../../sdk/scoring/scorer.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { noise, referenceSignals, sine } from "../support/signals.js";

const { B, C } = referenceSignals();
const columnsOf = (samples, measure, options = {}) =>
  score(samples, { sampleRate: 128, measures: [measure], ...options }).columns;
const RAW = { raw: true };

/** 130 s of alpha waves that swell by `depth` at `degrees` of a slow wave, with a large offset. */
function coupled(depth, degrees, hertz = 0.47) {
  return sine(10.5, 10, 130).map((alpha, n) => {
    const phase = (2 * Math.PI * hertz * n) / 128;
    return 5000 + 40 * Math.cos(phase) + alpha * (1 + depth * Math.cos(phase - (degrees * Math.PI) / 180));
  });
}

describe("bsp", () => {
  it("settles on the share of time suppressed, and near 0 and 1 at the ends", () => {
    const { bsp } = columnsOf(C, "bsp", RAW);
    expect(bsp.slice(100).reduce((sum, value) => sum + value) / 20).toBeCloseTo(0.4, 1);
    expect(columnsOf(B, "bsp").bsp[119]).toBeLessThan(0.005);
    expect(columnsOf(noise(128 * 60), "bsp").bsp[59]).toBeGreaterThan(0.99);
  });

  it("loses none of a suppression that straddles two seconds", () => {
    const brief = B.map((value, n) => ((n + 48) % 256 < 96 ? 0 : value + 60));
    expect(columnsOf(brief, "bsp", RAW).bsp[119]).toBeCloseTo(96 / 256, 1);
  });

  it("forgets within 30 minutes where it began", () => {
    const long = Float64Array.from({ length: 128 * 5520 }, (_, n) => (n < 128 * 5400 ? B : C)[n % B.length]);
    const [whole, late] = [0, 3600].map((start) => columnsOf(long.subarray(128 * start), "bsp").bsp.slice(-120));
    expectClose(late, whole, { absolute: 0.01 });
  });
});

describe("aeeg", () => {
  const height = (hertz) => columnsOf(sine(hertz, 20, 30), "aeeg").aeeg_upper[29];

  it("gives a sine of 10 Hz from peak to peak, once its window is full", () => {
    const { aeeg_lower: lower, aeeg_upper: upper } = columnsOf(sine(10, 20, 30), "aeeg");
    expect([lower[13], lower[14] > 0]).toEqual([Number.NaN, true]);
    expectClose([lower[29], upper[29]], [40, 40], { relative: 0.005 });
  });

  it("rises by about 12 dB a decade, and shuts out what lies beyond 2-15 Hz", () => {
    expect((20 * Math.log10(height(10) / height(3))) / Math.log10(10 / 3)).toBeCloseTo(12, -0.5);
    expect(Math.max(height(0.5), height(35))).toBeLessThan(1);
  });

  it("has the suppressions as its lower margin and the bursts as its upper", () => {
    const { aeeg_lower: lower, aeeg_upper: upper } = columnsOf(C, "aeeg");
    expect([lower[119] < 2, upper[119] > 28]).toEqual([true, true]);
  });
});

describe("pac", () => {
  // Σ p ln(18 p) / ln 18 for p ∝ 1 + ½ cos φ, at the middles of the bins.
  const shares = Array.from({ length: 18 }, (_, bin) => (1 + 0.5 * Math.cos(((bin + 0.5) * Math.PI) / 9)) / 18);
  const index = shares.reduce((sum, p) => sum + p * Math.log(18 * p), 0) / Math.log(18);

  it.each([
    [10, 0.47, true],
    [90, 0.23, false],
    [180, 0.47, false],
    [290, 0.83, false],
  ])("finds alpha at %s° of a slow wave of %s Hz (raw: %s)", (degrees, hertz, raw) => {
    const { pac_index: found, pac_phase: phase } = columnsOf(coupled(0.5, degrees, hertz), "pac", { raw });
    expect([found[118], found[119] > 0]).toEqual([Number.NaN, true]);
    expect(Math.abs(phase[129] - degrees)).toBeLessThan(8);
    expectClose([found[129]], [index], { relative: 0.12 });
  });

  it("is next to 0 without coupling, and empty on a flat line", () => {
    expect(columnsOf(coupled(0, 0), "pac").pac_index[129]).toBeLessThan(index / 100);
    const flat = Object.values(columnsOf(new Float64Array(128 * 130).fill(7), "pac", RAW));
    expect(flat.map((values) => values[129])).toEqual([Number.NaN, Number.NaN]);
  });
});

it("bsp, aeeg and pac are the same live, at any step, and across a gap", () => {
  const samples = Float64Array.of(...coupled(0.5, 180), ...C.map((value) => value + 5000)).fill(NaN, 9000, 9300);
  const options = { sampleRate: 128, measures: ["bsp", "aeeg", "pac"] };
  const scorer = createScorer({ ...options, step: 7 });
  const parts = [];
  for (let start = 0; start < samples.length; start += 211)
    parts.push(scorer.push(samples.subarray(start, start + 211)));
  const { columns } = joinScores([...parts, scorer.end()]);
  for (const [name, values] of Object.entries(score(samples, options).columns)) {
    expect(values[139], name).toBeGreaterThan(0);
    expect(columns[name]).toEqual(values.filter((_, row) => row % 7 === 6));
  }
});

describeWith(["python"], "beside SciPy", () => {
  it("bsp is Chemali's filter, solved by Brent's method", () => {
    const square = B.map((value, n) => (n % 1280 < 768 ? value + 60 : 0));
    const code = `from scipy.optimize import brentq
from scipy.special import expit
x, v, result = 0, 4, []
for second in range(120):
    v, n, before = min(4, v + .001), 10 * (second % 10 >= 6), x
    x = brentq(lambda x: x - before - v * (n - 10 * expit(x)), -60, 60, xtol=1e-13)
    v = 1 / (1 / v + 10 * expit(x) * expit(-x))
    result.append(float(expit(x)))`;
    expectClose(columnsOf(square, "bsp", RAW).bsp, python(code, {}), { absolute: 1e-9 });
  });

  it("aeeg is the percentiles of the filtered, rectified signal", () => {
    const code = `from scipy.signal import butter, sosfilt, sosfreqz
sos = np.vstack([butter(n, f, kind, fs=128, output="sos") for n, f, kind in [(1, 6, "high"), (2, 2, "high"), (4, 15, "low")]])
y = np.pi * abs(sosfilt(sos, x)).reshape(-1, 64).mean(1) / abs(sosfreqz(sos, [10], fs=128)[1][0])
result = np.percentile(y[2 * 85:2 * 100], [10, 90])`;
    const found = Object.values(columnsOf(C, "aeeg", RAW)).map((values) => values[99]);
    expectClose(found, python(code, { x: C }), { relative: 1e-4 });
  });
});
