import { expect, test } from "vitest";
import { score, selectChannels } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { referenceSignals } from "../support/signals.js";
import { inTextAndArrays, TOLD } from "./array-builders.js";
import { inEveryFormat, openFiles } from "./builders.js";

const { B, C } = referenceSignals();
const digits = [B, C].map((signal) => Array.from(signal.subarray(0, 30 * 128), (value) => Math.round(10 * value)));
const formats = { ...inEveryFormat(digits[0], digits[1]), ...(await inTextAndArrays(digits[0], digits[1])) };
const scoresOf = (samples) => score(samples, { sampleRate: 128 }).columns;
const expected = scoresOf(digits[0].map((digit) => digit / 10));

test.each(Object.keys(formats))("%s", async (name) => {
  const recording = await openFiles(formats[name], TOLD);
  expect(recording.warnings).toEqual([]);
  expect(selectChannels(recording)).toEqual([0, 1]);
  for (const index of [0, 1]) {
    const samples = await recording.read(index);
    expect(recording.channels[index].sampleRate).toBe(128);
    expectClose(
      samples,
      digits[index].map((digit) => digit / 10),
      { absolute: 1e-11 },
    );
    expect(await recording.readSamples(index, 131, 1001)).toEqual(samples.slice(131, 1132));
  }
  for (const [column, values] of Object.entries(scoresOf(await recording.read(0)))) {
    expectClose(values, expected[column], { relative: 1e-6 }, column);
  }
});
