import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { useChromium } from "../support/browser.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { cursorOf, ODD, oddEdf, paintOf, readingOf, rowAt } from "./support.js";

describeWith(["chromium"], "an archive's reports", () => {
  const open = useChromium();
  const folder = scratchFolder();
  const [archive, out] = [join(folder, "archive"), join(folder, "out")];
  const addressOf = (name: string) => pathToFileURL(join(out, name)).href;

  beforeAll(() => {
    mkdirSync(join(archive, "ward 1"), { recursive: true });
    writeFileSync(join(archive, "ward 1", ODD.name), oddEdf());
    writeFileSync(join(archive, "<b>zeros.edf"), new Uint8Array(4096));
    eegDepth(["simulate", "--out", join(archive, "short.edf"), "--duration", "1200"]);
    eegDepth(["simulate", "--out", join(archive, "long.edf"), "--duration", "21600"]);
    expect(eegDepth(["score", archive, "--out", out, "--report"]).status).toBe(1);
  });

  test("a report draws the table's values, and loads nothing", async () => {
    const { page, problems } = await open(addressOf("short.report.html"));
    const row = rowAt(readFileSync(join(out, "short.csv"), "utf8"), await cursorOf(page));
    expect(row.time_s).toBe(600);
    expect(await readingOf(page, "SEF95, Hz")).toBe(row.sef95);
    expect(await readingOf(page, "State entropy")).toBe(Math.round(row.state_entropy));
    expect((await paintOf(page))[1].share).toBeGreaterThan(0.5);
    expect(await page.evaluate(() => performance.getEntriesByType("resource").length)).toBe(0);
    expect(problems).toEqual([]);
  });

  test("a long recording's report stays small, and says that it holds means", async () => {
    expect(statSync(join(out, "long.report.html")).size).toBeLessThan(1.5e6);
    const { page } = await open(addressOf("long.report.html"));
    expect(await page.textContent(".help")).toMatch(/mean of \d+ s/);
  });

  test("the index sorts, filters, names the failure, and leads to a channel, with all names as text", async () => {
    const { page, problems } = await open(addressOf("index.html"));
    const names = () => page.locator("tbody tr:visible th").allTextContents();
    const odd = `ward 1/${ODD.name.slice(0, -".edf".length)}`;
    expect(await page.textContent(".warnings")).toContain("<b>zeros.edf");
    await page.getByRole("button", { name: "Length" }).click();
    expect(await names()).toEqual(["long", "short", odd, odd]);
    await page.getByRole("searchbox").fill("WARD");
    expect(await names()).toEqual([odd, odd]);
    expect(await page.locator("img, b, i").count()).toBe(0);

    await page.locator("tr", { hasText: "EEG Fp2" }).getByRole("link").click();
    await page.getByRole("slider").waitFor();
    expect(await page.textContent("h1")).toBe(odd);
    expect(await page.locator("section[data-channel]:visible").getAttribute("data-channel")).toBe("EEG Fp2");
    await page.getByRole("combobox", { name: "Channel" }).selectOption({ label: ODD.label });
    await cursorOf(page);
    expect(await page.textContent(".here")).toContain(ODD.note);
    expect(await page.locator("img, u, i:not(.swatch)").count()).toBe(0);
    expect(await page.content()).not.toMatch(/Mustermann|P-0815/);
    expect(problems).toEqual([]);
  });
});
