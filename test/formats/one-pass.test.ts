import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { readingTiles } from "../../sdk/formats/arrays/tiles.js";
import { INT16 } from "../../sdk/formats/encodings.js";
import { framesOf } from "../../sdk/formats/frames.js";
import { createStash, stashed } from "../../sdk/formats/sources/stash.js";
import { scratchFolder } from "../support/command.js";
import { noise } from "../support/signals.js";
import { lines, mat5, npy, npz, TOLD } from "./array-builders.js";
import { edf, format212, int16, interleave, vhdr } from "./builders.js";

/** Counts the bytes that are asked of it. */
function counting(name, content, asked, canGather = false) {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  async function read(offset, length) {
    asked.bytes += Math.max(0, Math.min(length, bytes.length - offset));
    return bytes.subarray(offset, offset + length);
  }
  async function gather(offset, length, stride, count) {
    return Buffer.concat(await Promise.all(Array.from({ length: count }, (_, i) => read(offset + i * stride, length))));
  }
  return { name, size: bytes.length, read, ...(canGather && { gather }) };
}

describe("channels that are read in step", () => {
  const COUNT = 128 * 600;
  const signals = Array.from({ length: 8 }, (_, c) => Array.from(noise(COUNT, c + 1), (x) => Math.round(2000 * x) + 0));
  const both = interleave(...signals);
  const hea = (format) => `a 8 128\n${`a.dat ${format} 1/uV 12 0 0 0 0 EEG\n`.repeat(8)}`;
  const asEdf = () =>
    edf(signals.map((digits) => ({ label: "EEG", digits, perRecord: 128, physical: [-32768, 32767] })));

  it.each(
    Object.entries({
      EDF: () => ({ "a.edf": asEdf() }),
      "gzipped EDF": () => ({ "a.edf.gz": gzipSync(asEdf(), { level: 1 }) }),
      BrainVision: () => ({ "a.vhdr": vhdr(signals.map((_, c) => `F${c + 1}`)), "a.eeg": int16(both) }),
      "WFDB 16": () => ({ "a.hea": hea(16), "a.dat": int16(both) }),
      "WFDB 212": () => ({ "a.hea": hea(212), "a.dat": format212(both) }),
      text: () => ({ "a.csv": lines(COUNT, (i) => signals.map((signal) => signal[i]).join()) }),
      ".npy": () => ({ "a.npy": npy(both, [COUNT, 8]) }),
      ".npz": () => ({ "a.npz": npz({ data: npy(signals.flat(), [8, COUNT]) }) }),
      MATLAB: () => ({ "a.mat": mat5.file(mat5.deflated(mat5.numbers("data", both, [8, COUNT]))) }),
    }),
  )("cost one read of %s", async (_, make) => {
    const asked = { bytes: 0 };
    const sources = Object.entries(make()).map(([name, content]) => counting(name, content, asked));
    const recording = await openRecording(sources, TOLD);
    asked.bytes = 0;
    for (let first = 0; first < COUNT; first += 5000) {
      for (const [c, signal] of signals.entries()) {
        const samples = await recording.readSamples(c, first, 5000);
        expect(samples.findIndex((value, i) => value !== signal[first + i])).toBe(-1);
      }
    }
    expect(asked.bytes).toBeLessThan(1.1 * Math.max(...sources.map(({ size }) => size)));
    await recording.close();
  });
});

