import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { int16, vhdr, vmrk } from "../formats/builders.js";
import { useChromium } from "../support/browser.js";
import { CLI, eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { downloadTable, ODD, oddEdf } from "./support.js";

/** Starts `eeg-depth view` for one test, and gives the address that it prints. */
async function view(...args: string[]) {
  const child = spawn(process.execPath, [CLI, "view", ...args], { stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, "data");
  return new URL(String(line).trim());
}

describe("eeg-depth view", () => {
  const folder = scratchFolder();
  const path = join(folder, "case.edf");
  writeFileSync(path, oddEdf());
  writeFileSync(join(folder, "other.edf"), oddEdf());

  test("serves the page and the named file on loopback, and nothing else", async () => {
    const address = await view(path);
    const file = new URLSearchParams(address.hash.slice(1)).get("file");
    const status = async (path: string, options = {}) => {
      const [response] = await once(get(address.origin, { path, ...options }), "response");
      return response.resume().statusCode;
    };
    expect(address.hostname).toBe("127.0.0.1");
    expect(await status("/")).toBe(200);
    expect(await status(file, { headers: { range: "bytes=0-255" } })).toBe(206);
    expect(await status(file, { headers: { range: "bytes=99999999-" } })).toBe(416);
    expect(await status(file, { method: "PUT" })).toBe(405);
    expect(await status(file, { headers: { host: "elsewhere.invalid" } })).toBe(403);
    for (const other of [
      "/case.edf",
      "/cli.js",
      ...["other.edf", "..%2Fother.edf", "%"].map((name) => file.replace("case.edf", name)),
    ]) {
      expect(await status(other), other).toBe(404);
    }
  });

  test("names a file that is missing and a port that is taken", async () => {
    const missing = eegDepth(["view", join(folder, "absent.edf")]);
    expect([missing.status, missing.stderr]).toEqual([1, expect.stringContaining("absent.edf")]);
    const taken = eegDepth(["view", "--port", (await view()).port]);
    expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining("is in use")]);
  });
});

describeWith(["chromium"], "the page that eeg-depth view serves", () => {
  const open = useChromium();
  const folder = scratchFolder();

  test("opens the file and the channel named, whatever they are called", async () => {
    const args = [join(folder, ODD.name), "--channels", "Fp2"];
    writeFileSync(args[0], oddEdf());
    const { page, problems } = await open((await view(...args)).href);
    expect(await downloadTable(page)).toBe(eegDepth(["score", ...args]).stdout);
    expect(await page.textContent("h1")).toBe(ODD.name);
    expect(problems).toEqual([]);
  });

  test("finds a recording's companion files", async () => {
    const digits = Array.from({ length: 128 * 40 }, (_, i) =>
      Math.round(300 * Math.sin(i / 2) + 200 * Math.sin(i * i)),
    );
    const files = { "a.vhdr": vhdr(["Fp1,,0.1,µV"]), "a.vmrk": vmrk(), "a.eeg": int16(digits) };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const { page } = await open((await view(join(folder, "a.vhdr"))).href);
    expect(await downloadTable(page)).toBe(eegDepth(["score", join(folder, "a.vhdr")]).stdout);
  });
});
