// Everything that runs in a browser: the SDK, the viewer, and the scripts inside reports.
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { viewerPage } from "../sdk/viewer/markup.js";
import { bundleWeb, FOR_BROWSERS, licencesOf, writeConstant } from "./bundle-web.js";

/** Comes before the Node build, which carries these as text. */
export async function buildReportAssets(): Promise<void> {
  writeConstant("report-assets", "REPORT_ASSETS", await bundleWeb("sdk/report/page/report.ts"));
  writeConstant("index-assets", "INDEX_ASSETS", await bundleWeb("sdk/report/page/index.ts"));
}

export async function buildBrowserSdk(): Promise<void> {
  // Four megabytes that few need. The pool reads such files on the calling thread, which can load it on demand.
  const { script } = await bundleWeb("sdk/pool/web/worker.ts", ["h5wasm"]);
  writeConstant("pool-worker", "POOL_WORKER", script);
  const { metafile } = await build({
    ...FOR_BROWSERS,
    // An app's bundler drops an unused chunk whole, but within a chunk keeps whatever a top-level call reaches. The two
    // further entries put what `score` needs in chunks of its own, and leave index.js with nothing but exports.
    entryPoints: { index: "sdk/entries/browser.ts", score: "sdk/scoring/scorer.ts" },
    stdin: { contents: 'export * from "./sdk/entries/browser.ts";', resolveDir: "." },
    outdir: "dist/browser",
    splitting: true,
    format: "esm",
    metafile: true,
  });
  for (const entry of ["score", "stdin"]) rmSync(`dist/browser/${entry}.js`);
  writeFileSync("dist/browser/LICENSES.txt", licencesOf(metafile));
  writeFileSync("dist/browser/worker.js", script);
}

export async function buildViewer(): Promise<void> {
  writeConstant("viewer-worker", "VIEWER_WORKER", (await bundleWeb("sdk/viewer/worker.ts")).script);
  writeFileSync("dist/viewer.html", viewerPage(await bundleWeb("sdk/viewer/page/main.ts")));
}
