import { describe, expect, it } from "vitest";
import { matchNames } from "../../sdk/analysis/study/names.js";
import { openStudy } from "../../sdk/analysis/study/study.js";
import { readTables } from "../../sdk/entries/analysis.js";
import { draw } from "./simulated.js";

const N = Number.NaN;
const seconds = (count) => ({ time_s: draw(count, (i) => i + 1), x: draw(count, (i) => i) });
const file = (name, text) => new File([text], name);

function joined(first, second, options = {}, name = "v") {
  const study = openStudy(first, { with: second, ...options });
  const column = study.column(name, "--state", { isReference: true });
  const values = column.numeric
    ? [...column.numbers()]
    : column
        .texts()
        .map((text) => text || "·")
        .join("");
  return { values, codes: study.warnings.gathered().map(({ code }) => code) };
}

describe("intervals", () => {
  it("label the rows whose second lies within them", () => {
    const ends = { start_s: [0, 4], end_s: [3, 6], v: ["a", "b"] };
    expect(joined(seconds(7), ends).values).toBe("aaa·bb·");
    expect(joined(seconds(7), { onset: [0, 4], duration: [3, 2], v: ends.v }).values).toBe("aaa·bb·");
    expect(joined(seconds(7), { "Start (ms)": [0, 4000], stop_min: [0.05, 0.1], v: ends.v }).values).toBe("aaa·bb·");
    expect(joined(seconds(7), ends, { lag: 1 }).values).toBe("aa·bb··");
  });

  it("last until the next where none has a duration, or on request", () => {
    expect(joined(seconds(7), { onset: [1, 4], v: ["a", "b"] }).values).toBe("·aaabbb");
    const mixed = { onset: [0, 4], duration: [0, 2], v: ["a", "b"] };
    expect(joined(seconds(7), mixed)).toEqual({ values: "····bb·", codes: ["empty-intervals"] });
    expect(joined(seconds(7), mixed, { untilNext: true }).values).toBe("aaaabb·");
  });

  it("give way to one that starts later, and say so", () => {
    const nested = { start: [2, 0], end: [4, 6], v: ["b", "a"] };
    expect(joined(seconds(6), nested)).toEqual({ values: "aabbaa", codes: ["overlapping-rows"] });
  });
});

describe("samples", () => {
  it("hold from their time on, at any rate and in any order", () => {
    expect(joined(seconds(9), { time: [4, 2, 6], v: [20, 10, 30] }).values).toEqual([N, 10, 10, 20, 20, 30, 30, N, N]);
    expect(joined(seconds(3), { time: draw(16, (i) => i / 4), v: draw(16, (i) => i) }).values).toEqual([4, 8, 12]);
  });

  it("do not bridge a gap, or a missing value", () => {
    const second = { time: [1, 2, 3, 4, 11, 12], v: [1, N, 3, 4, 5, 6] };
    expect(joined(seconds(12), second).values).toEqual([1, N, 3, 4, N, N, N, N, N, N, 5, 6]);
    expect(joined(seconds(12), second, { maxGap: 2 }).values).toEqual([1, N, 3, 4, 4, N, N, N, N, N, 5, 6]);
  });

  it("of a slow column hold across the empty cells of a fast table", () => {
    expect(joined(seconds(7), { ...seconds(7), v: [1, N, N, 2, N, N, 3] }).values).toEqual([1, 1, 1, 2, 2, 2, 3]);
  });

  it("that list changes of a label hold until the next change", () => {
    expect(joined(seconds(14), { time: [1, 2, 3, 12], v: [..."abcd"] }).values).toBe("abcccccccccddd");
  });

  it("come earlier by the lag, in the first table too, within each channel", () => {
    expect(joined(seconds(4), { time: [1, 2, 3, 4], v: [1, 2, 3, 4] }, { lag: 2 }).values).toEqual([3, 4, N, N]);
    const both = { channel: [..."ababab"], time_s: [1, 1, 2, 2, 3, 3], v: [1, 10, 2, 20, 3, 30] };
    expect(joined(both, undefined, { lag: -1 }).values).toEqual([N, N, 1, 10, 2, 20]);
  });

  it("at clock times count from their first row on request", async () => {
    const clock = await readTables(file("m.csv", "Time;v\n23:59:58;1,5\n00:00:00;2,5\n00:00:02;3,5\n"));
    expect(() => joined(seconds(4), clock)).toThrow(
      /has times of day, and the start of table is not known.*--from-first-row/,
    );
    expect(joined(seconds(4), clock, { fromFirstRow: true }).values).toEqual([1.5, 2.5, 2.5, 3.5]);
  });

  it("of a monitor are missing where it wrote -1", () => {
    const { values, codes } = joined(seconds(3), { time: [1, 2, 3], BIS: [40, -1, 60] }, {}, "bis");
    expect([values, codes]).toEqual([[40, N, 60], ["monitor-no-value"]]);
  });
});

describe("recordings", () => {
  const first = { recording: ["a", "a", "b", "b", "c"], time_s: [1, 2, 1, 2, 1] };

  it("keep their own labels, and those without any are named", () => {
    const second = { Case: ["B.edf", "a", "z"], start: [0, 1, 0], end: [2, 2, 2], v: [..."xyz"] };
    expect(joined(first, second)).toEqual({ values: "·yxx·", codes: ["unmatched-recording", "unmatched-recording"] });
  });

  it("take a table of one row each, or a file each", async () => {
    expect(joined(first, { recording: [..."cba"], v: [3, 2, 1] }).values).toEqual([1, 1, 2, 2, 3]);
    const files = await readTables([
      file("a_bis.csv", "time,v\n1,5\n2,6\n"),
      file("B.tsv", "t (ms)\tV\n1000\t7\n2000\t8\n"),
    ]);
    expect(joined(first, files).values).toEqual([5, 6, 7, 8, N]);
  });

  it("may be named in their first row only, and with any kind of space", () => {
    const second = { recording: ["a\u00a0", "", "b", ""], time: [1, 2, 1, 2], v: [1, 2, 3, 4] };
    const codes = ["unnamed-recording", "unmatched-recording"];
    expect(joined(first, second)).toEqual({ values: [1, 2, 3, 4, N], codes });
  });

  it("are matched loosely only where that leaves no doubt", () => {
    const matches = matchNames(["x/a", "y/a", "x/b", "007", "case1"], ["a", "b.edf", "7", "case10", "case1_2"], true);
    expect(Object.fromEntries(matches)).toEqual({ "x/b": "b.edf", "007": "7" });
  });

  it("are refused where nothing matches, or one comes twice", () => {
    expect(() => joined(first, { recording: ["p", "q"], v: [1, 2] })).toThrow(/share no recording.*a, b, c.*p, q/);
    expect(() => joined(first, { recording: ["a", "a"], v: [1, 2] })).toThrow(
      /several values for a, but no column of times/,
    );
    expect(() => openStudy([first, first], {})).toThrow(/both hold the recording a/);
  });
});
