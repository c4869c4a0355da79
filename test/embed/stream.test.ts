import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { joinScores } from "../../sdk/scoring/join.js";
import { createScorer, score } from "../../sdk/scoring/scorer.js";
import { createScoreStream } from "../../sdk/scoring/stream.js";
import { noise } from "../support/signals.js";

async function through(chunks, options) {
  const parts = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(createScoreStream(options))) parts.push(part);
  return parts;
}

describe("the score stream", () => {
  it("gives the rows, events and warnings of score, and no empty chunk", async () => {
    const samples = noise(250 * 70).map((value, n) => (n >= 250 * 66 ? Number.NaN : 40 * value));
    const chunks = Array.from({ length: Math.ceil(samples.length / 37) }, (_, i) =>
      samples.subarray(37 * i, 37 * i + 37),
    );
    const parts = await through(chunks, { sampleRate: 250 });
    const whole = score(samples, { sampleRate: 250 });
    expect(whole.events.length * whole.warnings.length).toBeGreaterThan(0);
    expect(joinScores(parts)).toEqual(whole);
    expect(parts).toHaveLength(70);
  });

  it("throws at once on a wrong option, and fails on a wrong chunk", async () => {
    expect(() => createScoreStream({ sampleRate: 0 })).toThrow(/sampleRate/);
    await expect(through(["1,2,3"], { sampleRate: 128 })).rejects.toMatchObject({ code: "invalid-argument" });
  });

  const guide = readFileSync(new URL("../../docs/sdk.md", import.meta.url), "utf8");
  const delays = [...guide.matchAll(/^\| ([\d.]+) Hz \| (\d+) \| (\d+) ms \|$/gm)].map((row) =>
    row.slice(1).map(Number),
  );

  it("finds the guide's table of delays", () => expect(delays.length).toBeGreaterThan(4));

  it.each(delays)("at %d Hz gives each row %d samples after its second, as the guide says", (sampleRate, late, ms) => {
    const scorer = createScorer({ sampleRate, measures: ["all"] });
    const found = [];
    for (const [n, value] of noise(Math.ceil(3.9 * sampleRate)).entries()) {
      for (const second of scorer.push([40 * value]).time) found.push(n + 1 - Math.ceil(second * sampleRate));
    }
    expect(found).toEqual([late, late, late]);
    expect(Math.round((1000 * late) / sampleRate)).toBe(ms);
  });
});
