import { describe, expect, it } from "vitest";
import { poolOn } from "../../sdk/pool/pool.js";
import { shareCount, shareOf, sharesOf } from "../../sdk/pool/shares.js";

/** Threads that only count how many of them are busy. Each source is an hour of as many channels as it says. */
function countingExecutor(threads) {
  const executor = {
    threads,
    busy: 0,
    mostBusy: 0,
    jobs: 0,
    async run({ task, input }) {
      executor.jobs++;
      executor.mostBusy = Math.max(executor.mostBusy, ++executor.busy);
      await new Promise((resolve) => setImmediate(resolve));
      executor.busy--;
      const channels = Array.from({ length: Number(input.source) }, (_, label) => ({ label, time: [], columns: {} }));
      const count = task === "scoreOrShare" ? shareCount(input.shares, channels.length, 3600, 1) : 1;
      return {
        value: count > 1 ? count : { channels: shareOf(channels, input.share ?? sharesOf(1)[0]), warnings: [] },
      };
    },
    close: async () => {},
  };
  return executor;
}

describe("the schedule", () => {
  it("spreads one 64-channel file over every thread", async () => {
    const executor = countingExecutor(12);
    const { channels } = await poolOn(executor).score("64");
    expect(channels.map(({ label }) => label)).toEqual([...Array(64).keys()]);
    expect(executor.mostBusy).toBe(12);
  });

  it("fills every thread with a thousand one-channel files, at one job each", async () => {
    const executor = countingExecutor(12);
    for await (const { error } of poolOn(executor).scoreAll(Array(1000).fill("1"))) expect(error).toBeUndefined();
    expect([executor.mostBusy, executor.jobs]).toEqual([12, 1000]);
  });

  it("does not share a file that is slower to open than to score", () => {
    expect(shareCount(8, 2, 3600, 2000)).toBe(1);
  });
});
