// Headless Chromium against Node, each on its own build of the package.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { onPath } from "../../test/support/programs.js";
import { checkEqual, printFigure, printRatio, QUICK, sdk } from "../harness.js";
import { type Timed, timeAll } from "../portable-work.js";

const TARGET = 0.8;
const [MINUTES, RUNS] = QUICK ? [10, 1] : [240, 5];

async function timeInChromium(): Promise<Timed[]> {
  const contents = `
    import * as sdk from "../dist/browser/index.js";
    import { timeAll } from "./portable-work.ts";
    globalThis.timeAll = () => timeAll(sdk, ${MINUTES}, ${RUNS});`;
  const resolveDir = fileURLToPath(new URL("..", import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    write: false,
    logLevel: "error",
  });
  const browser = await chromium.launch({ executablePath: onPath("chromium") });
  try {
    printFigure("Chromium", browser.version());
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    return await page.evaluate<Timed[]>("timeAll()");
  } finally {
    await browser.close();
  }
}

export async function run(): Promise<void> {
  const inChromium = await timeInChromium();
  const inNode = await timeAll(sdk, MINUTES, RUNS);
  for (const [i, { work, seconds, sums }] of inChromium.entries()) {
    checkEqual(work, sums, inNode[i].sums, 0);
    printRatio(work, seconds, "Node", inNode[i].seconds, TARGET);
  }
}
