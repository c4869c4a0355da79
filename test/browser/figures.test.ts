import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { compareGroups } from "../../sdk/entries/analysis.js";
import { groupReport } from "../../sdk/report/group-report.js";
import { useChromium } from "../support/browser.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";

describeWith(["chromium"], "the figures of groups", () => {
  const open = useChromium();
  const path = join(scratchFolder(), "groups.html");
  const ODD = "<img src=x onerror=alert(1)> & \uFFFE";

  test("are drawn, and save as SVG and PNG for white paper, with users' words as text", {
    timeout: 240_000,
  }, async () => {
    const names = [..."abcdefgh"];
    const time_s = Array.from({ length: 60 }, (_, row) => row + 1);
    const cases = names.map((name, p) => {
      const rising = time_s.map((time) => time + 10 * p);
      return { recording: time_s.map(() => name), time_s, depth: rising, hz_5: rising, hz_10: rising.toReversed() };
    });
    const arms = { recording: names, arm: names.map((_, p) => (p < 4 ? ODD : "b")) };
    writeFileSync(path, groupReport(await compareGroups(cases, { with: arms, group: "arm" })));
    const { page, problems } = await open(pathToFileURL(path).href, { colorScheme: "dark" });
    await expect.poll(() => page.locator(".plot > svg").count(), { timeout: 60_000 }).toBe(7);
    expect(await page.locator("img").count()).toBe(0);
    async function saved(kind: string) {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByTitle(`Save as ${kind}`).first().click(),
      ]);
      expect(download.suggestedFilename()).toBe(`depth.${kind.toLowerCase()}`);
      return readFileSync(await download.path());
    }
    const svg = (await saved("SVG")).toString();
    const words = await page.evaluate(
      (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.textContent,
      svg,
    );
    expect(words).toContain("<img src=x onerror=alert(1)> &");
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^>]* fill="#000000"/);
    const png = await saved("PNG");
    expect([png.subarray(1, 4).toString(), png.readUInt32BE(16)]).toEqual(["PNG", 1920]);
    expect(problems).toEqual([]);
  });
});
