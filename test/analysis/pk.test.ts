import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sortOrder } from "../../sdk/analysis/statistics/ranks.js";
import { compareIndependentPk, comparePairedPk, predictionProbability } from "../../sdk/entries/analysis.js";
import { expectClose } from "../support/close.js";

const digits = (text) => text.split(" ").map(Number);
const [xa, ya] = [digits("0 0 0 0 0 0 1 1 2"), digits("1 1 1 1 1 2 3 3 4")];
const xb = digits("1 1 2 2 2 2 3 3 3 3 4 4 4 4 4 5 5 5 5 6 6 6 6 6");
const y1 = digits("1 1 1 1 1 2 1 1 3 3 2 2 2 2 2 1 3 3 3 3 3 3 3 3");
const y2 = digits("1 1 2 1 1 2 1 2 3 3 2 2 1 2 2 2 3 3 3 3 2 3 3 2");

function everyPair(x, y) {
  const pairs = { concordant: 0, discordant: 0, tied: 0 };
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      if (y[i] === y[j]) continue;
      pairs[x[i] === x[j] ? "tied" : x[i] > x[j] === y[i] > y[j] ? "concordant" : "discordant"]++;
    }
  }
  return { pairs, pk: (pairs.concordant + pairs.tied / 2) / (pairs.concordant + pairs.discordant + pairs.tied) };
}

describe("the worked examples of Smith's macros", () => {
  it.each([
    [xa, ya, [20, 0, 5], [0.9, 0.1236482, 0.0854166, 0.900913, 0.1168189]],
    [xb, y1, [158, 20, 10], [0.8670213, 0.0650373, 0.0658711, 0.8664848, 0.0701182]],
    [xb, y2, [139, 27, 22], [0.7978723, 0.0728031, 0.0678665, 0.7989131, 0.0727477]],
  ])("gives Pk, its errors and its jackknife (%#)", (x, y, pairs, values) => {
    const { pk, se0, se1, jackknife, ...rest } = predictionProbability(x, y);
    expect(Object.values(rest.pairs)).toEqual(pairs);
    expectClose([pk, se0, se1, jackknife.estimate, jackknife.standardError], values, { absolute: 1e-7 });
  });

  const figures = ({ estimate, standardError, statistic, p }) => [estimate, standardError, statistic, p];

  it("compares independent groups", () => {
    const result = compareIndependentPk(predictionProbability(xb, y1), predictionProbability(xb, y2));
    expectClose(figures(result), [0.06757172, 0.1010385, 0.6687717, 0.5036411], { absolute: 1e-6 });
  });

  it("compares pairs, by the standard jackknife and as the macro does", () => {
    const standard = comparePairedPk(xb, xb, y1, { secondState: y2 });
    expectClose(figures(standard), [0.06757172, 0.06558182, 1.030342, 0.313563], { absolute: 1e-6 });
    const macro = comparePairedPk(xb, xb, y1, { secondState: y2, macro: true });
    expectClose(figures(macro), [0.02971846, 0.06558182, 0.4531508, 2 * 0.3273431], { absolute: 1e-6 });
  });
});

describe("predictionProbability", () => {
  const value = fc.oneof(
    fc.integer({ min: -2, max: 2 }),
    fc.constant(-0),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const points = (minLength, maxLength) => fc.array(fc.tuple(value, value), { minLength, maxLength, size: "max" });

  it("counts what a loop over every pair counts, on both sides of the radix sort's threshold", () => {
    const property = fc.property(points(20, 450), (pairs) => {
      const [x, y] = [pairs.map(([a]) => a), pairs.map(([, b]) => b)];
      expect(predictionProbability(x, y).pairs).toEqual(everyPair(x, y).pairs);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("has the jackknife of leaving out each point in earnest", () => {
    const property = fc.property(points(20, 40), (pairs) => {
      const [x, y, n] = [pairs.map(([a]) => a), pairs.map(([, b]) => b), pairs.length];
      const without = x.map((_, i) => everyPair(x.toSpliced(i, 1), y.toSpliced(i, 1)).pk);
      const mean = without.reduce((a, b) => a + b) / n;
      const error = Math.sqrt(((n - 1) / n) * without.reduce((total, pk) => total + (pk - mean) ** 2, 0));
      const { estimate, standardError } = predictionProbability(x, y).jackknife;
      expectClose([estimate, standardError], [n * everyPair(x, y).pk - (n - 1) * mean, error], { absolute: 1e-12 });
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it("stays exact beyond 2³² pairs", () => {
    const x = Float32Array.from({ length: 100_000 }, (_, i) => i);
    const result = predictionProbability(x, x.toReversed());
    expect(result).toMatchObject({ pk: 0, direction: "falls", pairs: { discordant: 4_999_950_000 } });
  });

  it("drops and counts missing values", () => {
    expect(predictionProbability([...xa, NaN, 1], [...ya, 1, NaN])).toMatchObject({ pk: 0.9, n: 9, dropped: 2 });
  });

  it("has no jackknife where a class has one point", () => {
    expect(predictionProbability([1, 2, 3], [0, 0, 1])).toMatchObject({ pk: 1, jackknife: { standardError: NaN } });
  });

  it("names bad input", () => {
    expect(() => predictionProbability([1, 2], [1, 1])).toThrow(/two different states/);
    expect(() => predictionProbability([1, 2], [1, 2, 3])).toThrow(/equally long, but hold 2 and 3/);
    expect(() => predictionProbability([], [])).toThrow(/at least 2/);
    expect(() => predictionProbability([1, 2], ["a", "b"])).toThrow(/state\[0\] must be a number/);
  });
});

it("sorts as a comparison does, values that differ only in their last bits and both zeros included", () => {
  const close = fc
    .tuple(fc.constantFrom(-1, 1e9), fc.integer({ min: 0, max: 300 }))
    .map(([x, k]) => x * (1 + k * 2 ** -50));
  const value = fc.oneof(close, close, fc.constantFrom(0, -0), fc.double({ noNaN: true }));
  const sorts = fc.property(fc.array(value, { maxLength: 900, size: "max" }), (values) => {
    const expected = [...values.keys()].sort((a, b) => values[a] - values[b] || 0);
    expect([...sortOrder(Float64Array.from(values))]).toEqual(expected);
  });
  fc.assert(sorts, { seed: 1, numRuns: 40 });
});
