// Runs each js and ts block of the README, the SDK guide and the measures, beside demo.edf.
//   `// => text`           a line that the block must print; they are checked in order
//   `// name.js`, first    the block is saved under that name, for later ones to import
//   ```js browser          the block runs in Chromium, on a page whose file input is given demo.edf
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transformSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { DIST, useChromium, useServer } from "../support/browser.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { ROOT, run, runTool, writeFiles } from "./install.js";

const textOf = (path) => readFileSync(join(ROOT, path), "utf8");

function examplesOf(page) {
  const text = textOf(page);
  const blocks = text.matchAll(/^```(js|javascript|ts|typescript)\b( browser)?\n(.*?)^```$/gms);
  return Array.from(blocks, ({ 1: language, 2: browser, 3: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    const name = /^\/\/ ([\w-]+)\.[jt]s\n/.exec(code)?.[1] ?? `${page.replace(/\W/g, "-")}-${line}`;
    const printed = Array.from(code.matchAll(/\/\/ => (.*)$/gm), ([, expected]) => expected);
    return { place: `${page}:${line}`, name, code, printed, typed: language[0] === "t", browser: Boolean(browser) };
  });
}

const examples = ["README.md", "docs/sdk.md", "docs/measures.md"]
  .filter((page) => existsSync(join(ROOT, page)))
  .flatMap(examplesOf);
const folder = scratchFolder();

function expectPrinted(lines, expected) {
  const found = [];
  for (const line of lines) if (line === expected[found.length]) found.push(line);
  expect(found, `It printed:\n${lines.join("\n")}\n`).toEqual(expected);
}

beforeAll(() => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/eeg-depth"));
  writeFiles(folder, { "package.json": { type: "module" } });
  for (const { name, code, typed } of examples) {
    writeFileSync(join(folder, `${name}.js`), transformSync(code, { loader: "ts" }).code);
    if (typed) writeFileSync(join(folder, `${name}.ts`), code);
  }
  expect(eegDepth(["simulate", "--out", "demo.edf"], { cwd: folder }).status).toBe(0);
});

describe("examples for Node", () => {
  it.each(examples.filter(({ browser }) => !browser))("$place", async ({ name, printed }) => {
    const { stdout } = await run(folder, process.execPath, `${name}.js`);
    expectPrinted(stdout.split("\n"), printed);
  });

  it("in TypeScript pass a strict check", async () => {
    const typeRoots = [join(ROOT, "node_modules/@types")];
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      types: ["node"],
      typeRoots,
      skipLibCheck: true,
    };
    writeFiles(folder, { "tsconfig.json": { compilerOptions, include: ["*.ts"] } });
    expect((await runTool(folder, "tsc", "--project", "tsconfig.json")).stdout).toBe("");
  });
});

describeWith(["chromium"], "examples for browsers", () => {
  const open = useChromium();
  const files = { "/index.html": '<input type="file">', "/assets/worker.js": readFileSync(`${DIST}browser/worker.js`) };
  const site = useServer(files);

  it.each(examples.filter(({ browser }) => browser))("$place", async ({ name, printed }) => {
    const entryPoints = [join(folder, `${name}.js`)];
    const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false, logLevel: "error" });
    files[`/${name}.js`] = outputFiles[0].text;
    files["/demo.edf"] = readFileSync(join(folder, "demo.edf"));

    const { page, problems } = await open(`${site.origin}/index.html`);
    const lines = [];
    page.on("console", (message) => lines.push(message.text()));
    await page.evaluate(`import("/${name}.js")`);
    await page.setInputFiles("input", join(folder, "demo.edf"));
    await expect
      .poll(() => lines.length + problems.length, { timeout: 120_000 })
      .toBeGreaterThanOrEqual(printed.length);
    expect(problems).toEqual([]);
    expectPrinted(lines, printed);
  });
});

it("the guide explains every error code", () => {
  const codes = Array.from(textOf("sdk/errors/error.ts").matchAll(/\| "([a-z-]+)"/g), ([, code]) => code);
  expect(codes).toContain("no-simd");
  expect(codes.filter((code) => !textOf("docs/sdk.md").includes(`\`${code}\``))).toEqual([]);
});
