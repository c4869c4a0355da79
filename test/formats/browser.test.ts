import { expect, test } from "vitest";
import { useChromium, useServer } from "../support/browser.js";
import { describeWith } from "../support/needs.js";
import { noise } from "../support/signals.js";
import { inTextAndArrays, TOLD } from "./array-builders.js";
import { inEveryFormat, openFiles } from "./builders.js";

const digits = (seed) => Array.from(noise(3 * 128, seed), (value) => Math.round(1000 * value));
const formats = { ...inEveryFormat(digits(1), digits(2)), ...(await inTextAndArrays(digits(1), digits(2))) };

const PAGE = `<!doctype html>
<script type="module">import { openRecording } from "/dist/browser/index.js"; window.openRecording = openRecording</script>`;

describeWith(["chromium"], "in Chromium", () => {
  const site = useServer({ "/index.html": PAGE });
  const open = useChromium();

  test("every format reads as in Node", async () => {
    const { page, problems } = await open(`${site.origin}/index.html`);
    for (const [format, files] of Object.entries(formats)) {
      const chosen = Object.entries(files).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] }));
      const samples = await page.evaluate(
        async ({ chosen, options }) => {
          const list = chosen.map(({ name, bytes }) => new File([Uint8Array.from(bytes)], name));
          return Array.from(await (await globalThis.openRecording(list, options)).read(1));
        },
        { chosen, options: TOLD },
      );
      expect(samples, format).toEqual(Array.from(await (await openFiles(files, TOLD)).read(1)));
    }
    expect(problems).toEqual([]);
  });
});
