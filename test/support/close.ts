import { expect } from "vitest";

/** Element by element within `absolute + relative × |expected|`. NaN matches only NaN. */
export function expectClose(actual, expected, { absolute = 0, relative = 0 }, what = "value") {
  expect(actual.length, `${what}: length`).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) {
    if (Object.is(actual[i], expected[i])) continue;
    if (!(Math.abs(actual[i] - expected[i]) <= absolute + relative * Math.abs(expected[i]))) {
      expect.fail(`${what}[${i}] is ${actual[i]}, expected ${expected[i]}`);
    }
  }
}
