import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { onPath } from "./needs.js";

export const DIST = fileURLToPath(new URL("../../dist/", import.meta.url));

/**
 * Keeps one headless Chromium for a suite, and gives a function that opens a page which lasts for one test.
 * `problems` gathers the page's uncaught errors and console errors, violations of its policy among them.
 */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: onPath("chromium") });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return async (url: string, options: BrowserContextOptions = {}): Promise<{ page: Page; problems: string[] }> => {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, ...options });
    page.setDefaultTimeout(120_000);
    const problems: string[] = [];
    page.on("pageerror", ({ message }) => problems.push(message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    await page.goto(url);
    return { page, problems };
  };
}

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".wasm": "application/wasm" };

/**
 * Serves dist under /dist/, and `files` by their paths, on loopback for one suite. It honours ranges.
 * `origin` is set once the suite has started; `requests` lists what was asked for, and how many bytes were sent.
 */
export function useServer(files: Record<string, string | Uint8Array> = {}, headers: Record<string, string> = {}) {
  const site = { origin: "", requests: [] as { path: string; range?: string; bytes: number }[] };
  const contentOf = (path: string) => {
    try {
      return path.startsWith("/dist/") ? readFileSync(DIST + path.slice("/dist/".length)) : Buffer.from(files[path]);
    } catch {
      return undefined;
    }
  };
  const server = createServer((request, response) => {
    const path = new URL(request.url, site.origin).pathname;
    const content = contentOf(path);
    if (!content) return response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    const { range } = request.headers;
    const [, first = 0, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? "") ?? [];
    const part = content.subarray(+first, last ? +last + 1 : undefined);
    site.requests.push({ path, range, bytes: request.method === "HEAD" ? 0 : part.length });
    response.writeHead(range ? 206 : 200, {
      ...headers,
      ...(range && { "content-range": `bytes ${first}-${+first + part.length - 1}/${content.length}` }),
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "content-length": part.length,
    });
    response.end(part);
  });
  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    site.origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  afterAll(() => void server.close().closeAllConnections());
  return site;
}
