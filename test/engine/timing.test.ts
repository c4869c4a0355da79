// Which rows are asked for changes which are computed, and no value.
import { describe, expect, it } from "vitest";
import { createScorer, listMeasures, openRecording, registerMeasure, score } from "../../sdk/entries/node.js";
import { scoreChannel, scoreChannels } from "../../sdk/scoring/channel.js";
import { joinScores } from "../../sdk/scoring/join.js";
import { simulateEdf } from "../../sdk/simulation/edf.js";
import { referenceSignals } from "../support/signals.js";

const { B, C, D } = referenceSignals();
const troubled = Float64Array.from([...C, ...D, ...B.subarray(0, 5000)]).fill(Number.NaN, 9000, 9200);
const measures = listMeasures().map(({ name }) => name);

function rowsWhere({ time, columns }, keeps) {
  const kept = (values) => values.filter((_, row) => keeps(time[row]));
  return { time: kept(time), columns: Object.fromEntries(Object.entries(columns).map(([name, v]) => [name, kept(v)])) };
}

async function all(parts) {
  const list = [];
  for await (const part of parts) list.push(part);
  return list;
}

describe.each([false, true])("of every measure, raw %s", (raw) => {
  const options = { sampleRate: 128, raw, measures };
  const whole = score(troubled, options);

  it.each([2, 7, 40, 200])("a step of %s gives those rows of a whole run, and the same events", (step) => {
    const { time, columns, events } = score(troubled, { ...options, step });
    expect({ time, columns }).toEqual(rowsWhere(whole, (t) => t % step === 0));
    expect(events).toEqual(whole.events);
  });

  it.each([
    [130, 170, 1],
    [64.5, 200.5, 3],
    [250, 1e6, 1],
  ])("start %s and end %s at a step of %s give the rows in between", (start, end, step) => {
    const { time, columns } = score(troubled, { ...options, start, end, step });
    expect({ time, columns }).toEqual(rowsWhere(whole, (t) => t > start && t <= end && t % step === 0));
  });
});

describe("start and end", () => {
  it("cut the events to the stretch between them", () => {
    const { events } = score(C, { sampleRate: 128, raw: true, measures: ["bsr"], start: 18, end: 38 });
    const ends = events.map(({ onset, duration }) => [onset, onset + duration].map(Math.round));
    expect(ends).toEqual([
      [18, 20],
      [26, 30],
      [36, 38],
    ]);
  });

  it("warn when no row lies between them", () => {
    const { time, warnings } = score(C, { sampleRate: 128, start: 500 });
    expect(time).toHaveLength(0);
    expect(warnings.at(-1).message).toMatch(/No row lies between the start and the end/);
  });

  it("spare a measure the rows that nobody asked for", () => {
    let calls = 0;
    registerMeasure({ name: "calls", window: 2, compute: () => ++calls });
    score(B, { sampleRate: 128, measures: ["calls"], start: 50, end: 100, step: 10 });
    expect(calls).toBe(5);
  });
});

describe("a start time", () => {
  it("moves rows, events and warnings, and keeps rows at multiples of the step", () => {
    const options = { sampleRate: 128, measures: ["bsr", "sef95"] };
    const plain = score(troubled, options);
    const scorer = createScorer({ ...options, startTime: 1003, step: 5 });
    const { time, columns, events, warnings } = joinScores([scorer.push(troubled), scorer.end()]);
    const expected = rowsWhere(plain, (t) => (1003 + t) % 5 === 0);
    expect({ time, columns }).toEqual({ ...expected, time: expected.time.map((t) => 1003 + t) });
    expect(events).toEqual(plain.events.map((event) => ({ ...event, onset: 1003 + event.onset })));
    expect(warnings[0].message).toContain("first at 1073 s");
  });
});

describe("scorers", () => {
  it("may run inside a measure of another", () => {
    const inner = (samples) => score(samples, { sampleRate: 128, raw: true, measures: ["approx_entropy"] });
    registerMeasure({ name: "nested", window: 8, compute: (samples) => inner(samples).columns.approx_entropy[7] });
    const { columns } = score(B.subarray(0, 4000), { sampleRate: 128, raw: true, measures: ["nested", "default"] });
    expect(columns.nested).toEqual(columns.approx_entropy);
    expect(columns.sef95).toEqual(score(B.subarray(0, 4000), { sampleRate: 128, raw: true }).columns.sef95);
  });

  it("give the same for channels in step as one by one", async () => {
    const recording = await openRecording(new Blob([...simulateEdf({ duration: 90, channels: 3 })]));
    const together = await all(scoreChannels(recording, [2, 0]));
    expect(together.map(({ index, last }) => `${index} ${last}`)).toEqual(["2 false", "0 false", "2 true", "0 true"]);
    for (const channel of [0, 2]) {
      const parts = together.filter(({ index }) => index === channel).map(({ scores }) => scores);
      expect(joinScores(parts)).toEqual(joinScores(await all(scoreChannel(recording, channel))));
    }
  });
});
