import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { DIST } from "../support/browser.js";

it("score alone costs a browser at most 70 kB gzipped, kernels included", async () => {
  const { outputFiles } = await build({
    stdin: { contents: 'export { score } from "eeg-depth";', resolveDir: DIST },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
  });
  const { score } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
  );
  expect(score(new Float64Array(256), { sampleRate: 128 }).time).toHaveLength(2);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(70_000);
});
