import { once } from "node:events";
import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { constants, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { bytesSource, keepingReads } from "../../sdk/formats/sources/bytes.js";
import { fileSource } from "../../sdk/formats/sources/file.js";
import { inflated } from "../../sdk/formats/sources/gzip.js";
import { scratchFolder } from "../support/command.js";
import { noise } from "../support/signals.js";
import { edf, int16, vhdr } from "./builders.js";

const folder = scratchFolder();
const digits = Array.from(noise(60_000), (value) => Math.round(2000 * value));
// Records this wide are read piece by piece from a file.
const bytes = edf([0, 1, 2, 3].map((c) => ({ label: `EEG ${c}`, digits: digits.map((d) => d + c), perRecord: 1000 })));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function excerpt(source) {
  const recording = await openRecording(source);
  const samples = await recording.read(2, { start: 40.5, end: 44.25 });
  await recording.close();
  return samples;
}

async function serve(files, { ranges }) {
  const sent = { bytes: 0 };
  const server = createServer((request, response) => {
    const file = files[request.url.slice(1).split("?")[0]];
    if (!file) return response.writeHead(404).end();
    const [, from, to] = (ranges && /(\d+)-(\d+)/.exec(request.headers.range)) || [];
    const body = from ? file.subarray(+from, +to + 1) : file;
    sent.bytes += body.length;
    response
      .writeHead(from ? 206 : 200, from ? { "Content-Range": `bytes ${from}-${to}/${file.length}` } : {})
      .end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { base: `http://127.0.0.1:${(server.address() as { port: number }).port}`, sent };
}

test("a path, a file URL, a Blob and bytes read alike, whatever the name", async () => {
  const expected = await excerpt(bytes);
  expect(expected[0]).toBeCloseTo((digits[40_500] + 2) / 10, 9);
  const path = saved("misnamed.csv", bytes);
  for (const source of [path, pathToFileURL(path), new Blob([bytes]), new Uint8Array(bytes).buffer]) {
    expect(await excerpt(source)).toEqual(expected);
  }
});

test.each([true, false])("a URL, with ranges: %s", async (ranges) => {
  const { base, sent } = await serve({ "a.edf": bytes }, { ranges });
  expect(await excerpt(`${base}/a.edf`)).toEqual(await excerpt(bytes));
  expect(sent.bytes < bytes.length / 2).toBe(ranges);
  await expect(openRecording(`${base}/b.edf?token=secret`)).rejects.toMatchObject({
    code: "not-found",
    message: expect.not.stringContaining("secret"),
  });
});

test.each([
  ["not-found", () => join(folder, "absent.edf")],
  ["unreadable", () => folder],
  ["corrupt", () => saved("empty.edf", "")],
  ["unknown-format", () => saved("picture.edf", Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", "latin1"))],
  ["invalid-argument", () => 7],
])("%s", async (code, source) => {
  await expect(openRecording(source() as string)).rejects.toMatchObject({ code });
});

test("a file that shrinks while it is open gives an error, not old bytes", async () => {
  const recording = await openRecording(saved("shrinks.edf", bytes));
  truncateSync(join(folder, "shrinks.edf"), 10_000);
  await expect(recording.read(0)).rejects.toMatchObject({ code: "corrupt" });
  await recording.close();
});

test("a name in a header never leads out of the folder", async () => {
  mkdirSync(join(folder, "inner"));
  for (const name of ["../outside.eeg", "..\\outside.eeg", saved("outside.eeg", int16([1]))]) {
    const header = saved("inner/a.vhdr", vhdr(["Fp1"]).replace("a.eeg", name));
    await expect(openRecording(header)).rejects.toMatchObject({ code: "not-found" });
  }
});

test("a data file stands for its recording", async () => {
  saved("a.vhdr", vhdr(["Fp1"]));
  const recording = await openRecording(saved("a.eeg", int16([1])));
  expect(recording.format).toBe("BrainVision");
  await recording.close();
});

describe.each(["bytes", "a file"])("gzip from %s", (from) => {
  const sourceOf = async (content) => {
    const source = from === "bytes" ? bytesSource(content) : await fileSource(saved("a.gz", content));
    onTestFinished(() => source.close?.());
    return source;
  };
  const packed = gzipSync(bytes);
  const inflate = async (content) => {
    const { source, warnings } = await inflated(await sourceOf(content));
    return { plain: Buffer.from(await source.read(0, source.size)), warnings };
  };

  test.each([
    [
      "several members",
      Buffer.concat([0, 1, 2, 3].map((i) => gzipSync(bytes.subarray(i * 130_001, (i + 1) * 130_001)))),
    ],
    ["padding", Buffer.concat([packed, Buffer.alloc(512)])],
  ])("with %s", async (_, content) => {
    const { plain, warnings } = await inflate(content);
    expect([plain.equals(bytes), warnings]).toEqual([true, []]);
  });

  test("what comes before a cut is kept", async () => {
    const { plain, warnings } = await inflate(packed.subarray(0, packed.length >> 1));
    expect(plain.length).toBeGreaterThan(0.45 * bytes.length);
    expect([plain.equals(bytes.subarray(0, plain.length)), warnings[0].code]).toEqual([true, "cut-file"]);
  });

  test("a cut at any byte, of the data or the trailer, keeps what came before", async () => {
    const plain = bytes.subarray(0, 1500);
    const small = gzipSync(plain);
    for (let length = 150; length < small.length; length += length < small.length - 40 ? 3 : 1) {
      const kept = await inflate(small.subarray(0, length));
      expect([kept.plain.equals(plain.subarray(0, kept.plain.length)), kept.warnings[0]?.code]).toEqual([
        true,
        "cut-file",
      ]);
    }
  });

  test.each([constants.Z_SYNC_FLUSH, constants.Z_FULL_FLUSH])(
    "a stream that was flushed (%d) and never closed is all there",
    async (finishFlush) => {
      const { plain, warnings } = await inflate(gzipSync(bytes, { finishFlush }));
      expect([plain.equals(bytes), warnings[0].code]).toEqual([true, "cut-file"]);
    },
  );

  test("a changed byte is noticed", async () => {
    const changed = gzipSync(bytes, { level: 0 });
    changed[5000] ^= 1;
    await expect(inflate(changed)).rejects.toMatchObject({ code: "corrupt" });
  });

  test("a file larger than the window is read backwards too", { timeout: 60_000 }, async () => {
    const long = Buffer.alloc(60 << 20, "seventeen bytes..");
    const { source } = await inflated(await sourceOf(gzipSync(long, { level: 1 })));
    const offsets = [59 << 20, 3, 1 << 20];
    const pieces = await Promise.all(offsets.map((offset) => source.read(offset, 40)));
    expect(pieces.map((piece) => Buffer.from(piece))).toEqual(
      offsets.map((offset) => long.subarray(offset, offset + 40)),
    );
  });
});

test("kept reads give the bytes of any range, and spare the trips for ranges close together", async () => {
  const range = fc.tuple(fc.nat(bytes.length + 10), fc.nat(100_000));
  let trips = 0;
  const read = keepingReads(bytes.length, async (offset, length) => {
    trips++;
    return bytes.slice(offset, offset + length);
  });
  for (const offset of [50_000, 50_256, 49_000]) await read(offset, 20_000);
  expect(trips).toBe(1);
  const property = fc.asyncProperty(range, async ([offset, length]) =>
    Buffer.from(bytes.subarray(offset, offset + length)).equals(await read(offset, length)),
  );
  await fc.assert(property, { seed: 3 });
});
