import { deepStrictEqual } from "node:assert";
import { expect, it } from "vitest";
import * as sdk from "../../../dist/index.js";

const rowsOf = () => ({
  time: Float64Array.of(610, 620),
  columns: { depth: Float64Array.of(NaN, 41.123456789), artefact: Float64Array.of(1, 0) },
  events: [{ onset: 1, duration: 2, kind: "gap" }],
  warnings: [],
});
const twoChannels = { channels: ["Fp1", "=cmd"].map((label) => ({ label, ...rowsOf() })), warnings: [] };

it("rows have the table's columns, every digit, and words for artefacts", () => {
  expect(sdk.scoresToRows(rowsOf())).toStrictEqual([
    { time_s: 610, depth: NaN, artefact: "gap" },
    { time_s: 620, depth: 41.123456789, artefact: "" },
  ]);
  expect(sdk.scoresToRows(twoChannels, { recording: "a" })[2]).toMatchObject({
    recording: "a",
    channel: "=cmd",
    time_s: 610,
  });
});

it("CSV can be added to, and keeps a label from running as a formula", () => {
  expect(sdk.scoresToCsv(rowsOf())).toBe("time_s,depth,artefact\n610,,gap\n620,41.12346,\n");
  expect(sdk.scoresToCsv(twoChannels.channels[1], { header: false })).toBe("'=cmd,610,,gap\n'=cmd,620,41.12346,\n");
});

it("JSON has lists and nulls", () => {
  expect(JSON.parse(sdk.scoresToJson(rowsOf()))).toEqual({
    ...rowsOf(),
    time: [610, 620],
    columns: { depth: [null, 41.123456789], artefact: [1, 0] },
  });
});

it("the summary counts the seconds of rows that start late", () => {
  expect(sdk.summariseScores(rowsOf())).toMatchObject([{ duration_s: 20, usable_share: 0.5, depth_40_60_s: 10 }]);
});

it("a push that finishes no row converts to nothing", () => {
  const none = sdk.createScorer({ sampleRate: 128, measures: ["bsr"] }).push([]);
  expect([sdk.scoresToRows(none), sdk.scoresToCsv(none)]).toEqual([[], "time_s,bsr\n"]);
  expect(JSON.stringify(none)).toBe('{"time":[],"columns":{"bsr":[]},"events":[],"warnings":[]}');
  deepStrictEqual(none, structuredClone(none));
  expect(sdk.summariseScores(none)).toMatchObject([{ duration_s: 0, median_bsr: null }]);
});

it("JSON.stringify writes lists, and scores still equal their clones", async () => {
  const pool = sdk.createPool({ threads: 1 });
  const samples = sdk.simulate({ duration: 60 }).eeg[0];
  const results = [
    (await pool.score({ samples, sampleRate: 128 }).finally(pool.close)).channels[0],
    sdk.score(samples, { sampleRate: 128 }),
    sdk.createScorer({ sampleRate: 128 }).push(samples),
  ];
  for (const scores of results) {
    const clone = structuredClone(scores);
    deepStrictEqual(scores, clone);
    expect(scores).toStrictEqual(clone);
    expect(JSON.stringify(scores)).toBe(sdk.scoresToJson(clone));
    expect(JSON.stringify({ time: scores.time })).toMatch(/^{"time":\[1,2,/);
  }
});

it.each([undefined, "a.edf", { channels: [1] }, Promise.resolve()])("%j is refused", (wrong) => {
  for (const convert of [sdk.scoresToRows, sdk.scoresToCsv, sdk.scoresToJson, sdk.summariseScores]) {
    expect(() => convert(wrong)).toThrow(/scores must be/);
  }
});
