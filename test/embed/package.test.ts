import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import * as sdk from "../../dist/index.js";
import { useChromium, useServer } from "../support/browser.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { fingerprints } from "./fingerprints.js";
import { gitUrl, install, packed, ROOT, run, runTool, writeFiles } from "./install.js";

const INSTALL_MS = 900_000;
const IMPORTS = 'import * as sdk from "eeg-depth"; import { fingerprints } from "./fingerprints.js";';
const NODE_APP = `${IMPORTS} fingerprints(sdk).then((result) => console.log(JSON.stringify(result)));`;

async function expectScoresOf(app, ...args) {
  const { stdout, stderr } = await run(app, process.execPath, ...args);
  expect({ scores: JSON.parse(stdout), stderr }).toEqual({ scores: await fingerprints(sdk), stderr: "" });
}

function itWorksIn(app) {
  it("has a working command", async () => {
    const command = (...args) => run(app, join(app, "node_modules/.bin/eeg-depth"), ...args);
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect((await command("--version")).stdout).toBe(`${version}\n`);
    await command("simulate", "--duration", "120", "--out", "demo.edf");
    await command("score", "demo.edf", "--out", "results", "--threads", "2");
    const table = readFileSync(join(app, "results/demo.csv"), "utf8");
    expect(table.trimEnd().split("\n")).toHaveLength(121);
    expect(table).toBe(eegDepth(["score", "demo.edf"], { cwd: app }).stdout);
  });

  it("has a working pool", async () => {
    writeFiles(app, { "app.js": NODE_APP });
    await expectScoresOf(app, "app.js");
  });
}

describeWith(["registry", "git"], "installed from a git URL", () => {
  const [sources, app] = [scratchFolder(), scratchFolder()];
  beforeAll(async () => install(app, await gitUrl(sources)), INSTALL_MS);
  itWorksIn(app);
});

