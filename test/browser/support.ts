import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { simulate } from "../../dist/index.js";
import { edf, edfClock } from "../formats/builders.js";

/** Text that would run, or break the page, if it were ever taken for markup. The label fits EDF's 16 characters. */
export const ODD = {
  name: `<img src=x onerror=alert(1)> "#%&'.edf`,
  label: 'EEG<i>"&amp;</i>',
  trend: "<u>__proto__",
  note: "</script><!--<img src=x onerror=alert(2)>",
};

/** Two minutes of two channels, with `ODD` as a label, a trend and a marker at 60 s. */
export function oddEdf(unit = "uV") {
  const seconds = Array.from({ length: 120 }, (_, second) => second);
  const channels = simulate({ duration: 120, channels: 2 }).eeg;
  const signals = [ODD.label, "EEG Fp2"].map((label, place) => {
    return {
      label,
      unit,
      perRecord: 128,
      digits: Array.from(channels[place], (value: number) => Math.round(10 * value)),
    };
  });
  const trend = { label: ODD.trend, unit: "%", perRecord: 1, digits: seconds };
  return edf([...signals, trend, edfClock(seconds, { 60: `+60\x14${ODD.note}\x14\0` })], { reserved: "EDF+C" });
}

/** Drops files on the page, as from a file manager. */
export async function drop(page: Page, files: Record<string, Uint8Array | string>) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of encoded) transfer.items.add(new File([Uint8Array.fromBase64(base64)], name));
    return transfer;
  }, encoded);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export async function downloadTable(page: Page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("text=Download table")]);
  return readFileSync(await download.path(), "utf8");
}

/** The number shown beside a chart under this name. */
export const readingOf = async (page: Page, name: string) =>
  Number(
    await page
      .locator(".reading", { has: page.getByText(name, { exact: true }) })
      .locator("b")
      .textContent(),
  );

export const cursorOf = async (page: Page) => {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return Number(await page.getByRole("slider").getAttribute("aria-valuenow"));
};

/** For each canvas, how many different colours it holds, and the share of it that is painted. */
export function paintOf(page: Page, selector = "canvas") {
  return page.locator(selector).evaluateAll(async (canvases: HTMLCanvasElement[]) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    return canvases.map((canvas) => {
      const pixels = new Uint32Array(
        canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer,
      );
      return { colours: new Set(pixels).size, share: pixels.filter(Boolean).length / pixels.length };
    });
  });
}

/** One row of a CSV table of scores whose cells hold no commas. */
export function rowAt(table: string, second: number): Record<string, number> {
  const lines = table.split("\n").map((line) => line.split(","));
  return Object.fromEntries(lines[0].map((name, place) => [name, Number.parseFloat(lines[second][place])]));
}
