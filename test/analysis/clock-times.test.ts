import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { rowsAbout } from "../../sdk/analysis/study/one-recording.js";
import { evaluate, fitStudy, readTables } from "../../sdk/entries/analysis.js";

const at = (hour, minute = 0) => Date.UTC(2024, 2, 15, hour, minute) / 1000;
const THEATRE = { duration: 7200, startTime: at(8, 30) };
const UNKNOWN = { duration: 7200 };

async function placed(text, facts, options = {}) {
  const [table] = await readTables(new File([text], "t.csv"));
  const { time, end, warnings } = rowsAbout(table, { name: "a", ...facts }, options);
  return { times: [...time, ...(end ?? [])], codes: warnings.map(({ code }) => code) };
}

const events = (cells, header = "time") =>
  `${header},label\n${cells.map((cell, i) => `${cell},event ${i}\n`).join("")}`;

describe("times with colons", () => {
  it.each([
    ["times of day", ["08:30:30", "09:00:00"], THEATRE, [30, 1800]],
    ["times of day without seconds", ["8:35", "10:00"], THEATRE, [300, 5400]],
    ["times of day with and without", ["08:35", "09:00:15"], THEATRE, [300, 1815]],
    ["times of day before the start", ["08:20:00", "08:45:00"], THEATRE, [-600, 900]],
    ["am and pm", ["8:35 AM", "12:30 pm"], THEATRE, [300, 14_400]],
    ["past midnight, in any order", ["00:10:00", "23:40:00"], { duration: 3600, startTime: at(23, 30) }, [600, 2400]],
    [
      "a second day",
      ["09:00:01", "23:00:00", "03:00:00", "10:00:00"],
      { ...THEATRE, duration: 1e5 },
      [1801, 52_200, 66_600, 91_800],
      { timeUnit: "clock" },
    ],
    ["dates", ["2024-03-15 08:30:30", "2024-03-15T09:00:00"], THEATRE, [30, 1800]],
    ["seconds since 1970", [at(8, 31), at(9)], THEATRE, [60, 1800]],
    ["hours from the start", ["0:10:00", "1:30:15"], THEATRE, [600, 5415]],
    ["hours from an unknown start", ["0:10:00", "1:30:15"], UNKNOWN, [600, 5415]],
    ["hours from a start wiped to midnight", ["0:10:00", "1:30:15"], { ...UNKNOWN, startTime: at(0) }, [600, 5415]],
    ["minutes, by the length", ["02:00", "45:10"], THEATRE, [120, 2710]],
    ["a stopwatch that gains its hours", ["10:00", "59:30", "1:00:15"], UNKNOWN, [600, 3570, 3615]],
    ["minutes that a spreadsheet took for hours", ["0:25:00", "33:20:00"], { duration: 2000 }, [25, 2000]],
    ["minutes, when told", ["00:10", "01:30"], UNKNOWN, [10, 90], { timeUnit: "mm:ss" }],
    ["hours, when told", ["00:10", "01:30"], UNKNOWN, [600, 5400], { timeUnit: "hh:mm" }],
    ["a start that is given", ["08:35", "10:00"], UNKNOWN, [300, 5400], { recordingStart: "08:30" }],
    ["a given start over the header's", ["08:35:00"], THEATRE, [240], { recordingStart: "08:31" }],
  ])("%s", async (_, cells, facts, expected, options = {}) => {
    expect((await placed(events(cells), facts, options)).times).toEqual(expected);
  });

  it.each(["Time (mm:ss)", "time_mm_ss", "time..mm.ss.", "Time [min:sec]"])("are minutes under %s", async (header) => {
    expect(await placed(events(["00:10", "01:30"], header), UNKNOWN)).toEqual({ times: [10, 90], codes: [] });
  });

  it("join by the time of day where a header's date was wiped, and say so", async () => {
    const wiped = { duration: 7200, startTime: Date.UTC(1985, 0, 1, 8, 30) / 1000 };
    expect(await placed(events(["2024-03-15 08:30:30"]), wiped)).toEqual({ times: [30], codes: ["other-date"] });
  });

  it("without colons or a unit are doubted where they would fit as minutes", async () => {
    expect((await placed("start,end,label\n0,15,a\n15,110,b\n", UNKNOWN)).codes).toEqual(["doubtful-time-unit"]);
    expect((await placed("start_s,end_s,label\n0,15,a\n15,110,b\n", UNKNOWN)).codes).toEqual([]);
  });

  it("take the start from a column", async () => {
    expect((await placed("recording_start,time,label\n08:30:00,08:31:05,x\n", UNKNOWN)).times).toEqual([65]);
  });

  it("end an interval after midnight", async () => {
    const night = { duration: 3600, startTime: at(23, 30) };
    expect((await placed("start,end,label\n23:50,00:10,x\n", night)).times).toEqual([1200, 2400]);
  });

  it.each([
    [["00:10", "01:30"], UNKNOWN, /mm:ss for minutes.*elapsed for hours/],
    [["08:35", "10:00"], UNKNOWN, /mm:ss for minutes.*clock for times of day/],
    [["08:35"], { ...UNKNOWN, startTime: at(0) }, /mm:ss for minutes.*clock for times of day/],
    [["08:35:10", "10:00:00"], UNKNOWN, /times of day, and the start of a is not known/],
    [["08:35:10", "10:00:00"], { ...THEATRE, duration: 43_200 }, /elapsed for hours.*clock for times of day/],
  ])("%j are asked about beside %j", (cells, facts, message) =>
    expect(placed(events(cells), facts)).rejects.toThrow(message),
  );
});

