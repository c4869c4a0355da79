import fc from "fast-check";
import { describe, it } from "vitest";
import { rowsOf, withScratch } from "../../bindings/rows.js";
import { filterRows, rowPeaks } from "../../bindings/transients.js";
import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";
import { range } from "../twins/methods.js";

const sizes = [fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 9 })];
const holds = (check) => fc.assert(fc.property(...sizes, check), { seed: 2, numRuns: 40 });

describe("the kernels that find transients", () => {
  it("rowPeaks is each row's least value, greatest value and mean magnitude", () => {
    holds((seed, count, fours) => {
      const x = noise(count * 4 * fours, seed);
      const expected = range(count).flatMap((row) => {
        const values = [...x.subarray(row * 4 * fours, (row + 1) * 4 * fours)];
        const magnitude = values.reduce((total, value) => total + Math.abs(value), 0) / values.length;
        return [Math.min(...values), Math.max(...values), magnitude];
      });
      expectClose(
        withScratch(() => rowPeaks(rowsOf(x, 4 * fours)).toArray()),
        expected,
        { absolute: 1e-14 },
      );
    });
  });

  it("filterRows is a convolution that reaches into the row before", () => {
    holds((seed, count, width) => {
      const x = noise((count + 2) * width, seed);
      const expected = range(count * width, 2 * width).map((i) => 3 * x[i - 1] - x[i] - x[i - 2]);
      const found = withScratch(() => filterRows(rowsOf(x, width).slice(2), [-1, 3, -1]).toArray());
      expectClose(found, expected, { absolute: 1e-14 });
    });
  });
});
