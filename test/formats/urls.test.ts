import { once } from "node:events";
import { createServer } from "node:http";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createPool, openRecording } from "../../sdk/entries/node.js";
import { useChromium, useServer } from "../support/browser.js";
import { describeWith } from "../support/needs.js";
import { noise } from "../support/signals.js";
import { edf, int16, vhdr } from "./builders.js";

const edfOf = (shift) =>
  Buffer.from(
    edf([{ label: "EEG", digits: Array.from(noise(200_000), (x) => Math.round(2000 * x) + shift), perRecord: 1000 }]),
  );
const FILE = edfOf(0);
const OTHER = edfOf(7);

async function samplesOf(source, options?) {
  const recording = await openRecording(source, options);
  return Buffer.from((await recording.read(0).finally(recording.close)).buffer).toString("base64");
}
const EXPECTED = await samplesOf(FILE);
const expectWhole = async (...call) => expect((await samplesOf(...call)) === EXPECTED).toBe(true);

/** `answer` gets the request, the response, and the request's number from 0. */
async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => answer(request, response, requests.push(request) - 1));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}`;
  return { base, url: `${base}/a.edf`, requests };
}

function send(
  request,
  response,
  { file = FILE, headers = {}, most = Infinity, earlier = 0, total = file.length } = {},
) {
  const range = /(\d+)-(\d+)/.exec(request.headers.range);
  if (!range) return response.writeHead(200, { "content-length": file.length, ...headers }).end(file);
  const first = Math.max(0, range[1] - earlier);
  const body = file.subarray(first, Math.min(+range[2] + 1, first + most));
  if (body.length === 0) return response.writeHead(416).end();
  const shown = total === null ? {} : { "content-range": `bytes ${first}-${first + body.length - 1}/${total}` };
  response.writeHead(206, { "content-length": body.length, ...shown, ...headers }).end(body);
}

/** Waits pass at once, and are noted. The watch for a silent server is left alone. */
function hurry() {
  const waits = [];
  const real = setTimeout;
  const spy = vi.spyOn(globalThis, "setTimeout").mockImplementation((call, ms, ...rest) => {
    const isWait = /\bwait\b/.test(new Error().stack);
    if (isWait) waits.push(ms);
    return real(call, isWait ? 0 : ms, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  return waits;
}

describe("a failure that passes", () => {
  test.each([408, 429, 500, 502, 503, 504])("%i is tried again, at the opening and later", async (status) => {
    hurry();
    const { url } = await serve((request, response, n) =>
      n % 3 < 2 ? response.writeHead(status).end() : send(request, response),
    );
    await expectWhole(url);
  });

  test("so is a reset", async () => {
    hurry();
    const { url } = await serve((request, response, n) =>
      n % 5 < 4 ? request.socket.resetAndDestroy() : send(request, response),
    );
    await expectWhole(url);
  });

  test("a body that breaks off is taken up where it broke", async () => {
    const { url, requests } = await serve((request, response) => {
      const end = response.end.bind(response);
      response.end = (body) =>
        body.length > 50_000
          ? response.write(body.subarray(0, 50_000), () => setTimeout(() => request.socket.end(), 20))
          : end(body);
      send(request, response);
    });
    await expectWhole(url);
    expect(new Set(requests.map(({ headers }) => headers.range.split("-")[0])).size).toBeGreaterThan(5);
  });

  test("the waits double, and then the status is reported", async () => {
    const waits = hurry();
    const { url, requests } = await serve((_, response) => response.writeHead(503).end());
    await expect(openRecording(url)).rejects.toMatchObject({
      code: "unreadable",
      message: expect.stringMatching(/503.*6 attempts/),
    });
    expect(requests).toHaveLength(6);
    expect(waits.map((ms) => Math.ceil(Math.log2(ms / 250)) + 0 || 0)).toEqual([0, 1, 2, 3, 4]);
  });

  test("Retry-After is kept, as seconds or a date, unless it is long", async () => {
    const waits = hurry();
    const after = ["7", new Date(Date.now() + 50_000).toUTCString(), "3600"];
    const { url } = await serve((_, response, n) => response.writeHead(429, { "retry-after": after[n] }).end());
    await expect(openRecording(url)).rejects.toThrow(/429.*3600 s/);
    expect([waits.length, waits[0], waits[1] > 20_000]).toEqual([2, 7000, true]);
  });

  test.each([
    [403, "unreadable"],
    [404, "not-found"],
  ])("%i is final", async (status, code) => {
    const { url, requests } = await serve((_, response) => response.writeHead(status).end());
    await expect(openRecording(url)).rejects.toMatchObject({ code });
    expect(requests).toHaveLength(1);
  });
});

describe("ranges", () => {
  test.each([
    ["that come short", { most: 30_001 }],
    ["that start early", { earlier: 100 }],
    ["of a file whose size only HEAD tells", { total: "*" }],
    ["whose Content-Range is hidden", { total: null, most: 70_000 }],
    ["with an encoding that is none", { headers: { "content-encoding": "aws-chunked" } }],
  ])("%s give every sample", async (_, how) => {
    const { url, requests } = await serve((request, response) => send(request, response, how));
    await expectWhole(url);
    expect(requests.filter(({ method, headers }) => method === "GET" && !headers.range)).toEqual([]);
  });

  test.each([
    ["refused", (response) => response.writeHead(403).end()],
    ["wrong", (response) => response.writeHead(200, { "content-length": 200_000 }).end()],
  ])("where the size is %s, the file is fetched whole", async (_, head) => {
    const { url } = await serve((request, response) =>
      request.method === "HEAD" ? head(response) : send(request, response, { total: "*" }),
    );
    await expectWhole(url);
  });

  test("of an object that is stored compressed are not used", async () => {
    const stored = { file: gzipSync(FILE), headers: { "content-encoding": "gzip" } };
    await expectWhole((await serve((request, response) => send(request, response, stored))).url);
  });

  test("nor are those that a server begins to compress later", async () => {
    const plain = { headers: { etag: '"1"' } };
    const packed = { file: gzipSync(FILE), headers: { etag: 'W/"1-gzip"', "content-encoding": "gzip" } };
    await expectWhole((await serve((request, response, n) => send(request, response, n === 0 ? plain : packed))).url);
  });

  test("a range that starts late is refused", async () => {
    const { url } = await serve((request, response, n) => send(request, response, { earlier: n === 0 ? 0 : -2 }));
    await expect(samplesOf(url)).rejects.toThrow(/another range/);
  });

  test("empty ranges are not asked for without end", async () => {
    hurry();
    const { url } = await serve((request, response, n) =>
      n === 0 ? send(request, response) : response.writeHead(206).end(),
    );
    await expect(samplesOf(url)).rejects.toThrow(/empty ranges/);
  });
});

describe("a file that changes between ranges", () => {
  const MONDAY = { "last-modified": "Mon, 01 Jan 2024 10:00:00 GMT" };
  const TUESDAY = { "last-modified": "Tue, 02 Jan 2024 10:00:00 GMT" };
  test.each([
    ["its ETag", { etag: '"1"' }, { file: OTHER, headers: { etag: '"2"' } }],
    ["its date", MONDAY, { file: OTHER, headers: TUESDAY }],
    [
      "its date, under a weak ETag",
      { etag: 'W/"1"', ...MONDAY },
      { file: OTHER, headers: { etag: 'W/"1"', ...TUESDAY } },
    ],
    ["growing", {}, { file: Buffer.concat([OTHER, Buffer.alloc(2000)]) }],
    ["shrinking", {}, { file: OTHER.subarray(0, 5000) }],
  ])("is noticed by %s", async (_, headers, later) => {
    const { url } = await serve((request, response, n) => send(request, response, n === 0 ? { headers } : later));
    await expect(samplesOf(url)).rejects.toMatchObject({
      code: "unreadable",
      message: expect.stringContaining("changed"),
    });
  });

  test("is not a mirror with the same strong ETag", async () => {
    const { url } = await serve((request, response, n) =>
      send(request, response, { headers: { etag: '"1"', ...(n ? TUESDAY : MONDAY) } }),
    );
    await expectWhole(url);
  });
});

describe("access", () => {
  const guarded = (expected) => (request, response) =>
    request.headers.authorization === expected ? send(request, response) : response.writeHead(401).end();

  test("a password in the URL is sent as Basic", async () => {
    const { url } = await serve(guarded(`Basic ${Buffer.from("ann:pä@ss%").toString("base64")}`));
    await expectWhole(url.replace("//", "//ann:pä%40ss%@"));
  });

  test.each([{ Authorization: "Bearer t" }, new Headers({ Authorization: "Bearer t" })])(
    "headers go with each request, from a pool too",
    async (headers) => {
      const { url } = await serve(guarded("Bearer t"));
      await expectWhole(url, { headers });
      const pool = createPool({ threads: 0 });
      expect((await pool.score(url, { headers, measures: ["bsr"] })).channels[0].time).toHaveLength(200);
    },
  );

  test("a fetch of one's own makes every request", async () => {
    const { url } = await serve(guarded("Bearer t"));
    await expectWhole(url, {
      fetch: (to, init) => fetch(to, { ...init, headers: { ...init.headers, authorization: "Bearer t" } }),
    });
  });

  test.each([
    ["a silent server", () => {}],
    ["a wait", (response) => response.writeHead(503, { "retry-after": "50" }).end()],
  ])("a signal ends %s", async (_, answer) => {
    const stop = new AbortController();
    const { url } = await serve((_, response) => {
      answer(response);
      setTimeout(() => stop.abort(), 50);
    });
    await expect(openRecording(url, { signal: stop.signal })).rejects.toMatchObject({ code: "aborted" });
  });

  test("a signal ends later reads, of any source", async () => {
    const stop = new AbortController();
    const recording = await openRecording(FILE, { signal: stop.signal });
    stop.abort();
    await expect(recording.read(0)).rejects.toMatchObject({ code: "aborted" });
  });

  test("no secret reaches an error, its stack or its cause", async () => {
    hurry();
    const { base } = await serve((request, response) =>
      request.url.includes("reset") ? request.socket.destroy() : response.writeHead(403).end(),
    );
    const signed = (start, name = "a.edf") => `${start.replace("//", "//ann:SECRET1@")}/${name}?sig=SECRET2#SECRET3`;
    const talkative = async (url, { headers }) => {
      throw new Error(`request to ${url} (${new URL(url).search}) with ${headers["x-key"].slice(4)} failed`);
    };
    const pool = createPool({ threads: 0 });
    const calls = [
      () => openRecording(signed(base)),
      () => openRecording(` ${signed(base, "reset.edf")}`),
      () => openRecording(signed("http://127.0.0.1:99999")),
      () => openRecording(signed(base.replace("http", "htps"))),
      () => openRecording([[signed(base)]]),
      () => openRecording(signed(base), { fetch: talkative, headers: { "x-key": "Key SECRET4" } }),
      () => openRecording(signed(base), { headers: { "x-key": "SECRET4\nSECRET5" } }),
      () => pool.score(signed(base)),
      () => pool.scoreAll(signed(base)).next(),
    ];
    for (const call of calls) {
      const error = await call().catch((thrown) => thrown);
      expect(error.name).toBe("EegDepthError");
      expect(inspect(error, { depth: 9, showHidden: true })).not.toContain("SECRET");
    }
  });
});

