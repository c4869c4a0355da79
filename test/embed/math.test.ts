import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exp, log } from "../../bindings/math.js";

const EDGES = [0, -0, 1, -1, Number.NaN, Infinity, -Infinity, Number.MIN_VALUE, Number.MAX_VALUE, 709.78, 709.79, -746];

describe.each([
  ["log", log, Math.log],
  ["exp", exp, Math.exp],
])("%s", (_, ours, engines) => {
  function agrees(x) {
    const [found, expected] = [ours(x), engines(x)];
    return (
      Object.is(found, expected) ||
      Math.abs(found - expected) <= Math.max(Number.MIN_VALUE, Math.abs(expected) * 2 ** -51)
    );
  }

  it("agrees with the engine's at the edges", () => expect(EDGES.filter((x) => !agrees(x))).toEqual([]));

  it("is within two last places of the engine's", () => {
    const within = (reach) => fc.integer().map((n) => (n / 2 ** 31) * reach);
    fc.assert(fc.property(fc.oneof(fc.double(), within(3), within(760)), agrees), { seed: 1, numRuns: 20_000 });
  });
});
