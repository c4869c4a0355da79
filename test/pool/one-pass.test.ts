import { deepStrictEqual } from "node:assert";
import { expect, it } from "vitest";
import { openRecording, simulateEdf } from "../../sdk/entries/node.js";
import { withOpened } from "../../sdk/pool/opening.js";
import { WHOLE } from "../../sdk/pool/shares.js";
import { scoreChannel } from "../../sdk/scoring/channel.js";
import { joinScores } from "../../sdk/scoring/join.js";
import { edf } from "../formats/builders.js";
import { noise } from "../support/signals.js";

async function joined(blocks) {
  const parts = [];
  for await (const block of blocks) parts.push(block);
  return joinScores(parts);
}

const wide = (count) =>
  edf(
    Array.from({ length: count }, (_, c) => ({
      label: `EEG ${c}`,
      perRecord: 128,
      digits: Array.from(noise(128 * 30, c + 1), (x) => Math.round(300 * x)),
    })),
  );

it.each([
  ["more channels than one pass takes", () => wide(70), { measures: ["sef95", "artefact"], start: 10 }],
  [
    "more rows than wait in memory",
    () => Buffer.concat([...simulateEdf({ duration: 4200, channels: 4 })]),
    { measures: ["spectrum", "bsr"] },
  ],
])("with %s, each channel has the rows that it has alone", async (_, file, settings) => {
  const bytes = file();
  const alone = await openRecording(bytes);
  const fractions = [];
  await withOpened(
    () => openRecording(bytes),
    settings,
    async (opened) => {
      for (const { index, duration, blocks } of opened.channels(WHOLE, (fraction) => fractions.push(fraction))) {
        const scores = await joined(blocks());
        deepStrictEqual(scores, await joined(scoreChannel(alone, index, settings)));
        expect(duration).toBe(scores.time.length);
      }
    },
  );
  expect([fractions.at(-1), fractions]).toEqual([1, fractions.toSorted((a, b) => a - b)]);
});

it("reads a file of many channels once", async () => {
  const bytes = Buffer.concat([...simulateEdf({ duration: 3000, channels: 8 })]);
  let read = 0;
  const source = {
    name: "a.edf",
    size: bytes.length,
    async read(offset, length) {
      read += length;
      return bytes.subarray(offset, offset + length);
    },
  };
  await withOpened(
    () => openRecording(source),
    { measures: ["bsr"], raw: true },
    async (opened) => {
      for (const { blocks } of opened.channels(WHOLE)) await joined(blocks());
    },
  );
  expect(read / bytes.length).toBeLessThan(2.5);
});
