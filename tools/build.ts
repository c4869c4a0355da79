import { execSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { buildCommonJs } from "./build-commonjs.js";
import { buildBrowserSdk, buildReportAssets, buildViewer } from "./build-web.js";
import { compileKernels, compileWasiCommand } from "./compile-kernels.js";

/** One entry point for each source file in a folder. */
function entriesIn(folder: string, prefix: string): Record<string, string> {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return Object.fromEntries(names.map((name) => [prefix + basename(name, ".ts"), `${folder}/${name}`]));
}

function buildForNode(entryPoints: Record<string, string>): Promise<unknown> {
  return build({
    entryPoints,
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
  });
}

const binary = await compileKernels();
rmSync("dist", { recursive: true, force: true });
// The catalogue cannot be loaded before the kernels are compiled.
(await import("./write-names.js")).writeNames();
await buildReportAssets();

await buildForNode({
  index: "sdk/entries/node.ts",
  analysis: "sdk/entries/analysis.ts",
  queue: "sdk/entries/queue.ts",
  cli: "sdk/cli/main.ts",
  "start-any": "sdk/cli/start-any.ts",
  ...entriesIn("sdk/cli/commands", "command-"),
});
// Code that many entries share falls into many chunks, and Node takes over a millisecond to load each.
await buildForNode({ "start-score": "sdk/cli/start-score.ts" });
await buildForNode({ "worker-archive": "sdk/archive/worker.ts", "worker-node": "sdk/pool/workers/node.ts" });

await buildBrowserSdk();
await buildViewer();
writeFileSync("dist/kernels.wasm", binary);
writeFileSync("dist/wasi.wasm", await compileWasiCommand());
chmodSync("dist/cli.js", 0o755);
execSync("tsc --project tools/tsconfig.types.json", { stdio: "inherit" });
buildCommonJs(["index.js", "analysis.js", "queue.js"]);
