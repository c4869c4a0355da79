// Seeded damage to files. A reader must answer it with a result or one of our errors, quickly and in little memory.
import { expect } from "vitest";
import { EegDepthError } from "../../sdk/entries/node.js";
import { noise } from "../support/signals.js";
import { type Files, openFiles } from "./builders.js";

const ODD_NUMBERS = ["0", "-1", "1e-300", "1e308", "99999999", "0.000001", "4294967296", "NaN", "", "1.5"];
const ODD_WORDS = [0, 0xffffffff, 0x7fffffff, 0x80000000, 0x7ff80000, 0x7f800000, 1];

export function mutate(original: Uint8Array | string, seed: number): Buffer {
  const draws = noise(40, seed * 2654435761).values();
  const below = (limit: number) => Math.floor((draws.next().value + 0.5) * limit);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(3); edits > 0 && bytes.length > 4; edits--) {
    // Headers come first, and are where damage matters most.
    const at = below(below(3) > 0 ? Math.min(bytes.length - 4, 1100) : bytes.length - 4);
    const kind = below(7);
    if (kind === 0) bytes = bytes.subarray(0, at);
    else if (kind === 1) bytes[at] = below(256);
    else if (kind === 2) bytes.writeUInt32LE(ODD_WORDS[below(ODD_WORDS.length)], at);
    else if (kind === 3) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + below(16))]);
    else {
      const text = bytes.toString("latin1");
      const numbers = [...text.slice(0, 2000).matchAll(/-?[\d.]+ {0,7}/g)];
      if (numbers.length === 0) continue;
      const { 0: number, index } = numbers[below(numbers.length)];
      const odd = ODD_NUMBERS[below(ODD_NUMBERS.length)];
      const fitted = number.endsWith("  ")
        ? odd.padEnd(number.length).slice(0, number.length)
        : number.replace(/\S+/, odd);
      bytes = Buffer.from(text.slice(0, index) + fitted + text.slice(index + number.length), "latin1");
    }
  }
  return bytes;
}

async function readAll(files: Files, options) {
  const recording = await openFiles(files, options);
  expect(Number.isFinite(recording.duration)).toBe(true);
  for (const [index, { sampleCount }] of recording.channels.entries()) {
    for (const first of [0, Math.max(0, sampleCount - 2000)]) {
      expect((await recording.readSamples(index, first, 2000)).length).toBe(Math.min(2000, sampleCount));
    }
  }
  await recording.annotations();
  await recording.close();
}

/** Damages one of `files` at a time. `wrap` packs the damaged bytes, so that the damage gets past a checksum. */
export async function expectSurvivesMutation(files: Files, { options = {}, wrap = (bytes) => bytes, runs = 300 } = {}) {
  const names = Object.keys(files);
  const outcomes = { read: 0, refused: 0 };
  for (let seed = 1; seed <= runs * Number(process.env.EEG_DEPTH_FUZZ ?? 1); seed++) {
    const name = names[seed % names.length];
    const [clock, memory] = [process.cpuUsage(), process.memoryUsage().arrayBuffers];
    try {
      await readAll({ ...files, [name]: wrap(mutate(files[name], seed)) }, options);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof EegDepthError) || error.code === "invalid-argument") {
        throw new Error(`${name}, seed ${seed}: ${error}`, { cause: error });
      }
      outcomes.refused++;
    }
    expect(process.cpuUsage(clock).user, `${name}, seed ${seed}: µs`).toBeLessThan(2e6);
    expect(process.memoryUsage().arrayBuffers - memory, `${name}, seed ${seed}: bytes`).toBeLessThan(64e6);
  }
  expect(outcomes.read, "damaged files that could still be read").toBeGreaterThan(0);
  return outcomes;
}