describe("files that are each signed", () => {
  const header = Buffer.from(vhdr(["Fp1"]).replace("DataFile=a.eeg", "DataFile=a.eeg\nMarkerFile=a.vmrk"));
  const files = { "/1/a.vhdr": header, "/1/a.eeg": int16([1, 2]), "/2/a.eeg": int16([3, 4, 5]) };
  async function bucket() {
    const { base } = await serve((request, response) => {
      const [path, query] = request.url.split("?");
      if (files[path] && [`sig=${path}`, "sig=all"].includes(query)) send(request, response, { file: files[path] });
      else response.writeHead(403).end();
    });
    return (path, signature = path) => `${base}${path}?sig=${signature}`;
  }

  test.each([
    [["/1/a.vhdr", "/1/a.eeg"], 2],
    [["/2/a.eeg", "/1/a.vhdr"], 3],
    [["/2/a.eeg", "/1/a.eeg", "/1/a.vhdr"], 2],
    [["/1/a.vmrk", "/1/a.vhdr", "/1/a.eeg"], 2],
  ])("%s keep their signatures, and do without the markers", async (paths, length) => {
    const signed = await bucket();
    const recording = await openRecording(paths.map((path) => signed(path)));
    expect(await recording.read(0)).toHaveLength(length);
    expect(recording.warnings).toContainEqual({
      code: "missing-companion",
      message: expect.stringMatching(/a.vmrk.*403/),
    });
  });

  test("one token for the folder serves the companions", async () => {
    const recording = await openRecording((await bucket())("/1/a.vhdr", "all"));
    expect(await recording.read(0)).toHaveLength(2);
  });

  test("samples that are refused fail the recording, with the reason", async () => {
    await expect(openRecording((await bucket())("/1/a.vhdr"))).rejects.toThrow(
      /a.eeg: the server answered 403.*as a list/,
    );
  });
});

