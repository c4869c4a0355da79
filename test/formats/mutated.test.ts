import { gzipSync } from "node:zlib";
import { test } from "vitest";
import { noise } from "../support/signals.js";
import { inTextAndArrays, mat5, npz, TOLD } from "./array-builders.js";
import { edf, inEveryFormat } from "./builders.js";
import { expectSurvivesMutation } from "./mutation.js";

const digits = (seed) => Array.from(noise(3 * 128, seed), (value) => Math.round(1000 * value));
const formats = inEveryFormat(digits(1), digits(2));
const TIMEOUT = 600_000;

test.each(Object.keys(formats))("damaged %s", (name) => expectSurvivesMutation(formats[name]), TIMEOUT);

const others = await inTextAndArrays(digits(1), digits(2));

test.each(Object.keys(others))(
  "damaged %s",
  (name) => expectSurvivesMutation(others[name], { options: TOLD, runs: 100 }),
  TIMEOUT,
);

test("arrays damaged before they were compressed", { timeout: TIMEOUT }, async () => {
  const variable = (others["MATLAB v5 structure"]["a.mat"] as Buffer).subarray(128);
  await expectSurvivesMutation({ "a.mat": variable }, { wrap: (bytes) => mat5.file(mat5.deflated(bytes)) });
  await expectSurvivesMutation(others[".npy"], { options: TOLD, wrap: (data) => Buffer.from(npz({ data })) });
});

test("a .vital file damaged before it was compressed", { timeout: TIMEOUT }, async () => {
  await expectSurvivesMutation(formats["inflated vital"], { wrap: gzipSync });
});

test("a damaged .spa file alone", { timeout: TIMEOUT }, async () => {
  await expectSurvivesMutation({ "L1.spa": formats["BIS export"]["L1.spa"] });
});

test("a damaged part of a split case", { timeout: TIMEOUT }, async () => {
  const part = (time, perRecord) => edf([{ label: "EEG", digits: digits(1), perRecord }], { time });
  await expectSurvivesMutation(
    { "a.edf": part("08.00.00", 128), "b.edf": part("08.00.05", 96) },
    { options: { join: true } },
  );
});
