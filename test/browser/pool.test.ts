import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createPool, simulateEdf } from "../../dist/index.js";
import { useChromium, useServer } from "../support/browser.js";
import { describeWith, sharedData } from "../support/needs.js";

const PAGE = `<!doctype html><script type="module">
import * as sdk from "/dist/browser/index.js";
const hex = async (values) => new Uint8Array(await crypto.subtle.digest("SHA-256", values.map((x) => x === x ? x : NaN))).toHex();
window.sdk = sdk;
window.digests = (channels) => Promise.all(channels.map(async ({ label, columns, events }) =>
  ({ label, events, columns: await Promise.all(Object.values(columns).map(hex)) })));
</script>`;

/** Of every bit of every value. Only a NaN's own bits, which no engine promises, are left out. */
async function digestsInNode(source, options = {}) {
  const pool = createPool({ threads: 0 });
  const { channels } = await pool.score(source, options);
  const hex = (values) =>
    createHash("sha256")
      .update(values.map((x) => (Number.isNaN(x) ? NaN : x)))
      .digest("hex");
  return channels.map(({ label, columns, events }) => ({ label, events, columns: Object.values(columns).map(hex) }));
}

describeWith(["chromium"], "the pool of Web Workers", () => {
  const bytes = Buffer.concat([...simulateEdf({ duration: 2400, channels: 3, sampleRate: 250 })]);
  const site = useServer({ "/index.html": PAGE, "/case.edf": bytes });
  const open = useChromium();

  test("gives Node's bits from a File, a Blob and a URL, on any number of workers, without isolation", async () => {
    const { page, problems } = await open(`${site.origin}/index.html`);
    const found = await page.evaluate(async () => {
      const blob = await (await fetch("case.edf")).blob();
      const sources = [new File([blob], "case.edf"), blob, "case.edf", new URL("case.edf", location.href)];
      const all = [];
      for (const [threads, source] of sources.entries()) {
        const pool = sdk.createPool({ threads });
        all.push(await digests((await pool.score(source)).channels));
        await pool.close();
      }
      return { all, isolated: crossOriginIsolated };
    });
    const expected = await digestsInNode(bytes);
    expect(expected).toHaveLength(3);
    expect(found).toEqual({ all: [expected, expected, expected, expected], isolated: false });
    expect(problems).toEqual([]);
  });

  test("reads only the ranges of a URL that it needs", async () => {
    const { page } = await open(`${site.origin}/index.html`);
    site.requests.length = 0;
    const length = await page.evaluate(async () => {
      const recording = await sdk.openRecording("case.edf");
      return (await recording.read(0, { start: 2000, end: 2010 })).length;
    });
    const asked = site.requests.filter(({ path }) => path === "/case.edf");
    expect(length).toBe(2500);
    expect(asked.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(bytes.length / 3);
  });

  test("names a bad source and scores the rest, in order, with progress", async () => {
    const { page } = await open(`${site.origin}/index.html`);
    const found = await page.evaluate(async () => {
      const samples = { samples: sdk.simulate({ duration: 120 }).eeg[0], sampleRate: 128 };
      const [outcomes, done] = [[], []];
      const sources = [new File([new Uint8Array(999)], "zeros.edf"), "absent.edf", samples];
      for await (const { error, channels } of sdk
        .createPool()
        .scoreAll(sources, { onProgress: (p) => done.push(p.done) })) {
        outcomes.push(error instanceof sdk.EegDepthError ? error.message : channels[0].time.length);
      }
      return { outcomes, done: done.at(-1), kept: samples.samples.length };
    });
    const outcomes = [expect.stringContaining("zeros.edf"), expect.stringContaining("absent.edf"), 120];
    expect(found).toEqual({ outcomes, done: 3, kept: 120 * 128 });
  });

  test("stays usable after an abort, and refuses work once closed", async () => {
    const { page } = await open(`${site.origin}/index.html`);
    const found = await page.evaluate(async () => {
      const pool = sdk.createPool({ threads: 1 });
      const outcome = (options) =>
        pool.score("case.edf", options).then(
          ({ channels }) => channels.length,
          ({ code }) => code,
        );
      const outcomes = [await outcome({ signal: AbortSignal.timeout(20) }), await outcome({ channels: [0] })];
      await pool.close();
      return [...outcomes, await outcome()];
    });
    expect(found).toEqual(["aborted", 1, "aborted"]);
    await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(0);
  });
});

describeWith(["chromium", "shared"], "real recordings in Web Workers", () => {
  const site = useServer({ "/index.html": `${PAGE}<input type="file">` });
  const open = useChromium();

  test.each([
    ["surgeries/case21.edf", { measures: ["all"] }],
    ["surgeries-original/case5.mat", { sampleRate: 125 }],
    ["induction/propofol-induction.mat", {}],
  ])("%s gives Node's bits", async (file, options) => {
    const { page } = await open(`${site.origin}/index.html`);
    await page.setInputFiles("input", sharedData(file));
    const found = await page.evaluate(async (options) => {
      const { files } = document.querySelector("input");
      return digests((await sdk.createPool().score(files, options)).channels);
    }, options);
    expect(found).toEqual(await digestsInNode(readFileSync(sharedData(file)), options));
  });
});
