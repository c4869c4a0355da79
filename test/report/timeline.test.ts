import { expect, test } from "vitest";
import { coverage, groupsIn, reduce } from "../../sdk/report/charts/reduce.js";
import { clock, span, warningLines } from "../../sdk/report/text.js";
import { decibelsOf, valueAt } from "../../sdk/report/timeline.js";
import { TimelineBuilder } from "../../sdk/report/timeline-builder.js";

const WHOLE = { from: 0, to: 12, now: Infinity };
const SECONDS = { start: 0, interval: 1 };

/** Twelve rows in blocks of five, whose `x` is their time, but for a gap at 4 to 6 s and 12 s. */
function timelineOf(detail, events = []) {
  const plan = { channel: "a", start: 0, end: 12, step: 1, cutoffs: {}, columns: [{ name: "x" }], annotations: [] };
  const builder = new TimelineBuilder(plan, detail);
  for (const seconds of [
    [1, 2, 3, 4, 5],
    [6, 7, 8, 9, 10],
    [11, 12],
  ]) {
    const time = Float64Array.from(seconds);
    const x = time.map((second) => ([4, 5, 6, 12].includes(second) ? NaN : second));
    const columns = { x, spectrum_1: time.map(() => 100), spectrum_2: x.map((value) => value / 20) };
    builder.add({ time, columns, events: seconds[0] === 11 ? events : [], warnings: [] });
  }
  return builder.finish();
}

test("a timeline holds means across blocks, and a gap stays a gap", () => {
  const timeline = timelineOf({ values: 4, spectra: 4, stretches: 9 });
  const { values } = timeline.series[0];
  expect([...values]).toEqual([2, NaN, 8, 10.5]);
  expect([0, 3, 4, 7].map((second) => valueAt(values, timeline, second))).toEqual([NaN, 2, NaN, 8]);
  const levels = [...timeline.spectra.levels];
  expect(levels.slice(0, 3).map(decibelsOf)).toEqual([20, -10, 20]);
  expect(levels[3]).toBe(0);
});

test("a view of many rows a pixel keeps their extremes, and hides what comes after now", () => {
  const { values } = timelineOf({ values: 12, spectra: 12, stretches: 9 }).series[0];
  expect(reduce(values, groupsIn(WHOLE, SECONDS, 12, 2))).toEqual([
    [2, 9],
    [3, 11],
    [1, 7],
  ]);
  expect(reduce(values, groupsIn({ ...WHOLE, now: 8.5 }, SECONDS, 12, 2))[1]).toEqual([3, 8]);
});

test("events that are joined to save room still fill only their own share of a lane", () => {
  const events = [0, 2, 4].map((onset) => ({ kind: "spike", onset, duration: 1 }));
  const [lane] = timelineOf({ values: 4, spectra: 4, stretches: 2 }, events).lanes;
  expect([lane.count, lane.seconds, lane.stretches.length]).toEqual([3, 3, 1]);
  expect([...coverage(lane.stretches, WHOLE, 2)]).toEqual([0.5, 0]);
});

test("times and warnings are written for people", () => {
  expect([59.6, 3599.6, 90_061].map(clock)).toEqual(["0:01:00", "1:00:00", "25:01:01"]);
  expect([59.4, 59.6, 3599.6, 3690, NaN].map(span)).toEqual(["59 s", "1 min", "1 h", "1 h 2 min", "–"]);
  const about = (channels: string, message: string) => [...channels].map((channel) => ({ channel, message }));
  const warnings = [{ message: "Cut." }, ...about("abcde", "Flat."), ...about("aba", "Gap.")];
  expect(warningLines(warnings)).toEqual(["Cut.", "5 channels: Flat.", "a, b: Gap."]);
});
