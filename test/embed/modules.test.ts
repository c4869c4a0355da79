// The core and the extra module, and the whole one that `init` takes.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { CORE_BYTES, EXTRA_BYTES } from "../../bindings/generated/kernels.js";
import { DIST } from "../support/browser.js";

/** Prints how many modules each step has compiled, and a digest of its results. */
const stepsAfter = (setUp) => `
  import { createHash } from "node:crypto";
  import { readFileSync } from "node:fs";
  import * as sdk from "${pathToFileURL(`${DIST}index.js`)}";
  ${setUp}
  let compiled = 0;
  WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (type, args) => (compiled++, new type(...args)) });
  const step = (result) => [compiled, createHash("sha256").update(JSON.stringify(result)).digest("hex")];
  const [x] = sdk.simulate({ duration: 90, sampleRate: 128 }).eeg;
  const scores = () => sdk.score(x, { sampleRate: 128, measures: ["all"] });
  const blocks = () => [sdk.scoresToCsv(scores()), sdk.welch(x, { sampleRate: 128, segmentLength: 100 }), sdk.rfft(x)];
  console.log(JSON.stringify([step(scores()), step(blocks()), step(scores())]));`;

const run = (setUp) => JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", stepsAfter(setUp)]));

it("compiles the extra module on first use without harm to the core's tables, and none after init", () => {
  const [[, scores], [, blocks], again] = run("");
  const whole = run(`sdk.init(new WebAssembly.Module(readFileSync(${JSON.stringify(`${DIST}kernels.wasm`)})));`);
  expect(again).toEqual([2, scores]);
  expect(whole).toEqual([scores, blocks, scores].map((digest) => [0, digest]));
});

it("leaves the extra module out of an app that only scores", async () => {
  const holds = async (name) => {
    const stdin = { contents: `export { ${name} } from "./browser/index.js";`, resolveDir: DIST };
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      logLevel: "error",
    });
    return [CORE_BYTES, EXTRA_BYTES].map(({ order }) => outputFiles[0].text.includes(order.join()));
  };
  expect(await holds("score")).toEqual([true, false]);
  expect(await holds("welch")).toEqual([true, true]);
});
