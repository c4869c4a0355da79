import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { simulate } from "../../dist/index.js";
import { edf, edfClock } from "../formats/builders.js";
import { DIST } from "../support/browser.js";
import { eegDepth } from "../support/command.js";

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

export const downloadTable = async (page: Page) => String((await save(page, "Download table")).bytes);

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

export const VIEWER = pathToFileURL(`${DIST}viewer.html`).href;
export const LAPTOP = { viewport: { width: 1366, height: 768 } };

/** Waits until all that was asked for has been fetched and drawn. */
export const settled = (page: Page) =>
  page.evaluate(async () => {
    do await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    while (document.querySelector("[aria-busy]"));
  });

export async function openRecording(page: Page, path: string) {
  await page.setInputFiles("#files", path);
  await page.getByRole("heading", { name: basename(path) }).waitFor();
  await page.getByRole("slider").waitFor();
  await settled(page);
}

export async function goTo(page: Page, time: string | number) {
  await page.keyboard.press("g");
  await page.keyboard.type(`${time}\n`);
  await settled(page);
}

/** Clicks a button that saves a file. */
export async function save(page: Page, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The RGBA of a panel's plot at each [share across, share down]. */
export function coloursAt(page: Page, panel: string, places: number[][]) {
  return page.locator(panel).evaluate((root, places) => {
    const canvas = root.querySelector("canvas");
    const [whole, plot] = [canvas, root.querySelector(".u-over")].map((part) => part.getBoundingClientRect());
    return places.map(([across, down]) => {
      const x = plot.left - whole.left + across * plot.width;
      return [...canvas.getContext("2d").getImageData(x, plot.top - whole.top + down * plot.height, 1, 1).data];
    });
  }, places);
}

/** A quarter of an hour of two channels that begins at 23:55:00, and its results folder. */
export function simulatedCase(folder: string, name = "case") {
  const path = join(folder, `${name}.edf`);
  const results = join(folder, "results");
  eegDepth(["simulate", "--out", path, "--duration", "900", "--channels", "2"]);
  const bytes = readFileSync(path);
  bytes.write("23.55.00", 176, "latin1");
  writeFileSync(path, bytes);
  eegDepth(["score", path, "--out", results, "--report"]);
  const rows = readFileSync(join(results, `${name}.events.tsv`), "utf8")
    .split("\n")
    .map((line) => line.split("\t"));
  const eventsOf = (kind: string, channel = "SyntheticEEG1") =>
    rows
      .filter((row) => row[1] === channel && row[4] === kind)
      .map((row) => ({ onset: +row[2], end: +row[2] + +row[3] }));
  return { path, results, eventsOf };
}