describeWith(["chromium"], "from a page on another origin, which sees few headers", () => {
  const site = useServer({ "/index.html": "<!doctype html>" });
  const open = useChromium();
  const CORS = { "access-control-allow-origin": "*", "access-control-allow-headers": "*" };
  const day = (n) => ({ "last-modified": new Date(864e5 * n).toUTCString() });
  const sum = (samples) => samples.reduce((total, x, n) => total + x * n);

  test.each([
    ["short ranges are completed", () => ({ most: 70_000 })],
    [
      "an object stored compressed is read whole",
      () => ({ file: gzipSync(FILE), headers: { "content-encoding": "gzip" } }),
    ],
    [
      "a change of date is noticed",
      (n) => ({ file: n < 4 ? FILE : OTHER, headers: day(n < 4 ? 1 : 2), most: 70_000 }),
      /changed/,
    ],
  ])("%s", async (_, how, failure?) => {
    const { url } = await serve((request, response, n) => {
      if (request.method === "OPTIONS") return response.writeHead(204, CORS).end();
      if (request.headers["x-key"] !== "k") return response.writeHead(403, CORS).end();
      send(request, response, { ...how(n), headers: { ...CORS, ...how(n).headers } });
    });
    const { page } = await open(`${site.origin}/index.html`);
    const reading = page.evaluate(`import("/dist/browser/index.js")
      .then(({ openRecording }) => openRecording("${url}", { headers: { "x-key": "k" } }))
      .then((recording) => recording.read(0)).then(${sum})`);
    if (failure) await expect(reading).rejects.toThrow(failure);
    else expect(await reading).toBe(sum(await (await openRecording(FILE)).read(0)));
  });
});
