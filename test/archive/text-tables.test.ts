import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { csvHeader, csvRows } from "../../sdk/formats/tables/csv.js";
import { jsonLines } from "../../sdk/formats/tables/json-lines.js";

const text = (bytes) => new TextDecoder().decode(bytes);
const written = (value, exact = false) => text(csvRows([{ name: "x", values: [value], exact }])).trim();
const seeded = { seed: 7, numRuns: 5000 };

describe("numbers in text tables", () => {
  it.each([
    [0, "0"],
    [-0, "0"],
    [100, "100"],
    [-12.5, "-12.5"],
    [1 / 3, "0.3333333"],
    [0.99999996, "1"],
    [99.999996, "100"],
    [999999.96, "1000000"],
    [0.099999996, "0.1"],
    [0.000123456789, "0.0001234568"],
    [1.23456789e-9, "1.234568e-9"],
    [123456789012.4, "123456789012"],
    [NaN, ""],
    [-Infinity, ""],
  ])("writes %d as %j", (value, expected) => expect(written(value)).toBe(expected));

  it("keeps 7 significant digits at any size", () => {
    const anySize = fc.tuple(fc.integer(), fc.integer({ min: -22, max: 12 })).map(([x, power]) => x * 10 ** power);
    const close = (value) => Math.abs(Number(written(value)) - value) <= 5.000001e-7 * Math.abs(value);
    fc.assert(fc.property(anySize, close), seeded);
  });

  it("writes the digits that toPrecision does, at and beside every power of ten and of two", () => {
    const edges = Array.from({ length: 40 }, (_, i) => [10 ** ((i % 13) - 7), 2 ** (i - 20)]).flat();
    const values = edges.flatMap((edge) =>
      [1 - 1.137e-6, 1 - 1e-12, 1, 1 + 1e-12, Math.SQRT2, -Math.LN2].map((x) => edge * x),
    );
    const expected = values.map((value) => String(Number(value.toPrecision(7))));
    expect(
      text(csvRows([{ name: "x", values }]))
        .trimEnd()
        .split("\n"),
    ).toEqual(expected);
  });

  it("writes whole numbers as they are", () => {
    const whole = fc.oneof(fc.integer({ min: -2e8, max: 2e8 }), fc.integer({ min: 0, max: 2e4 }), fc.maxSafeInteger());
    fc.assert(
      fc.property(whole, fc.boolean(), (value, exact) => written(value, exact) === String(value)),
      seeded,
    );
  });

  it("keeps every digit of an exact field", () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(finite, (value) => Number(written(value, true)) === value),
      seeded,
    );
  });
});

describe("text in tables", () => {
  const fields = [
    { name: "=name", values: '=HYPERLINK("a","b")' },
    { name: "note", values: ["µV\nline", "@x"] },
    { name: "reason", values: Float64Array.of(1, NaN), labels: ["", "gap"] },
    { name: "value", values: [-1, NaN] },
  ];

  it("is quoted in CSV, and never begins a formula", () => {
    expect(text(csvHeader(fields.map(({ name }) => name)))).toBe("'=name,note,reason,value\n");
    const first = `"'=HYPERLINK(""a"",""b"")"`;
    expect(text(csvRows(fields))).toBe(`${first},"µV\nline",gap,-1\n${first},'@x,,\n`);
  });

  it("is unchanged in JSON Lines", () => {
    const rows = text(jsonLines(fields)).trimEnd().split("\n");
    expect(rows.map((row) => JSON.parse(row))).toEqual([
      { "=name": fields[0].values, note: "µV\nline", reason: "gap", value: -1 },
      { "=name": fields[0].values, note: "@x", reason: null, value: null },
    ]);
  });
});
