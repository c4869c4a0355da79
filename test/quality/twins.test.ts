import fc from "fast-check";
import { describe, it } from "vitest";
import { secondActivity } from "../../bindings/activity.js";
import { bandLevels, followShapes, runNetwork } from "../../bindings/depth.js";
import { countAtExtremes, partActivity } from "../../bindings/quality.js";
import { newRows, rowsOf, withScratch } from "../../bindings/rows.js";

import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";

const TIGHT = { absolute: 1e-11, relative: 1e-11 };
const range = (length) => Array.from({ length }, (_, i) => i);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const convolved = (a, b) =>
  range(a.length + b.length - 1).map((i) => a.reduce((sum, tap, j) => sum + tap * (b[i - j] ?? 0), 0));

/** Runs `body(seed, size)` for sizes from 1 to `most`. */
const forSizes = (most, body) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 1, max: most }), body), {
    seed: 4,
    numRuns: 40,
  });

/** What `call(out)` writes to so many rows. */
const written = (count, width, call) =>
  withScratch(() => {
    const out = newRows(count, width);
    call(out);
    return out.toArray();
  });

describe("kernels of quality and depth", () => {
  it("partActivity is three filters' power and each part's mean and extremes", () => {
    const filters = [
      // Taps, the power of white noise through them, and the samples of a part at which they are applied.
      [[1, -6, 15, -20, 15, -6, 1], 123.8, range(16)],
      [[1, 2, 1, -2, -4, -2, 1, 2, 1], 36, range(16)],
      [
        convolved([1, 2, 3, 4, 3, 2, 1], [1, ...new Array(7).fill(0), -2, ...new Array(7).fill(0), 1]),
        264,
        [3, 7, 11, 15],
      ],
    ];
    forSizes(9, (seed, parts) => {
      const x = noise(20 + 16 * parts, seed);
      const expected = range(parts).flatMap((part) => {
        const first = 20 + 16 * part;
        const samples = x.slice(first, first + 16);
        const powers = filters.map(
          ([taps, gain, places]) =>
            mean(places.map((i) => taps.reduce((sum, tap, lag) => sum + tap * x[first + i - lag], 0) ** 2)) / gain,
        );
        return [...powers, mean(samples), Math.min(...samples), Math.max(...samples)];
      });
      expectClose(
        withScratch(() => partActivity(rowsOf(x).columns(20, 16 * parts)).toArray()),
        expected,
        TIGHT,
      );
    });
  });

  it("secondActivity sums up each second's parts", () => {
    const limits = { silentMiddle: 0.05, silentSlow: 0.08, faint: 0.1, spread: 3 };
    forSizes(4, (seed, seconds) => {
      const x = noise(36 + 128 * seconds, seed);
      const parts = withScratch(() => partActivity(rowsOf(x).columns(20, 16 + 128 * seconds)).toArray());
      const expected = range(seconds).flatMap((second) => {
        const columnOf = (column, first = 1) => range(8).map((part) => parts[6 * (8 * second + part + first) + column]);
        const [fast, middle, slow, means, least, greatest] = range(6).map((column) => columnOf(column));
        const before = columnOf(3, 0);
        const steps = means.map((value, part) => (value - before[part]) ** 2);
        const quarters = (powers) =>
          range(4)
            .map((i) => mean(powers.slice(2 * i, 2 * i + 2)))
            .sort((a, b) => a - b);
        const forms = [mean, (p) => mean(quarters(p).slice(0, 2)), (p) => 1 - mean(p.map(Math.sqrt)) ** 2 / mean(p)];
        const count = (test) => range(8).filter(test).length;
        const even = quarters(fast)[3] < 3 * quarters(fast)[0];
        return [
          ...forms.flatMap((form) => [form(fast), form(middle)]),
          ...forms.flatMap((form) => [form(slow), form(steps)]),
          ...[Math.min(...least), Math.max(...greatest), Math.min(before[0], ...means), Math.max(before[0], ...means)],
          mean(means),
          count((i) => middle[i] < 0.05 && slow[i] < 0.08),
          count((i) => middle[i] < 0.1 && slow[i] < 0.1),
          even + 2 * (count((i) => fast[i] > Math.max(...fast) / 3) > 4),
        ];
      });
      const call = (out) =>
        secondActivity(
          rowsOf(x)
            .columns(36, 128 * seconds)
            .frames(128),
          limits,
          out,
        );
      expectClose(written(seconds, 20, call), expected, TIGHT);
    });
  });

  it("countAtExtremes counts the samples at either extreme", () => {
    forSizes(21, (seed, n) => {
      const x = noise(n, seed).map((value) => Math.round(5 * value));
      const ends = [Math.min(...x), Math.max(...x)];
      const expected = [...ends, ends.flatMap((end) => [...x].filter((value) => value === end)).length];
      expectClose(
        written(1, 3, (out) => countAtExtremes(rowsOf(x), out)),
        expected,
        {},
      );
    });
  });

  it("bandLevels is the log of each band's mean", () => {
    const edges = [1, 2, 5, 6, 11];
    forSizes(5, (seed, rows) => {
      const x = noise(11 * rows, seed).map((value, i) => (i >= 11 && i < 22 ? Number.NaN : value * value));
      const expected = range(rows).flatMap((row) =>
        range(4).map((band) => Math.log(1e-6 + mean(x.slice(11 * row + edges[band], 11 * row + edges[band + 1])))),
      );
      const call = (out) => bandLevels(rowsOf(x, 11), edges, out);
      expectClose(written(rows, 4, call), expected, TIGHT);
    });
  });

  it("followShapes is three moving averages of each band, and what is made of them", () => {
    const rule = { bands: 6, groupEdges: [0, 1, 6], reference: [1, 4], weights: [0.5, 0.25, 0.1], restlessScale: 3 };
    forSizes(14, (seed, rows) => {
      const values = noise(7 * rows, seed);
      const leastOf = (row) => [1, 0.5, 0, 0.3, 0.01, 0.01, 0, 0.01, 1][row % 9];
      const inputs = range(rows).map((row) => [
        ...values.slice(7 * row, 7 * row + 7).map((x) => (leastOf(row) ? x : Number.NaN)),
        leastOf(row),
      ]);
      let [recent, settled, lasting, others] = [6, 6, 6, 3].map((length) => new Array(length).fill(0));
      const expected = inputs.flatMap((x) => {
        const moved = (old, latest, weight) =>
          old.map((value, i) => (x[7] ? value + Math.max(x[7], weight) * (latest[i] - value) : value));
        [recent, settled, lasting] = [recent, settled, lasting].map((old, i) => moved(old, x, rule.weights[i]));
        const off = (levels) => settled.map((level, band) => levels[band] - level);
        others = moved(others, [3 * Math.abs(off(x)[0]), 3 * Math.abs(mean(off(x).slice(1))), x[6]], 0.25);
        return [
          ...off(recent),
          ...settled.map((level) => level - mean(settled.slice(1, 4))),
          ...off(lasting),
          ...others,
        ];
      });
      const state = new Float64Array(21);
      const inTwoCalls = (out) => {
        const x = rowsOf(inputs.flat(), 8);
        for (const [from, to] of [
          [0, rows >> 1],
          [rows >> 1, rows],
        ])
          followShapes(x.slice(from, to), rule, state, out.slice(from, to));
      };
      expectClose(written(rows, 21, inTwoCalls), expected, TIGHT);
    });
  });

  it.each([8, 16, 24])("runNetwork is one hidden layer of %s units", (units) => {
    forSizes(7, (seed, pairs) => {
      const inputs = 2 * pairs;
      const [x, w] = [noise(3 * inputs, seed), noise((inputs + 2) * units + 1, seed + 1).map((value) => 4 * value)];
      const expected = range(3).map((row) =>
        range(units).reduce((total, unit) => {
          const u = range(inputs).reduce(
            (sum, i) => sum + x[row * inputs + i] * w[i * units + unit],
            w[inputs * units + unit],
          );
          return total + (w[(inputs + 1) * units + unit] * u) / Math.sqrt(1 + u * u);
        }, w.at(-1)),
      );
      expectClose(
        withScratch(() => runNetwork(rowsOf(x, inputs), units, w).toArray()),
        expected,
        { absolute: 1e-5 },
      );
    });
  });
});
