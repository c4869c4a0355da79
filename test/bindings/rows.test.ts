// The kernels on rows beside their plain twins. Each reads and writes some columns of wider rows.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as arrays from "../../bindings/arrays.js";
import { entropiesOf, entropyTerms, histograms, NORMALISED, roughEntropyTerms } from "../../bindings/entropy.js";
import { newRows, rowsOf, withScratch } from "../../bindings/rows.js";
import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";
import { range } from "../twins/methods.js";

const UNTOUCHED = 77;
const between = (min, max) => fc.integer({ min, max });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const holds = (...parts) =>
  fc.assert(fc.property(between(1, 1e9), between(1, 11), ...parts), { seed: 12, numRuns: 80 });

const tableOf = (count, width, seed) => {
  const values = noise(count * width, seed);
  return range(count).map((row) => [...values.subarray(row * width, (row + 1) * width)]);
};

/** The table with a column on either side. */
const framed = (table) => table.flatMap((row) => [UNTOUCHED, ...row, UNTOUCHED]);
const inWiderRows = (table) => rowsOf(framed(table), table[0].length + 2).columns(1, table[0].length);

function expectWritten(table, call, expected, tolerance = 1e-12) {
  const width = expected[0].length;
  withScratch(() => {
    const out = newRows(expected.length, width + 2).fill(UNTOUCHED);
    call(inWiderRows(table), out.columns(1, width));
    expectClose(out.toArray(), framed(expected), { absolute: tolerance });
  });
}

describe("kernels on rows", () => {
  const entropy = (row) =>
    -sum(row.map((x) => ((x * x) / sum(row.map((y) => y * y))) * Math.log((x * x) / sum(row.map((y) => y * y)))));
  it.each([
    ["sumRows", (x, out) => arrays.sumRows(x, 3, out), (row) => [3 * sum(row)]],
    ["sumSquares", (x, out) => arrays.sumSquares(x, 3, out), (row) => [3 * sum(row.map((x) => x * x))]],
    ["rowExtremes", arrays.rowExtremes, (row) => [Math.min(...row), Math.max(...row)]],
    ["scaleRows", (x, out) => arrays.scaleRows(x, 3, out), (row) => row.map((x) => 3 * x)],
    ["addRows", arrays.addRows, (row) => row.map((x) => x + UNTOUCHED)],
    ["decimalLogs", arrays.decimalLogs, (row) => row.map((x) => (x > 0 ? Math.log10(x) : Number.NaN))],
    ["entropies", (x, out) => entropiesOf(entropyTerms(x, true), 2, out), (row) => [entropy(row) / 2]],
  ])("%s", (_, call, twin) => {
    holds(between(1, 5), (seed, width, count) => {
      const table = tableOf(count, width, seed);
      expectWritten(table, call, table.map(twin));
    });
  });

  it.each([1e-9, 1, 1e9])("entropies in single precision, of values near %s", (size) => {
    holds((seed, width) => {
      const table = tableOf(3, 9 * width, seed).map((row) => row.map((x) => (x < -0.4 ? 0 : size * x)));
      const expected = table.map((row) => [entropy(row.filter(Boolean))]);
      expectWritten(
        table,
        (x, out) => entropiesOf(roughEntropyTerms(x, true), 1, out),
        expected,
        size === 1 ? 1e-6 : 2e-5,
      );
    });
  });

  it("normalises an entropy by the number of weights", () => {
    expectWritten([[2, 2, 0, 0]], (x, out) => entropiesOf(entropyTerms(x), NORMALISED, out), [[0.5]]);
  });

  it("counts values on an edge in the bin above it, and those beyond the ends in the end bins", () => {
    holds(between(2, 9), (seed, width, bins) => {
      const table = tableOf(3, width, seed).map((row) => row.map((x) => Math.round(24 * x) / 4));
      const binOf = (x) => Math.min(bins - 1, Math.max(0, Math.floor((x + 2) / 0.5)));
      const expected = table.flatMap((row) => range(bins).map((bin) => row.filter((x) => binOf(x) === bin).length));
      withScratch(() => expect([...histograms(inWiderRows(table), -2, 0.5, bins).view()]).toEqual(expected));
    });
  });

  it("packs a column, with NaN for what is not finite", () => {
    withScratch(() => {
      const out = newRows(1, 3);
      expect(arrays.packFinite(inWiderRows([[1], [Infinity], [-2]]), out)).toBe(true);
      expect([...out.view()]).toEqual([1, Number.NaN, -2]);
      expect(arrays.packFinite(inWiderRows([[Number.NaN], [-Infinity]]), out)).toBe(false);
    });
  });
});

describe("kernels on windows", () => {
  const COUNT = 30;
  const ends = fc.record({ elapsed: between(0, 50), firstRow: between(0, 9), step: between(1, 12) });
  const isEnd = (row, { firstRow, step }) => row >= firstRow && (row - firstRow) % step === 0;

  it("sumWindows adds the rows that have a value", () => {
    const rule = fc.record({ rows: between(1, 9), least: between(1, 5), average: fc.boolean() });
    holds(ends, rule, (seed, width, at, { rows, least, average }) => {
      const table = tableOf(rows + COUNT, width, seed).map((row) => (row[0] > 0.3 ? row.fill(Number.NaN) : row));
      const expected = range(COUNT).map((row) => {
        const present = table.slice(row + 1, row + 1 + rows).filter(([first]) => !Number.isNaN(first));
        const scale = present.length < least ? Number.NaN : average ? 1 / present.length : 1;
        return range(width).map((k) => (isEnd(row, at) ? scale * sum(present.map((one) => one[k])) : UNTOUCHED));
      });
      expectWritten(table, (x, out) => arrays.sumWindows(x.slice(rows), at, { rows, least, average }, out), expected);
    });
  });

  it("windowRanges spans the clean rows", () => {
    holds(ends, between(1, 4), (seed, rows, at, least) => {
      const table = tableOf(rows + COUNT, 2, seed).map((pair) =>
        pair.map((x) => Math.round(3 * x)).sort((a, b) => a - b),
      );
      const clean = [...noise(table.length, seed + 1)].map((x) => +(x < 0.3));
      const expected = range(COUNT).map((row) => {
        const present = range(rows, row + 1).flatMap((i) => (clean[i] ? table[i] : []));
        const found = [Math.min(...present), Math.max(...present), present.length / 2];
        return found.map((x) =>
          !isEnd(row, at) ? UNTOUCHED : found[2] >= least && found[1] > found[0] ? x : Number.NaN,
        );
      });
      const call = (_, out) =>
        arrays.windowRanges(
          rowsOf(table.flat(), 2).slice(rows),
          rowsOf(clean, 1).slice(rows),
          at,
          { rows, least },
          out,
        );
      expectWritten(table, call, expected);
    });
  });
});
