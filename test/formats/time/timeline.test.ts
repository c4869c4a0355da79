import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findTimeline } from "../../../sdk/formats/time/timeline.js";
import { noise } from "../../support/signals.js";
import { codesOf } from "../builders.js";

const COUNT = 6000;
const jitter = noise(COUNT, 4);
const column = (valueAt, unit = "s") => ({
  label: "time",
  unit,
  read: async (first, count) => Float64Array.from({ length: count }, (_, i) => valueAt(first + i)),
});
const timelineOf = (clues) => findTimeline({ name: "a" }, COUNT, clues);
const placesOf = ({ timeOf, sampleRate }) =>
  Array.from({ length: COUNT }, (_, row) => Math.round(timeOf(row) * sampleRate));

describe("stamps give the device's rate, and no gap", () => {
  test.each([2, 3, 5, 9, 12, 32, 60, 125].flatMap((rows) => [0, 1e-5, 2e-4].map((apart) => [rows, apart])))(
    "in bunches of %d, %d s apart",
    async (rows, apart) => {
      const timeline = await timelineOf({ time: column((i) => 900 + (i - (i % rows)) / 300 + (i % rows) * apart) });
      expect([timeline.sampleCount, codesOf(timeline)]).toEqual([COUNT, []]);
      expect(timeline.sampleRate).toBe(300);
    },
  );

  test.each([0.001, 0.004, 0.02])("with jitter of %d s", async (seconds) => {
    const timeline = await timelineOf({ time: column((i) => i / 250 + seconds * jitter[i]) });
    expect([timeline.sampleRate, timeline.sampleCount, codesOf(timeline)]).toEqual([250, COUNT, []]);
  });

  test("in minutes of six figures", async () => {
    const timeline = await timelineOf({
      time: column((i) => Number((99.8 + i / 12_000).toPrecision(6)), ""),
      stated: 200,
    });
    expect([timeline.sampleCount, codesOf(timeline)]).toEqual([COUNT, []]);
  });
});

test("short stretches, some of them stamped wrongly, give the rate of most", async () => {
  const rates = [256, 251, 256, 256, 240, 256];
  const timeline = await timelineOf({
    time: column((i) => 17 * Math.floor(i / 1000) + (i % 1000) / rates[Math.floor(i / 1000)]),
  });
  expect(timeline.sampleRate).toBe(256);
  expect(timeline.timeOf(5000)).toBeCloseTo(85, 2);
});

test("a second recorded every five is no bunch", async () => {
  const timeline = await timelineOf({ time: column((i) => 5 * Math.floor(i / 200) + (i % 200) / 200) });
  expect([timeline.sampleRate, timeline.timeOf(200)]).toEqual([200, 5]);
});

test.each([
  ["the stamps", { time: column((i) => i / 250) }],
  ["the file", { stated: 250 }],
  ["both", { time: column((i) => i / 250), stated: 250 }],
])("a rate that is given is used, whatever %s say", async (_, clues) => {
  const timeline = await timelineOf({ ...clues, given: 200 });
  expect([timeline.sampleRate, timeline.sampleCount, codesOf(timeline)]).toEqual([200, COUNT, ["rate-differs"]]);
  expect((await timelineOf({ ...clues, given: 251 })).sampleRate).toBe(251);
});

test("a device's rate is used where rows were lost, and not where the file was resampled", async () => {
  const at = (rate) => timelineOf({ time: column((i) => i / rate), deviceRates: [256] });
  expect(await at(235)).toMatchObject({ sampleRate: 256, warnings: [{ code: "rows-lost" }] });
  expect(await at(128)).toMatchObject({ sampleRate: 128, warnings: [{ code: "rate-differs" }] });
});

describe("a counter", () => {
  test("places any loss shorter than its period, with or without late stamps", async () => {
    const losses = fc.dictionary(fc.integer({ min: 1, max: COUNT - 1 }).map(String), fc.integer({ min: 1, max: 14 }));
    const property = fc.asyncProperty(
      losses,
      fc.constantFrom(16, 201, 256, 2 ** 32),
      fc.boolean(),
      async (lost, period, isStamped) => {
        let place = -1;
        const places = Array.from({ length: COUNT }, (_, i) => (place += 1 + (lost[i] ?? 0)));
        const time = isStamped ? column((i) => (8 * Math.ceil(places[i] / 8)) / 200) : undefined;
        expect(
          placesOf(await timelineOf({ counter: column((i) => (7 + places[i]) % period), time, given: 200 })),
        ).toEqual(places);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test.each([
    ["with one garbled number", (i) => (i === 1000 ? 3 : i % 256)],
    ["of trials that differ in length", (i) => i - [0, 1000, 1400, 4000, 4800].findLast((start) => start <= i)],
    ["that does not count", (i) => Math.round(100 * jitter[i])],
  ])("%s shows no gap", async (_, counter) => {
    expect((await timelineOf({ counter: column(counter), given: 200 })).sampleCount).toBe(COUNT);
  });

  test("that jumps by a billion is refused", () =>
    expect(timelineOf({ counter: column((i) => (i < 100 ? i : i + 1e9)), given: 1e5 })).rejects.toMatchObject({
      code: "limit-exceeded",
    }));
});

test("rows with the newest first keep their gap", async () => {
  const placeOf = (i) => (i < 1000 ? i : i + 500);
  const timeline = await timelineOf({ time: column((i) => placeOf(COUNT - 1 - i) / 250) });
  expect(placesOf(timeline).reverse()).toEqual(Array.from({ length: COUNT }, (_, i) => placeOf(i)));
  expect(Array.from(await timeline.place(column((i) => i).read).read(999, 502))).toEqual([
    5000,
    ...Array(500).fill(NaN),
    4999,
  ]);
});