describe("frames", () => {
  const stored = Int16Array.from(noise(1 << 21), (x) => (x > 0.999 ? -32768 : 30_000 * x));
  const bytes = new Uint8Array(stored.buffer);
  const scale = { gain: 0.5, offset: 3, missing: -32768 };

  it("give the same samples in any order of reads", async () => {
    const read = fc.record({ channel: fc.nat(4), at: fc.nat(100), count: fc.nat(3000) });
    const shape = fc.constantFrom(1, 7, 8, 9, 1031, 110_000);
    const property = fc.asyncProperty(shape, fc.boolean(), fc.array(read), async (perFrame, canGather, reads) => {
      const frames = framesOf(counting("a", bytes, { bytes: 0 }, canGather), 6, 10 * perFrame);
      const channels = [0, 1, 2, 3, 4].map((c) =>
        frames.channel({ within: 2 * c * perFrame, perFrame, encoding: INT16 }, scale),
      );
      for (const { channel, at, count } of reads) {
        // Near the end of the first block.
        const first = 103_000 + 20 * at;
        const wrong = (await channels[channel](first, count)).findIndex((value, i) => {
          const digit =
            stored[3 + (5 * Math.floor((first + i) / perFrame) + channel) * perFrame + ((first + i) % perFrame)];
          return !Object.is(value, digit === -32768 ? NaN : 0.5 * digit + 3);
        });
        expect(wrong).toBe(-1);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 60 });
  });

  it("give one channel of many without reading the others", async () => {
    const asked = { bytes: 0 };
    const frames = framesOf(counting("a", bytes, asked, true), 0, 1 << 16);
    const [eeg, trend] = [0, 512].map((within) => frames.channel({ within, perFrame: 256, encoding: INT16 }, scale));
    await eeg(0, 64 * 256);
    await trend(0, 64 * 256);
    expect(asked.bytes).toBe(2 * 64 * 512);
  });

  it("give whole channels of a file too large to keep", async () => {
    const FRAME_BYTES = 1 << 14;
    // Each byte tells its frame and its channel.
    const byteAt = (offset) => ((offset >> 14) + ((offset % FRAME_BYTES) >> 9)) & 63;
    let gathers = 0;
    async function gather(offset, length, stride, count) {
      gathers++;
      const out = new Uint8Array(length * count);
      for (let piece = 0; piece < count; piece++) {
        for (let at = 0; at < length; at += 512) {
          out.subarray(piece * length, (piece + 1) * length).fill(byteAt(offset + piece * stride + at), at, at + 512);
        }
      }
      return out;
    }
    const frames = framesOf({ name: "a", size: 4000 * FRAME_BYTES, gather, read: () => expect.fail() }, 0, FRAME_BYTES);
    for (let c = 0; c < 32; c++) {
      const samples = await frames.channel({ within: 512 * c, perFrame: 256, encoding: INT16 }, { gain: 1, offset: 0 })(
        0,
        4000 * 256,
      );
      expect(samples.findIndex((value, i) => value !== 257 * (((i >> 8) + c) & 63))).toBe(-1);
    }
    // Each channel alone would take 16.
    expect(gathers).toBeLessThan(6 * 32);
  });
});

describe("a stash", () => {
  const folder = scratchFolder();
  const whole = Uint8Array.from({ length: 10_000 }, (_, i) => i % 251);

  async function startsNeeded(stash) {
    let starts = 0;
    async function* start() {
      starts++;
      for (let at = 0; at < whole.length; at += 700) yield whole.slice(at, at + 700);
    }
    const source = await stashed("a", start, stash);
    for (const offset of [9000, 0, 1300, 4000]) {
      expect(Buffer.from(await source.read(offset, 2000))).toEqual(Buffer.from(whole.subarray(offset, offset + 2000)));
    }
    expect(readdirSync(folder)).toEqual([]);
    await stash.close();
    vi.unstubAllEnvs();
    return starts;
  }

  it("puts what memory cannot hold in a file without a name", async () => {
    vi.stubEnv("TMPDIR", folder);
    expect(await startsNeeded(createStash(1500))).toBe(1);
  });

  it("decodes again where the temporary folder is missing or full", async () => {
    expect(await startsNeeded(createStash(1500, 1000))).toBe(2);
    vi.stubEnv("TMPDIR", `${folder}/absent`);
    expect(await startsNeeded(createStash(1500))).toBe(2);
  });

  it.each([1 << 30, 0])("decodes each chunk of an array once, or reads on without room (%d bytes)", async (room) => {
    let decoded = 0;
    function readTile(line, lineEnd, row, rowEnd) {
      const rows = rowEnd - row;
      decoded += (lineEnd - line) * rows;
      return new Float64Array((lineEnd - line) * rows).map(
        (_, i) => 1e6 * (line + Math.floor(i / rows)) + row + (i % rows),
      );
    }
    const reader = readingTiles({ lines: 5, length: 200_000, width: 3, height: 1000, readTile }, createStash(room, 0));
    for (let line = 0; line < 5; line++) {
      expect((await reader(line)(7, 199_993)).findIndex((value, i) => value !== 1e6 * line + 7 + i)).toBe(-1);
    }
    expect(decoded === 5 * 200_000).toBe(room > 0);
  });
});