it("two tables on one clock meet, across midnight and with or without dates", () => {
  const labels = { start: ["23:59:57", "00:00:00"], end: ["00:00:00", "00:00:02"], state: ["a", "b"] };
  const clock = ["23:59:59", "00:00:00", "00:00:01", "00:00:02"];
  for (const time of [clock, clock.map((text, row) => `2024-03-1${row > 0 ? 6 : 5} ${text}`)]) {
    const { rows, indices } = evaluate({ time, x: [1, 2, 3, 4] }, { with: labels, state: "state" });
    expect([rows.used, indices[0].classes.map(({ median }) => median)]).toEqual([4, [1.5, 3.5]]);
  }
});

describe("tables that were misread in silence", () => {
  const text = (name) => readFileSync(new URL(`cases/${name}.csv`, import.meta.url), "utf8");
  const read = (name, edit = (all) => all) => readTables(new File([edit(text(name))], `${name}.csv`));
  async function judged(scores, labels, edit?, options = {}) {
    const result = evaluate(await read(scores), {
      with: await read(labels, edit),
      state: "label",
      index: "depth",
      ...options,
    });
    return {
      used: result.rows.used,
      pk: result.indices[0].pk.toFixed(3),
      codes: result.warnings.map(({ code }) => code),
    };
  }

  it("a course in mm:ss has its true ke0, or is asked about", async () => {
    const options = { effect: "entropy", concentration: "sevo" };
    const { fits, warnings } = fitStudy(await read("dose-mmss"), options);
    expect([fits[0].ke0, warnings[0].message]).toEqual([expect.closeTo(0.295, 3), expect.stringMatching(/mm:ss/)]);
    const shorter = await read("dose-mmss", (all) => all.slice(0, all.indexOf("case1,23:00")));
    expect(() => fitStudy(shorter, options)).toThrow(/--time-unit mm:ss/);
    expect(evaluate(shorter, { state: "sevo", index: "entropy" }).indices[0].direction).toBe("falls");
  });

  it("labels in mm:ss are known by the recordings' length, or by their header", async () => {
    expect(await judged("scores-dense", "labels-mmss")).toEqual({ used: 1600, pk: "1.000", codes: ["time-reading"] });
    expect(await judged("scores", "labels-mmss-named")).toMatchObject({ used: 56, codes: [] });
  });

  it("an end is found under any name, or said to go unused", async () => {
    const called = (name) => (all) => all.replace("finish", name);
    expect(await judged("scores", "labels-finish")).toEqual({ used: 40, pk: "0.856", codes: [] });
    expect(await judged("scores", "labels-finish", called("slut"))).toEqual({
      used: 40,
      pk: "0.856",
      codes: ["unnamed-end"],
    });
    const overlapping = (all) => called("slut")(all).replace("0,500", "0,1600");
    expect((await judged("scores", "labels-finish", overlapping)).codes).toEqual(["unused-times"]);
    expect((await judged("scores", "labels-finish", called("x"), { endColumn: "x" })).codes).toEqual([]);
  });

  it("a label without an end lasts", async () => {
    expect(await judged("scores", "labels-open-end")).toMatchObject({ used: 80, codes: ["open-intervals"] });
  });

  it("a denial ranks below what it denies", () => {
    expect(evaluate({ x: [1, 2], y: ["not monophasic", "monophasic"] }, { state: "y" }).positive).toBe("monophasic");
  });
});