describeWith(["registry"], "installed from npm pack", () => {
  const [sources, app, elsewhere] = [scratchFolder(), scratchFolder(), scratchFolder()];
  let tarball: string;
  beforeAll(async () => {
    tarball = await packed(sources);
    await install(app, tarball);
  }, INSTALL_MS);
  itWorksIn(app);

  it("passes publint", async () => {
    expect((await runTool(sources, "publint", "run", tarball, "--strict")).stdout).not.toMatch(/Errors:|Warnings:/);
  });

  it("passes are-the-types-wrong", async () => {
    expect((await runTool(sources, "attw", tarball, "--no-definitely-typed")).stdout).toMatch(/No problems found/);
  });

  it.each([
    ["as the module that import gives", [], true],
    ["where ES modules cannot be required", ["--no-experimental-require-module"], false],
  ])("can be required %s", async (_, flags, same) => {
    writeFiles(app, {
      "app.cjs": `
        const assert = require("node:assert");
        const sdk = require("eeg-depth");
        assert.throws(() => require("eeg-depth/analysis").predictionProbability([], [1]), sdk.EegDepthError);
        assert(require("eeg-depth/queue").workQueue);
        for (const file of ["kernels.wasm", "wasi.wasm", "worker.js"]) require.resolve("eeg-depth/" + file);
        import("eeg-depth").then(({ score }) => assert.equal(score === sdk.score, ${same}));
        import("./fingerprints.js").then(async ({ fingerprints }) => console.log(JSON.stringify(await fingerprints(sdk))));`,
    });
    await expectScoresOf(app, ...flags, "app.cjs");
  });

  const NODE_TYPES = { lib: ["es2022"], types: ["node"], typeRoots: [join(ROOT, "node_modules/@types")] };
  const BUNDLER = { module: "preserve", moduleResolution: "bundler", lib: ["es2022", "dom"], types: [] };
  it.each([
    ["nodenext", "typed.mts", { module: "nodenext", ...NODE_TYPES }],
    ["node16 in CommonJS", "typed.cts", { module: "node16", ...NODE_TYPES }],
    ["bundler", "typed.ts", BUNDLER],
    ["bundler for browsers", "typed.ts", { ...BUNDLER, customConditions: ["browser"] }],
  ])("has complete types under %s", async (_, file, options) => {
    writeFiles(app, {
      "tsconfig.json": {
        files: [file],
        compilerOptions: { strict: true, noEmit: true, skipLibCheck: false, ...options },
      },
      [file]: `
        import { createPool, createScoreStream, openRecording, score } from "eeg-depth";
        import { rocCurve } from "eeg-depth/analysis";
        export const bsr: Float64Array = score([1, 2], { sampleRate: 128 }).columns.bsr;
        export const others = [rocCurve, createScoreStream({ sampleRate: 128 }).readable, createPool().score("a.edf")];
        export const label: Promise<string> = openRecording("a.edf").then(({ channels }) => channels[0].label);
        // @ts-expect-error: were the types missing, this would pass.
        score([1, 2], { sampleRate: "128" });`,
    });
    expect((await runTool(app, "tsc", "--project", "tsconfig.json")).stdout).toBe("");
  });

  describe("bundled for Node", () => {
    beforeAll(() => writeFiles(app, { "app.js": NODE_APP }));
    const esbuild = (...args) =>
      runTool(app, "esbuild", "app.js", "--bundle", "--platform=node", "--log-level=warning", ...args);

    it.each(["mjs", "cjs"])("by esbuild as .%s, it has a working pool", async (extension) => {
      const format = extension === "mjs" ? "esm" : "cjs";
      expect((await esbuild(`--format=${format}`, `--outfile=server/app.${extension}`)).stderr).toBe("");
      await expectScoresOf(app, `server/app.${extension}`);
    });

    it("by Vite, it has a working pool", async () => {
      writeFiles(app, { "server.config.js": "export default { ssr: { noExternal: true } };" });
      await runTool(app, "vite", "build", "--config", "server.config.js", "--ssr", "app.js", "--outDir", "vite-server");
      await expectScoresOf(app, "vite-server/app.js");
    });

    it("and moved away from the package, its pool says what to do", async () => {
      await esbuild("--format=esm", `--outfile=${join(elsewhere, "app.mjs")}`);
      await expect(run(elsewhere, process.execPath, "app.mjs")).rejects.toThrow(/install it with the app.*threads: 0/);
    });
  });

  it("costs a Vite app at most 70 kB gzipped for score alone", async () => {
    writeFiles(app, {
      "small/index.html": '<script type="module">import { score } from "eeg-depth"; window.score = score;</script>',
    });
    await runTool(app, "vite", "build", "small");
    const page = readFileSync(join(app, "small/dist/index.html"), "utf8");
    const scripts = page.match(/assets\/[^"]+\.js/g).map((path) => readFileSync(join(app, "small/dist", path)));
    expect(Buffer.concat(scripts).includes("needs WebAssembly SIMD")).toBe(true);
    expect(scripts.reduce((bytes, script) => bytes + gzipSync(script).length, 0)).toBeLessThanOrEqual(70_000);
  });

  describeWith(["chromium"], "bundled for browsers", () => {
    const open = useChromium();
    const served = {};
    const site = useServer(served);
    const PAGE =
      '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./page.js"></script><output></output>';
    beforeAll(() => {
      const show = 'document.querySelector("output").textContent = JSON.stringify(result)';
      writeFiles(app, {
        "index.html": PAGE,
        "page.js": `${IMPORTS} fingerprints(sdk).then((result) => { ${show}; });`,
      });
    });

    async function expectScoresAt(url) {
      const { page, problems } = await open(url);
      const shown = await page
        .locator("output:not(:empty)")
        .textContent({ timeout: 120_000 })
        .catch(() => "null");
      expect({ scores: JSON.parse(shown), problems }).toEqual({ scores: await fingerprints(sdk), problems: [] });
    }

    function serve(folder) {
      for (const path of readdirSync(join(app, folder), { recursive: true }).filter((name) => name.includes("."))) {
        served[`/${folder}/${path}`] = readFileSync(join(app, folder, path));
      }
      return `${site.origin}/${folder}/index.html`;
    }

    it.each([
      ["one", []],
      ["split", ["--format=esm", "--splitting"]],
    ])("by esbuild (%s), it scores as Node does, on a pool too", async (folder, flags) => {
      const options = ["--bundle", "--minify", "--log-level=warning", `--outdir=${folder}`, ...flags];
      expect((await runTool(app, "esbuild", "page.js", ...options)).stderr).toBe("");
      cpSync(join(app, "index.html"), join(app, folder, "index.html"));
      await expectScoresAt(serve(folder));
    });

    it("by Vite, it scores as Node does, on a pool too", async () => {
      const { stderr } = await runTool(app, "vite", "build", "--base", "./", "--outDir", "vite-page");
      expect(stderr).not.toMatch(/externalized|resolve/);
      await expectScoresAt(serve("vite-page"));
    });

    it("by Vite's development server, it does the same", async () => {
      const { createServer } = await import("vite");
      const server = await createServer({
        root: app,
        logLevel: "error",
        optimizeDeps: { entries: ["index.html"] },
        server: { host: "127.0.0.1", port: 0 },
      });
      onTestFinished(() => server.close());
      await expectScoresAt((await server.listen()).resolvedUrls.local[0]);
    });
  });
});
