import { describe, expect, it } from "vitest";
import { MedianBootstrap } from "../../sdk/analysis/statistics/bootstrap.js";
import { compareGroups, groupTables } from "../../sdk/entries/analysis.js";
import { median, quantile } from "../../sdk/signal/order-statistics.js";
import { createRandom } from "../../sdk/signal/random.js";
import { expectClose } from "../support/close.js";
import { draw, normals } from "./simulated.js";

describe("the bootstrap of a median", () => {
  it.each([
    [40, 0],
    [41, 0],
    [30, 51],
  ])("gives the interval of resampling %i values, less %i others, one by one", (count, others) => {
    const random = createRandom(count);
    const [first, second] = [count, others].map((length) => draw(length, (i) => (i / length) ** 1.5));
    const resampled = (values) =>
      values.length ? median(values.map(() => values[Math.floor(random() * values.length)])) : 0;
    const medians = draw(8000, () => resampled(first) - resampled(second));
    // Either may land on the next value.
    const { low, high } = new MedianBootstrap(1).estimate(first, others ? second : undefined);
    expectClose([low, high], [quantile(medians, 0.025), quantile(medians, 0.975)], { absolute: 1.5 / count });
  });

  it("covers a true difference about 95 times in 100", () => {
    const normal = normals(2);
    const bootstrap = new MedianBootstrap(1);
    const covered = draw(1000, () => {
      const { low, high } = bootstrap.estimate(draw(25, () => 1 + normal()).sort(), draw(30, normal).sort());
      return Number(low <= 1 && 1 <= high);
    }).reduce((a, b) => a + b);
    expect(covered).toBeGreaterThan(930);
    expect(covered).toBeLessThan(985);
  });
});

describe("groups", () => {
  // Patient p loses consciousness at 20 + 3p s. Depth then falls to 40 + p, or 20 + p in arm b; alpha gains 10 or 20 dB.
  const people = Array.from({ length: 14 }, (_, p) => ({ name: `c${p}`, arm: p < 7 ? "a" : "b", p, loss: 20 + 3 * p }));
  const time_s = draw(120, (row) => row + 1);
  const named = ({ name }) => ({ recording: Array.from(time_s, () => name), time_s });
  const scores = people.map((one) => ({
    ...named(one),
    depth: time_s.map((t) => (t <= one.loss ? 90 : (one.arm === "a" ? 40 : 20) + one.p)),
  }));
  const alpha = (one) => time_s.map((t) => (t <= one.loss ? 1 : one.arm === "a" ? 10 : 100));
  const spectra = people.map((one) => ({ ...named(one), hz_5: time_s.map(() => 1), hz_10: alpha(one) }));
  const details = {
    recording: people.map(({ name }) => name),
    arm: people.map(({ arm }) => arm),
    LOC: people.map(({ loss }) => loss),
    age: people.map(({ p }) => 60 + p),
  };
  const options = { with: details, group: "arm", align: "LOC", from: -10, to: 20, step: 10 };
  const medians = (curves) => curves.map((curve) => [curve.group, curve.reference, ...curve.median]);

  it("are aligned to their event, and differ from the first", async () => {
    const figures = await compareGroups([...scores, ...spectra], { ...options, between: "after=LOC.." });
    expect([[...figures.edges], figures.warnings]).toEqual([[-10, 0, 10, 20], []]);
    expect(medians(figures.courses)).toEqual([
      ["a", undefined, 90, 43, 43],
      ["b", undefined, 90, 30, 30],
      ["b", "a", 0, -13, -13],
    ]);
    expect(medians(figures.spectra)).toEqual([
      ["a", undefined, 0, 10],
      ["b", undefined, 0, 20],
      ["b", "a", 0, 10],
    ]);
    expect(medians(figures.spectrograms)[2]).toEqual(["b", "a", 0, 0, 0, 10, 0, 10]);
    // A resample's median is the least of seven values 1.0% of the time, and one of the two least 10.8%.
    expect([figures.courses[0].low[1], figures.courses[0].high[1]]).toEqual([41, 45]);
    const table = groupTables(figures)["spectrogram-difference"];
    expect(
      Object.entries(table)
        .map(([name, all]) => `${name} ${all[3]}`)
        .join(),
    ).toBe("channel ,group b,reference a,start_s 0,end_s 10,frequency_hz 10,median 10,low 10,high 10,patients 7");
  });

  it("take spectra in decibels, and on other frequencies", async () => {
    const inDecibels = spectra.map(({ hz_5, hz_10, ...rest }, p) => {
      const peak = hz_10.map((density) => 10 * Math.log10(density));
      return p === 0
        ? { ...rest, hz_5: hz_5.map(() => -1), hz_10: peak }
        : { ...rest, hz_5: hz_5.map(() => -1), hz_9: peak.map((dB) => dB - 1), hz_12: peak.map((dB) => dB + 2) };
    });
    expect(medians((await compareGroups(inDecibels, options)).spectrograms)[1]).toEqual([
      "b",
      undefined,
      -1,
      0,
      -1,
      20,
      -1,
      20,
    ]);
  });

  it("count a patient once, and pair those who are in both", async () => {
    const twice = { ...details, patient: people.map(({ p }) => `p${p % 7}`) };
    const paired = (await compareGroups(scores, { ...options, with: twice })).courses[2];
    expect([paired.isPaired, paired.low[1], paired.high[1]]).toEqual([true, -13, -13]);
    const pooled = await compareGroups(scores, { ...options, with: twice, group: undefined });
    expect([pooled.groups, pooled.courses[0].median[1]]).toEqual([
      [{ name: "all", patients: 7, recordings: 14 }],
      36.5,
    ]);
  });

  it("come from a condition, and name whoever is left out", async () => {
    const holes = { ...details, age: details.age.with(0, NaN), LOC: details.LOC.with(1, NaN) };
    const { groups, warnings } = await compareGroups(scores, {
      ...options,
      with: holes,
      group: "age>=65",
      reference: "age >= 65",
    });
    expect(groups.map(({ name, patients }) => [name, patients])).toEqual([
      ["age >= 65", 9],
      ["age < 65", 3],
    ]);
    expect(warnings.map(({ message }) => message).join(" ")).toMatch(
      /without LOC: c1\..*without age>=65: c0\..*fewer than 6 patients/,
    );
    await expect(compareGroups(scores, { ...options, group: "age" })).rejects.toThrow(/at most 6 groups.*age>=65/);
  });
});
