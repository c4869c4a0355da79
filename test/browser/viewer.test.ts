import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../../dist/index.js";
import { useChromium } from "../support/browser.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith, sharedData } from "../support/needs.js";
import { cursorOf, downloadTable, drop, ODD, oddEdf, paintOf, readingOf, rowAt, VIEWER } from "./support.js";

describeWith(["chromium", "shared"], "the viewer on a real surgery", () => {
  const open = useChromium();
  const path = sharedData("surgeries/case21.edf");

  async function dropped(options = {}) {
    const opened = await open(VIEWER, options);
    const requests: string[] = [];
    opened.page.on("request", (request) => requests.push(request.url()));
    await drop(opened.page, { "case21.edf": readFileSync(path) });
    await opened.page.getByRole("slider").waitFor();
    return { ...opened, requests };
  }

  test("draws it, and downloads the command's table, without a request to anyone", async () => {
    const { page, problems, requests } = await dropped();
    expect(await page.locator(".panel h3").allTextContents()).toEqual([
      "EEG",
      "Spectral array",
      "Depth",
      "Events",
      "Suppression",
      "Entropy",
      "Subband entropy",
    ]);
    const [, array] = await paintOf(page);
    expect(array.share).toBeGreaterThan(0.5);
    expect((await downloadTable(page)) === eegDepth(["score", path]).stdout).toBe(true);
    expect(requests.filter((url) => !/^(blob|data):/.test(url))).toEqual([]);
    expect(problems).toEqual([]);
  });

  test("reads out the table's row at the cursor, by pointer and by keyboard", async () => {
    const { page } = await dropped();
    const table = eegDepth(["score", path]).stdout;
    const box = await page.getByRole("slider").boundingBox();
    const moveTo = (share: number) => page.mouse.move(box.x + share * box.width, box.y + 50);
    await moveTo(0.6);
    const second = await cursorOf(page);
    expect(Math.abs(second - 0.6 * 9580)).toBeLessThan(15);
    expect(await readingOf(page, "SEF95, Hz")).toBe(rowAt(table, second).sef95);
    expect(await readingOf(page, "Monitor's BIS")).toBe(Math.round(rowAt(table, second).trend_BIS));

    await page.mouse.down();
    await moveTo(0.61);
    await page.mouse.up();
    await moveTo(0.5);
    const zoomed = await cursorOf(page);
    expect(Math.abs(zoomed - 0.605 * 9580)).toBeLessThan(15);
    await page.keyboard.press("ArrowRight");
    expect(await cursorOf(page)).toBe(zoomed + 1);
    await page.keyboard.press("n");
    await cursorOf(page);
    expect(await page.textContent(".here")).toMatch(/[a-z]/);
    await page.keyboard.press("Home");
    expect(await cursorOf(page)).toBe(0);
  });

  test("opens a surgery as it was published, in MATLAB v7.3, asking for its rate", async () => {
    const { page, problems } = await open(VIEWER);
    const original = sharedData("surgeries-original/case5.mat");
    await page.setInputFiles("#files", original);
    await page.getByLabel("Sample rate").fill("125");
    await page.selectOption("dialog [name=unit]", "uV");
    await page.click("button[value=score]");
    expect((await downloadTable(page)) === eegDepth(["score", original, "--rate", "125"]).stdout).toBe(true);
    expect(problems).toEqual([]);
  });

  test("scores the measures that are chosen", async () => {
    const { page } = await dropped();
    await page.click("text=Measures…");
    await page.locator("dialog").waitFor();
    await page.locator("[name=measures]").evaluateAll((boxes: HTMLInputElement[]) => {
      for (const box of boxes) box.checked = box.value === "bsr";
    });
    await page.check("[value=approx_entropy]");
    await page.check("[name=raw]");
    await page.click("button[value=score]");
    await page.getByRole("heading", { name: "approx_entropy" }).waitFor();
    expect(await page.textContent("#facts")).toContain("raw");
    const expected = eegDepth(["score", path, "--raw", "--measures", "bsr,approx_entropy"]).stdout;
    expect((await downloadTable(page)) === expected).toBe(true);
  });
});

