import fc from "fast-check";
import { expect, test } from "vitest";
import { POINT, scanNumber } from "../../../sdk/formats/text/scan-number.js";

function scan(text: string, mark = POINT) {
  const out = Float64Array.of(-1);
  return { end: scanNumber(new TextEncoder().encode(`${text}\n`), 0, mark, out, 0), value: out[0] };
}

test("gives the double that the engine's own parser gives", () => {
  const digits = (most) =>
    fc.array(fc.nat(9), { minLength: 1, maxLength: most, size: "max" }).map((all) => all.join(""));
  const typed = fc
    .tuple(digits(12), digits(18), fc.integer({ min: -40, max: 30 }))
    .map(([a, b, e]) => `${a}.${b}e${e}`);
  const printed = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
  const samples = fc.tuple(fc.integer(), fc.constantFrom(3e6, 7e12, 7e17), fc.integer({ min: 0, max: 18 }));
  const saved = samples.map(([whole, divisor, places]) => (whole / divisor).toExponential(places));
  const fixed = fc
    .tuple(fc.constantFrom("", "-"), digits(7), fc.nat(12), digits(18))
    .map(([sign, a, zeros, b]) => `${sign}${zeros % 2 ? 0 : a}.${("0".repeat(zeros) + b).slice(0, 18)}`);
  const agrees = (text) => scan(text).end === text.length && Object.is(scan(text).value, Number(text));
  fc.assert(fc.property(fc.oneof(typed, printed, saved, fixed), agrees), { seed: 1, numRuns: 60_000 });
}, 60_000);

test.each(["9007199254740993", "9007199254740995", "4503599627370496.5", "4503599627370497.5", "-0", "+.5", "5."])(
  "rounds %s to even, and keeps its sign",
  (text) => expect(scan(text).value).toBe(Number(text)),
);

test.each(["", "-", ".", "e5", "1e", "1e+", "1.23456789012e", "NaN"])("finds no number in %j", (text) => {
  expect(scan(text)).toEqual({ end: 0, value: -1 });
});

test("takes a comma for the mark only when told", () => {
  expect(scan("12,5")).toEqual({ end: 2, value: 12 });
  expect(scan("12,5", 44)).toEqual({ end: 4, value: 12.5 });
});
