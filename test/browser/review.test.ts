import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { useChromium } from "../support/browser.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { coloursAt, cursorOf, goTo, LAPTOP, openRecording, save, settled, simulatedCase, VIEWER } from "./support.js";

describeWith(["chromium"], "reviewing a case", () => {
  const open = useChromium();
  const folder = scratchFolder();
  let given: ReturnType<typeof simulatedCase>;
  beforeAll(() => {
    given = simulatedCase(folder);
  });

  async function opened() {
    const { page, problems } = await open(VIEWER, LAPTOP);
    await openRecording(page, given.path);
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
      await settled(page);
    };
    const choose = async (list: string, label: string) => {
      await page.getByLabel(list, { exact: true }).selectOption({ label });
      await settled(page);
    };
    return { page, problems, press, choose };
  }

  test("a click pins the cursor, keys turn the page, and a typed time is gone to", async () => {
    const { page, problems, press, choose } = await opened();
    const box = await page.getByRole("slider").boundingBox();
    const moveTo = (share: number) => page.mouse.move(box.x + share * box.width, box.y + 50);
    await page.mouse.click(box.x + box.width / 3, box.y + 50);
    await moveTo(0.9);
    expect(await cursorOf(page)).toBe(300);
    await press("PageDown", "PageDown", "ArrowLeft");
    expect(await cursorOf(page)).toBe(319);
    // The keys still work with the focus on a list.
    await page.getByLabel("Page length").focus();
    await choose("Page length", "60 s");
    await press("Shift+ArrowLeft");
    expect(await cursorOf(page)).toBe(259);
    await press("Escape");
    await moveTo(0.5);
    expect(await cursorOf(page)).toBe(450);

    await goTo(page, "12:30");
    expect(await cursorOf(page)).toBe(750);
    await choose("Time shown", "Clock");
    expect(await page.getByLabel("Go to time").inputValue()).toBe("00:07:30");
    await goTo(page, "0:01");
    expect(await cursorOf(page)).toBe(360);
    await goTo(page, "8:00");
    expect(
      await page.getByLabel("Go to time").evaluate((field: HTMLInputElement) => field.validationMessage),
    ).toContain("from 23:55:00 to 00:10:00");
    expect(await cursorOf(page)).toBe(360);
    expect(problems).toEqual([]);
  });

  test("it steps through one kind, shades each channel's own events, and shows suppression as stripes", async () => {
    const { page, problems, press, choose } = await opened();
    const events = given.eventsOf("suppression");
    await choose("Kind of event", "suppression");
    for (const [place, { onset, end }] of events.slice(0, 3).entries()) {
      expect(await page.getByLabel("Event", { exact: true }).textContent()).toContain(
        `${place + 1} of ${events.length}`,
      );
      expect(await cursorOf(page)).toBe(Math.min(onset + 1, end));
      await press("n");
    }

    const long = events.find(({ onset, end }) => end - onset > 4);
    const middle = Math.round((long.onset + long.end) / 2);
    const lane = await page.locator(".lanes .u-over").boundingBox();
    await press("Home");
    await choose("Kind of event", "markers");
    const row = ["spike", "monophasic"].filter((kind) => given.eventsOf(kind).length > 0).length;
    const lanes = Number(await page.locator(".lanes").evaluate((panel) => panel.style.getPropertyValue("--lanes")));
    await page.mouse.click(lane.x + (lane.width * middle) / 900, lane.y + (lane.height * (row + 0.5)) / lanes);
    expect(await cursorOf(page)).toBe(long.onset + 1);

    await goTo(page, middle);
    await choose("Page length", "60 s");
    await choose("EEG scale", "±1000 µV");
    await page.getByText("Not all channels are shaded").waitFor({ state: "hidden" });
    const times = Array.from({ length: 58 }, (_, second) => middle - 29 + second + 0.5);
    for (const [channel, down] of [
      ["SyntheticEEG1", 0.42],
      ["SyntheticEEG2", 0.8],
    ] as const) {
      const own = given.eventsOf("suppression", channel);
      const discharges = ["spike", "monophasic"].flatMap((kind) => given.eventsOf(kind, channel));
      const clear = times
        .filter((time) => own.every(({ onset, end }) => Math.min(Math.abs(time - onset), Math.abs(time - end)) > 0.2))
        .filter((time) => !discharges.some(({ onset, end }) => onset < time && time < end));
      const found = await coloursAt(
        page,
        ".eeg",
        clear.map((time) => [(time - middle + 30) / 60, down]),
      );
      const isPink = found.map(([red, green, blue]) => red > blue && blue > green);
      expect(isPink).toContain(true);
      expect(isPink).toEqual(clear.map((time) => own.some(({ onset, end }) => onset < time && time < end)));
    }

    // Halving 900 s four times leaves the cursor where it was on the screen.
    await press("+", "+", "+", "+");
    const across = (time: number) => (time - middle * (15 / 16)) / (900 / 16);
    const [quiet, burst] = await coloursAt(page, ".spectral", [
      [across(middle), 0.97],
      [across(long.onset - 1.5), 0.97],
    ]);
    // Viridis grows greener with power: these are under 0 dB and over 10 dB.
    expect(quiet[1]).toBeLessThan(115);
    expect(burst[1]).toBeGreaterThan(170);
    expect(problems).toEqual([]);
  });

  test("saved marks are read by evaluate and select, and a label stays text", async () => {
    const { page, problems, press, choose } = await opened();
    const formula = '=HYPERLINK("x"),<img src=x onerror=alert(1)>';
    const marks = join(folder, "marks");
    const [first, second, third] = given.eventsOf("suppression").slice(4);
    const rowsIn = ({ onset, end }) => Math.floor(end) - Math.floor(onset);
    async function addMark(label: string, from: string, to: string) {
      await press("m");
      for (const [name, text] of Object.entries({ Label: label, From: from, To: to })) {
        await page.getByLabel(name, { exact: true }).fill(text);
      }
      await page.keyboard.press("Enter");
      await page.locator("dialog").waitFor({ state: "detached" });
    }
    async function review() {
      await choose("Kind of event", "suppression");
      // The second is rejected on second thoughts, and the fourth is left unjudged.
      await press("n", "n", "n", "n", "a", "a", "a", "a", "p", "Delete", "p", "p", "r");
      await addMark("not suppression", "3:00", "4:00");
      await addMark(formula, "10", "20");
      await goTo(page, 15);
      expect(await page.textContent(".here")).toContain(formula);
      const { name, bytes } = await save(page, "Save marks");
      writeFileSync(join(marks, name), bytes);
      return String(bytes);
    }
    mkdirSync(marks);
    const table = await review();
    expect(table.split("\n").slice(0, 2)).toEqual([
      "recording,channel,start_s,end_s,label,origin",
      `case,SyntheticEEG1,10,20,"'=HYPERLINK(""x""),<img src=x onerror=alert(1)>",added`,
    ]);
    expect(await page.locator("img").count()).toBe(0);

    const other = join(folder, "other.edf");
    copyFileSync(given.path, other);
    await openRecording(page, other);
    expect(await review()).toBe(table.replaceAll(/^case/gm, "other"));
    const both = join(folder, "both");
    eegDepth(["score", given.path, other, "--out", both, "--channels", "0"]);
    const study = [both, "--with", marks, "--state", "label", "--order", "not suppression,suppression", "--json"];
    const evaluated = eegDepth(["evaluate", ...study, "--index", "bsr"]);
    expect(evaluated.status, evaluated.stderr).toBe(0);
    expect(JSON.parse(evaluated.stdout).indices[0].detection).toMatchObject({
      positives: 2 * (rowsIn(first) + rowsIn(third)),
      negatives: 2 * (rowsIn(second) + 60),
    });
    expect(evaluated.stderr).toContain(`Rows of ${formula} are excluded`);
    const selected = eegDepth(["select", ...study, "--features", "bsr,power_total"]);
    expect(selected.status, selected.stderr).toBe(0);
    expect(JSON.parse(selected.stdout).test.positives).toBe(rowsIn(first) + rowsIn(third));
    expect(problems).toEqual([]);
  });

  test("a drag over the EEG marks it, and unsaved marks outlast another channel and are not lost unasked", async () => {
    const { page, choose } = await opened();
    const box = await page.locator(".eeg .u-over").boundingBox();
    await page.mouse.move(box.x + 0.2 * box.width, box.y + 30);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.7 * box.width, box.y + 30);
    await page.mouse.up();
    await page.getByLabel("All channels").check();
    await page.getByLabel("Label").fill("arousal");
    await page.keyboard.press("Enter");
    await page.locator(".here", { hasText: "arousal" }).waitFor();
    await page.selectOption("#channel", "1");
    await page.locator("#facts", { hasText: "SyntheticEEG2" }).waitFor();
    await page.locator(".here", { hasText: "arousal" }).waitFor();
    await choose("Signal", "Raw");
    expect(await page.textContent(".eeg .note")).toContain("Unfiltered");

    const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
    await page.setInputFiles("#files", given.path);
    expect(await asked).toContain("not saved");
    expect(String((await save(page, "Save marks")).bytes)).toContain("\ncase,,447,452,arousal,added\n");
  });
});
