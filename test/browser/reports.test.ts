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

  test("a report of a part spans that part, in the recording's own time", async () => {
    const part = join(folder, "part");
    eegDepth(["score", join(archive, "short.edf"), "--out", part, "--report", "--start", "700", "--end", "1000"]);
    const { page, problems } = await open(pathToFileURL(join(part, "short.report.html")).href);
    expect(await cursorOf(page)).toBe(850);
    expect(await readingOf(page, "SEF95, Hz")).toBe(rowAt(readFileSync(join(out, "short.csv"), "utf8"), 850).sef95);
    expect((await paintOf(page))[1].share).toBeGreaterThan(0.5);
    expect(await page.textContent("header p")).toContain("0:11:40 to 0:16:40");
    expect(problems).toEqual([]);
  });

  test("a long recording's report stays small, and says that it holds means", async () => {
    expect(statSync(join(out, "long.report.html")).size).toBeLessThan(1.5e6);
    const { page } = await open(addressOf("long.report.html"));
    expect(await page.textContent(".stack > .note")).toMatch(/mean of \d+ s/);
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

describeWith(["chromium"], "the reports of analyses", () => {
  const open = useChromium();
  const folder = scratchFolder();
  const table = join(folder, "table.csv");
  const odd = "<img src=x onerror=alert(1)></script>";

  beforeAll(() => {
    const rows = [odd, "b"].flatMap((recording, patient) => {
      let site = 0;
      return Array.from({ length: 400 }, (_, row) => {
        const gas = 2 - 2 * Math.cos(row / 30);
        site += (gas - site) * 0.05;
        const index = 90 - (60 * site ** 3) / (1.5 ** 3 + site ** 3) + 3 * Math.sin(row * row + patient);
        return [recording, 5 * row, gas, index, site > 1.5 ? odd : "awake"].join();
      });
    });
    writeFileSync(table, ["recording,time_s,gas,<u>index,state", ...rows].join("\n"));
    writeFileSync(join(folder, ODD.name), oddEdf());
  });

  test.each([
    [
      "evaluate",
      [table, "--index", "<u>index", "--state", "state", "--positive", "awake"],
      [/^ROC curves/, /quartiles of each class/],
      odd,
    ],
    ["fit", [table, "--effect", "<u>index", "--concentration", "gas"], [/hysteresis loop/, /loop collapsed/], odd],
    ["shape", [join(folder, ODD.name), "--raw"], [/^Triangularity/, /does to the spectrum/], ODD.label],
  ])("%s draws its plots, with users' words as text", async (command, args, titles, words) => {
    const report = join(folder, `${command}.html`);
    const { status, stderr } = eegDepth([command, ...args, "--report", report]);
    expect(status, stderr).toBe(0);
    const { page, problems } = await open(pathToFileURL(report).href);
    expect(await page.locator("figure h3").allTextContents()).toEqual(
      expect.arrayContaining(titles.map((title) => expect.stringMatching(title))),
    );
    const marked = await page.locator(".plot").evaluateAll(async (plots) => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      // The marks lie in the inner picture.
      return plots.map((plot) => plot.querySelector<SVGSVGElement>("svg svg").getBBox().width > 0);
    });
    expect(marked).not.toContain(false);
    expect(await page.innerText("main")).toContain(words);
    expect(await page.locator("img, u, i:not(.swatch)").count()).toBe(0);
    expect(problems).toEqual([]);
  });
});
