import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { beforeAll, expect, test } from "vitest";
import { useChromium } from "../support/browser.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { coloursAt, goTo, LAPTOP, openRecording, save, settled, simulatedCase, VIEWER } from "./support.js";

const PHONE = { width: 390, height: 844 };

const boxesOf = (page: Page, selector: string) =>
  page.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));

const pageWidth = (page: Page) => page.evaluate(() => document.documentElement.scrollWidth);

describeWith(["chromium"], "the pages' layout", () => {
  const open = useChromium();
  const folder = scratchFolder();
  let given: ReturnType<typeof simulatedCase>;
  const resultAt = (name: string) => pathToFileURL(join(given.results, name)).href;
  beforeAll(() => {
    given = simulatedCase(folder, "a_long_name_without_any_place_to_break_it_on_a_phone_2021_03_02");
  });

  test.each(["viewer", "report"])("the %s fits a laptop, a phone and paper", async (kind) => {
    const report = given.path.replace(/^.*\/(.*)edf$/, "$1report.html");
    const { page, problems } = await open(kind === "viewer" ? VIEWER : resultAt(report), LAPTOP);
    if (kind === "viewer") await openRecording(page, given.path);
    await settled(page);
    const together = await boxesOf(page, ".eeg, .spectral, .depth, .lanes");
    expect(together.map(({ bottom, height }) => bottom <= 768 && height >= 80)).toEqual([true, true, true, true]);

    // Half way up is within the band on one chart alone, and between grid lines.
    const painted = async (title: string) =>
      (await coloursAt(page, `.panel:has(h3:text-is("${title}"))`, [[0.005, 0.46]]))[0][3] > 0;
    expect([await painted("Depth"), await painted("Entropy")]).toEqual([true, false]);
    expect(await page.locator(".depth .reading span").allTextContents()).toEqual(["Depth"]);
    // A chart below the window follows a zoom too.
    const lowest = () =>
      page
        .locator("canvas")
        .last()
        .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const whole = await lowest();
    await page.keyboard.press("+");
    await expect.poll(async () => (await lowest()) === whole, { timeout: 30_000 }).toBe(false);
    await goTo(page, 3);
    expect(await page.textContent(".spectral .why")).toBe("No value: its window of 20 s is not yet full");

    const { name, bytes } = await save(page, "Save “Depth” as an image");
    const [plot] = await boxesOf(page, ".depth canvas");
    expect([name.endsWith(" Depth.png"), bytes.toString("latin1", 1, 4), bytes.readUInt32BE(16)]).toEqual([
      true,
      "PNG",
      plot.width,
    ]);
    const all = await save(page, "Save image");
    expect(all.bytes.readUInt32BE(20)).toBeGreaterThan(4 * bytes.readUInt32BE(20));

    await page.setViewportSize(PHONE);
    await settled(page);
    expect(Math.min(...(await boxesOf(page, ".u-over")).map(({ width }) => width))).toBeGreaterThan(320);
    expect(await pageWidth(page)).toBe(PHONE.width);
    await page.getByLabel("Colour scale").click({ trial: true });

    await page.emulateMedia({ media: "print" });
    expect(
      await page.locator(":is(button, select, input, .key-help, .cursor, .reading b, .here):visible").count(),
    ).toBe(0);
    expect(await page.locator("canvas:visible").count()).toBeGreaterThanOrEqual(7);
    expect(await page.innerText("main")).toContain("State entropy");
    expect(problems).toEqual([]);
  });

  test("the index shows every score on a phone, and no control on paper", async () => {
    const { page } = await open(resultAt("index.html"), { viewport: PHONE });
    const cells = await boxesOf(page, "tbody tr:first-child td:visible");
    expect(cells.length).toBeGreaterThanOrEqual(10);
    expect(cells.filter(({ right }) => right > PHONE.width)).toEqual([]);
    expect(await pageWidth(page)).toBe(PHONE.width);
    await page.emulateMedia({ media: "print" });
    // The width of A4 within margins of 1 cm.
    await page.setViewportSize({ width: 718, height: 1000 });
    expect(await page.locator(":is(input, .hint):visible").count()).toBe(0);
    expect(await pageWidth(page)).toBe(718);
  });
});
