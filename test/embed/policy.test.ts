// Hosts that restrict what the package may do: content security policies, and engines without SIMD.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import * as sdk from "../../dist/index.js";
import { DIST, useChromium, useServer } from "../support/browser.js";
import { describeWith } from "../support/needs.js";
import { fingerprints } from "./fingerprints.js";

/** The page's own script does the work: what the test driver evaluates is exempt from the policy. */
const pageWith = (setUp, poolOptions) => ({
  "/index.html": '<!doctype html><script type="module" src="/page.js"></script><output></output>',
  "/fingerprints.js": readFileSync(new URL("fingerprints.js", import.meta.url)),
  "/page.js": `
    import * as sdk from "/dist/browser/index.js";
    import { fingerprints } from "/fingerprints.js";
    ${setUp}
    const failure = ({ code, message }) => ({ code, message });
    const result = await fingerprints(sdk, { poolOptions: ${JSON.stringify(poolOptions)} }).catch(failure);
    document.querySelector("output").textContent = JSON.stringify(result);`,
});

const underPolicy = (policy, poolOptions = {}, setUp = "") =>
  useServer(pageWith(setUp, poolOptions), { "content-security-policy": `default-src 'none'; ${policy}` });

async function resultOf(open, site) {
  const { page, problems } = await open(`${site.origin}/index.html`);
  return { result: JSON.parse(await page.locator("output:not(:empty)").textContent({ timeout: 120_000 })), problems };
}

describeWith(["chromium"], "under a content security policy", () => {
  const open = useChromium();
  const SCRIPTS = "script-src 'self' 'wasm-unsafe-eval'";
  const OWN_WORKER = { workerFile: "/dist/browser/worker.js" };
  const INIT = 'sdk.init(await WebAssembly.compileStreaming(fetch("/dist/kernels.wasm")));';

  it.each([
    ["blob: workers", underPolicy(`${SCRIPTS}; worker-src blob:`)],
    ["its own worker file", underPolicy(SCRIPTS, OWN_WORKER)],
    ["its own worker file and kernels", underPolicy(`${SCRIPTS}; connect-src 'self'`, OWN_WORKER, INIT)],
    ["no workers", underPolicy(`${SCRIPTS}; worker-src 'none'; require-trusted-types-for 'script'`, { threads: 0 })],
  ])("a page with %s scores as Node does, and violates nothing", async (_, site) => {
    expect(await resultOf(open, site)).toEqual({ result: await fingerprints(sdk), problems: [] });
  });

  it.each([
    ["WebAssembly", underPolicy("script-src 'self'"), "unsupported", /wasm-unsafe-eval/],
    ["blob: workers", underPolicy(SCRIPTS), "missing-dependency", /workerFile/],
  ])("a page that forbids %s is told what to allow", async (_, site, code, message) => {
    expect((await resultOf(open, site)).result).toEqual({ code, message: expect.stringMatching(message) });
  });
});

function inNode(flags, program) {
  const source = `import * as sdk from "${pathToFileURL(`${DIST}index.js`)}"; ${program}`;
  return spawnSync(process.execPath, [...flags, "--input-type=module", "-e", source], { encoding: "utf8" });
}

describe("init", () => {
  it("serves a host that refuses to compile bytes", () => {
    const { stdout } = inNode(
      [],
      `const module = new WebAssembly.Module((await import("node:fs")).readFileSync(${JSON.stringify(`${DIST}kernels.wasm`)}));
       WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new WebAssembly.CompileError(); } });
       const entropy = () => sdk.permutationEntropy([4, 7, 9, 10, 6, 11, 3], { normalize: false }).toFixed(3);
       try { entropy(); } catch ({ code }) { console.log(code); }
       sdk.init(module);
       console.log(entropy());`,
    );
    // Bandt and Pompe's worked example.
    expect(stdout).toBe("unsupported\n1.522\n");
  });

  it("refuses bytes, and the kernels of another version", () => {
    const bytes = readFileSync(`${DIST}kernels.wasm`);
    expect(() => sdk.init(bytes)).toThrow(/WebAssembly.Module/);
    bytes[bytes.length - 1] ^= 1;
    const other = new WebAssembly.Module(bytes);
    expect(() => sdk.init(other)).toThrow(/this very version/);
  });
});

describe("an engine without SIMD", () => {
  // V8 has no SIMD on an x86 processor without SSE4.1, and no WebAssembly at all without its compilers.
  it.each([...(process.arch === "x64" ? ["--no-enable-sse4-1"] : []), "--jitless"])("says so under %s", (flag) => {
    const { stdout } = inNode(
      [flag],
      `const report = ({ code, message }) => console.log(code, /needs WebAssembly SIMD/.test(message));
       try { sdk.score([], { sampleRate: 128 }); } catch (error) { report(error); }
       await sdk.createPool().score({ samples: [], sampleRate: 128 }).catch(report);`,
    );
    expect(stdout).toBe("no-simd true\nno-simd true\n");
  });
});
