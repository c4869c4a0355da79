import { createReadStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { createPool, openRecording } from "../../sdk/entries/node.js";
import { scratchFolder } from "../support/command.js";
import { noise } from "../support/signals.js";
import { edf } from "./builders.js";

const bytes = edf([{ label: "EEG", digits: Array.from(noise(5120), (x) => Math.round(200 * x)), perRecord: 128 }]);
const path = join(scratchFolder(), "a.edf");
writeFileSync(path, bytes);
const samplesOf = async (source) => (await openRecording(source)).read(0);

async function* oneBufferOverAndOver() {
  const buffer = new Uint8Array(256);
  for (let at = 0; at < bytes.length; at += 256) {
    buffer.set(bytes.subarray(at, at + 256));
    yield buffer;
  }
}

class ShortReads {
  name = "a.edf";
  size = bytes.length;
  #bytes = bytes;
  async read(offset, length) {
    return this.#bytes.subarray(offset, offset + Math.min(length, 99));
  }
}

test.each([
  ["a web stream", () => new Blob([bytes]).stream()],
  ["a stream of Node", () => createReadStream(path, { highWaterMark: 1000 })],
  ["a generator that reuses its buffer", oneBufferOverAndOver],
  ["a byte-range source that reads short", () => new ShortReads()],
])("%s reads as the bytes do", async (_, source) => {
  expect(await samplesOf(source())).toEqual(await samplesOf(bytes));
});

test("a pool takes a stream", async () => {
  const pool = createPool({ threads: 0 });
  expect(await pool.score(createReadStream(path))).toEqual(await pool.score(path));
});

test.each([
  ["fails", "unreadable", () => createReadStream(`${path}.absent`)],
  ["gives text", "invalid-argument", () => Readable.from(["0,1"])],
  ["is empty", "corrupt", () => Readable.from([])],
])("a stream that %s is %s", async (_, code, source) => {
  await expect(openRecording(source())).rejects.toMatchObject({ code });
});

test("a signal ends the wait for a stream", async () => {
  const opening = openRecording(new ReadableStream(), { signal: AbortSignal.timeout(10) });
  await expect(opening).rejects.toMatchObject({ code: "aborted" });
});

test.each([{ samplerate: 128 }, { header: {} }, { fetch: 1 }, { signal: true }, null])(
  "%j is refused",
  async (options) => {
    await expect(openRecording(bytes, options)).rejects.toMatchObject({ code: "invalid-argument" });
  },
);

test("one object of options serves opening and scoring", async () => {
  expect((await openRecording(bytes, { sampleRate: 128, measures: ["bsr"], raw: true })).duration).toBe(40);
});
