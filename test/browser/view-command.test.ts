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
import { downloadTable, drop, goTo, ODD, oddEdf, save } from "./support.js";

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

  test("names a file that is missing, a wrong setting, and a port that is taken", async () => {
    const missing = eegDepth(["view", join(folder, "absent.edf")]);
    expect([missing.status, missing.stderr]).toEqual([1, expect.stringContaining("absent.edf")]);
    const table = eegDepth(["view", path, "--events", join(folder, "absent.csv")]);
    expect([table.status, table.stderr]).toEqual([1, expect.stringContaining("absent.csv")]);
    const setting = eegDepth(["view", path, "--set", "bsr.treshold=10"]);
    expect([setting.status, setting.stderr]).toEqual([2, expect.stringContaining("bsr.threshold")]);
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

  test("shows the tables, and scores with the model and settings, that it was given or that are added", async () => {
    const file = (name: string, content: string | Uint8Array) => {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    };
    const path = file("case.edf", oddEdf());
    const model = join(folder, "model.json");
    eegDepth(["fit-states", path, "--mark", "awake=0-30", "--mark", "deep=40-70", "--name", "mine", "--out", model]);
    const marks = "recording,channel,start_s,end_s,label,origin\ncase,,70,80,arousal,added\n";
    const tables = [
      ...["--events", file("the #1 & 100%.csv", `time,event\n08:00:40,${ODD.note}\n`), "--marks", file("m.csv", marks)],
      ...["--doses", file("doses.csv", "time_s,bolus_mg\n20,100\n"), "--pk", "marsh", "--weight", "70"],
    ];
    const flags = ["--channels", "0", "--model", model, "--set", "bsr.threshold=10"];
    const address = await view(path, ...tables, ...flags, "--settings", file("settings.json", '{ "raw": true }'));
    const { page, problems } = await open(address.href);
    await page.locator("#save-marks:enabled").waitFor();
    expect(await downloadTable(page)).toBe(eegDepth(["score", path, ...flags, "--raw"]).stdout);
    expect(String((await save(page, "Save marks")).bytes)).toBe(marks);
    await goTo(page, 40);
    expect(await page.textContent(".here")).toContain(ODD.note);
    expect(await page.locator(".panel h3").allTextContents()).toEqual(
      expect.arrayContaining(["mine", "Plasma, marsh"]),
    );

    await drop(page, { "doses.csv": "time_s,bolus_mg\n39,50\n" });
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.getByLabel("Model of concentrations").selectOption("marsh");
    await page.getByRole("button", { name: "Show" }).click();
    await page.locator("dialog", { hasText: "patient's weight" }).waitFor();
    await page.getByLabel("Weight").fill("50");
    await page.getByRole("button", { name: "Show" }).click();
    // Marsh's central volume is 0.228 L/kg.
    await page
      .locator(".panel", { hasText: "Plasma" })
      .getByText(/^4\.3\d$/)
      .waitFor();

    await page.setInputFiles("#additions", file("bad.json", '{ "step": 0 }'));
    expect(await page.getByRole("alert").textContent()).toContain("bad.json");
    await page.click("text=Measures…");
    await page.getByRole("checkbox", { name: "mine" }).uncheck();
    await page.getByLabel("Settings, one a line").fill("power.alfa=8-12");
    await page.click("button[value=score]");
    await page.locator("dialog [role=alert]", { hasText: "power.alpha" }).waitFor();
    await page.getByLabel("Settings, one a line").fill("power.alpha=8-12");
    await page.click("button[value=score]");
    await page.locator("#facts", { hasText: "power.alpha" }).waitFor();
    const expected = eegDepth(["score", path, "--channels", "0", "--raw", "--set", "power.alpha=8-12"]).stdout;
    expect(await downloadTable(page)).toBe(expected);
    expect(await page.locator("img").count()).toBe(0);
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
