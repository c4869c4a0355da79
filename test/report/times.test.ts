import { expect, test } from "vitest";
import { parseElapsed, parseTimeOfDay, timeOfDay } from "../../sdk/report/times.js";

test("elapsed time is read as people type it", () => {
  const same = ["1:05:09", "65:09", " 3909 ", "3909 s", "1h5min9s", "1 h 5 m 9 s", "65,15 min"];
  for (const text of same) expect(parseElapsed(text), text).toBeCloseTo(3909, 9);
  for (const text of ["", "soon", "1:75", "-5", "5 ms", "1:2:3:4", "1 h 5"]) expect(parseElapsed(text), text).toBeNaN();
});

test("a time of day is found across midnight, and on the nearest day", () => {
  const start = Date.UTC(2021, 2, 2, 23, 30) / 1000;
  expect([0, 1800, 1859.6].map((time) => timeOfDay(start + time))).toEqual(["23:30:00", "00:00:00", "00:01:00"]);
  expect(["23:30", "0:10", "00.10.30"].map((text) => parseTimeOfDay(text, start, 3600, 0))).toEqual([0, 2400, 2430]);
  for (const text of ["23:29", "00:31", "24:00", "600"]) expect(parseTimeOfDay(text, start, 3600, 0), text).toBeNaN();
  const inThreeDays = (near: number) => parseTimeOfDay("00:00", start, 3 * 86_400, near);
  expect([0, 80_000, 259_200].map(inThreeDays)).toEqual([1800, 88_200, 174_600]);
});
