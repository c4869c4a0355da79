// The first release fitted this model on two simulated anaesthetics, and gave these scores of a third.
import { describe, expect, it } from "vitest";
import { score } from "../../../sdk/scoring/scorer.js";
import { simulate } from "../../../sdk/simulation/simulate.js";
import { expectClose } from "../../support/close.js";
import stored from "./version-1.json" with { type: "json" };

const { eeg, stages } = simulate({ seed: 3, duration: 900 });
const STEP = 5;
const depthBy = (model, raw = false) =>
  score(eeg[0], { sampleRate: 128, raw, step: STEP, measures: ["depth"], models: [model] }).columns.depth;
const numbers = (values) => values.map((value) => value ?? Number.NaN);

describe("a depth model of version 1", () => {
  it("gives the raw scores that it gave, suppression included", () => {
    expectClose(depthBy(stored.model, true), numbers(stored.raw), { absolute: 0.005 });
  });

  it("gives the conditioned scores that it gave, until bsr has a part in them", () => {
    const rows = Math.floor(stages.find(({ stage }) => stage === "periodic discharges").onset / STEP);
    expectClose(depthBy(stored.model).slice(0, rows), numbers(stored.conditioned.slice(0, rows)), { absolute: 0.005 });
  });

  it("is checked", () => {
    expect(() => depthBy({ ...stored.model, weights: [1] })).toThrow(/list of 769 numbers/);
    expect(() => depthBy({ ...stored.model, weights: stored.model.weights.with(3, null) })).toThrow(/weight/);
  });
});