describeWith(["chromium"], "the viewer", () => {
  const open = useChromium();
  const folder = scratchFolder();

  test("replays the simulated case by keyboard alone, hiding the future", async () => {
    const { page, problems } = await open(VIEWER);
    await page.focus("#simulated");
    await page.keyboard.press("Enter");
    await page.getByRole("slider").waitFor();
    const [, whole] = await paintOf(page);
    await page.keyboard.press("Home");
    await page.keyboard.press("Space");
    await expect.poll(() => cursorOf(page), { timeout: 30_000 }).toBeGreaterThan(2);
    await page.keyboard.press("Space");
    const paused = await cursorOf(page);
    expect((await paintOf(page))[1].share).toBeLessThan(whole.share / 4);
    expect(await cursorOf(page)).toBe(paused);
    await page.keyboard.press("Escape");
    expect((await paintOf(page))[1]).toEqual(whole);
    expect(problems).toEqual([]);
  });

  test("repaints its charts when the system turns dark", async () => {
    const { page } = await open(VIEWER, { colorScheme: "light" });
    await page.click("#simulated");
    await page.getByRole("slider").waitFor();
    const hasPinkOfTheme = () =>
      page
        .locator(".panel", { hasText: "Ratio, %" })
        .locator("canvas")
        .evaluate((canvas: HTMLCanvasElement) => {
          const pink = getComputedStyle(canvas).getPropertyValue("--pink");
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          return new Uint8Array(data).toHex().includes(`${pink.slice(1)}ff`) && pink;
        });
    await expect.poll(hasPinkOfTheme, { timeout: 30_000 }).toBe("#b8558c");
    await page.emulateMedia({ colorScheme: "dark" });
    await expect.poll(hasPinkOfTheme, { timeout: 30_000 }).toBe("#e891c2");
  });

  test("shows names, labels and markers as text, and scores the channel chosen", async () => {
    const { page, problems } = await open(VIEWER);
    await drop(page, { [ODD.name]: oddEdf() });
    await page.getByRole("slider").waitFor();
    await cursorOf(page);
    expect(await page.textContent("h1")).toBe(ODD.name);
    expect(await page.locator("#channel option").allTextContents()).toEqual([ODD.label, "EEG Fp2"]);
    expect(await page.locator(".panel h3").allTextContents()).toContain(ODD.trend);
    expect(await page.textContent(".here")).toContain(ODD.note);
    expect(await page.locator("img, u, i:not(.swatch)").count()).toBe(0);

    await page.selectOption("#channel", "1");
    writeFileSync(join(folder, ODD.name), oddEdf());
    expect(await downloadTable(page)).toBe(eegDepth(["score", join(folder, ODD.name), "--channels", "1"]).stdout);
    expect(problems).toEqual([]);
  });

  test("asks for a unit that the file lacks", async () => {
    const { page } = await open(VIEWER);
    await drop(page, { "blank.edf": oddEdf("") });
    await page.selectOption("dialog [name=unit]", "uV");
    await page.click("button[value=score]");
    writeFileSync(join(folder, "blank.edf"), oddEdf(""));
    const expected = eegDepth(["score", join(folder, "blank.edf"), "--unit", "uV", "--channels", "0"]).stdout;
    expect(await downloadTable(page)).toBe(expected);
  });

  test("asks for the rate of bare numbers, and then about the unit that it assumed", async () => {
    const { page } = await open(VIEWER);
    const path = join(folder, "bare.txt");
    writeFileSync(path, Array.from(simulate({ duration: 60 }).eeg[0], (value: number) => value / 1000).join("\n"));
    await page.setInputFiles("#files", path);
    await page.getByLabel("Sample rate").fill("128");
    await page.keyboard.press("Enter");
    await page.locator("dialog", { hasText: "µV is taken" }).getByLabel("Unit").selectOption("mV");
    await page.click("button[value=score]");
    await page.locator("#warnings", { hasText: "µV is taken" }).waitFor({ state: "hidden" });
    expect(await downloadTable(page)).toBe(eegDepth(["score", path, "--rate", "128", "--unit", "mV"]).stdout);
  });

  test("says what is wrong with a file, and then opens the next", async () => {
    const { page, problems } = await open(VIEWER);
    await drop(page, { "zeros.edf": new Uint8Array(4096) });
    expect(await page.getByRole("alert").textContent()).toContain("zeros.edf");
    await drop(page, { "good.edf": oddEdf() });
    await page.getByRole("slider").waitFor();
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(problems).toEqual([]);
  });
});
