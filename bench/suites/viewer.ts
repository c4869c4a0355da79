// How long a reviewer waits in the viewer, on a day of four channels, in headless Chromium at 1366 by 768.
import { chromium, type Page } from "playwright-core";
import { onPath } from "../../test/support/programs.js";
import { simulated, verdict } from "../command.js";
import { duration, printFigure, QUICK } from "../harness.js";

const HOURS = QUICK ? 1 : 24;
const CHANNELS = 4;
const REPEATS = QUICK ? 4 : 40;
/** In seconds: an answer within this feels immediate. It is held to the 95th percentile. */
const TARGET = 0.1;
const UNSHADED = "Not all channels are shaded yet";

/** Runs in the page. For each key, the seconds until all that it asked for has been fetched and painted. */
const TIME_KEYS = `async (keys) => {
  const frame = () => new Promise(requestAnimationFrame);
  const times = [];
  for (const key of keys) {
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    do await frame();
    while (document.querySelector("[aria-busy]"));
    await new Promise((resolve) => setTimeout(resolve));
    times.push((performance.now() - start) / 1000);
  }
  return times;
}`;

const press = (page: Page, keys: string[]): Promise<number[]> =>
  page.evaluate(`(${TIME_KEYS})(${JSON.stringify(keys)})`);

/** What the first screen shows, so that a key which did nothing cannot pass for a quick one. */
const picture = (page: Page): Promise<string> =>
  page
    .locator(".eeg canvas, .spectral canvas")
    .evaluateAll((all) => all.map((one) => (one as HTMLCanvasElement).toDataURL()).join());

async function measure(page: Page, work: string, keys: string[]): Promise<void> {
  const before = await picture(page);
  await press(page, keys.slice(0, 1));
  if ((await picture(page)) === before) throw new Error(`${work}: the page did not change`);
  const sequence = Array.from({ length: REPEATS }, (_, place) => keys[(place + 1) % keys.length]);
  const times = (await press(page, sequence)).sort((a, b) => a - b);
  const [median, tail] = [0.5, 0.95].map((share) => times[Math.round(share * (times.length - 1))]);
  printFigure(
    work,
    `median ${duration(median)}; 95th percentile ${duration(tail)}; ${verdict(duration(TARGET), tail <= TARGET)}`,
  );
}

export async function run(): Promise<void> {
  const path = simulated(HOURS * 3600, CHANNELS);
  const browser = await chromium.launch({ executablePath: onPath("chromium") });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.setDefaultTimeout(600_000);
    await page.goto(new URL("../../dist/viewer.html", import.meta.url).href);
    const start = performance.now();
    const sinceStart = (): string => duration((performance.now() - start) / 1000);
    await page.setInputFiles("#files", path);
    await page.getByRole("slider").waitFor();
    printFigure(`${HOURS} h of ${CHANNELS} channels, until the charts show`, sinceStart());
    await measure(page, "turn a page, while the other channels are scored", ["PageDown"]);
    await page.getByText(UNSHADED).waitFor({ state: "hidden" });
    printFigure("until every channel is shaded", sinceStart());

    await page.getByLabel("Kind of event").selectOption({ label: "suppression" });
    await press(page, ["n"]);
    await measure(page, "go to the next event", ["n"]);
    await measure(page, "accept an event, and go to the next", ["a"]);
    await measure(page, "zoom in and out, on the whole", ["+", "-"]);
    await page.getByLabel("Page length").selectOption("60");
    await press(page, ["0"]);
    await measure(page, "turn a page of 60 s", ["PageUp", "PageDown"]);
    // To between 10 and 20 min, where fine spectra cost most.
    await press(page, new Array(Math.ceil(Math.log2(HOURS * 3))).fill("+"));
    await measure(page, "zoom in and out, with fine spectra", ["+", "-"]);
  } finally {
    await browser.close();
  }
}
