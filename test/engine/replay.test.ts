import { expect, it } from "vitest";
import { score } from "../../sdk/scoring/scorer.js";
import { surgery } from "../quality/recordings.js";
import { describeWith } from "../support/needs.js";

const RATE = 125;
const RESTARTS = [1200, 1800, 2400, 3000, 3600];

describeWith(["shared"], "a scorer that is restarted", () => {
  it("comes near the old one after the replay that the SDK guide advises, and not after a short one", async () => {
    const samples = await surgery(17, 0, 3700);
    const options = { sampleRate: RATE, measures: ["depth", "state_entropy", "bsr", "sef95"] };
    const whole = score(samples, options).columns;
    const farthestAfter = (replayed) =>
      RESTARTS.flatMap((restart) => {
        const startTime = restart - replayed;
        const { columns } = score(samples.subarray(RATE * startTime, RATE * (restart + 61)), { ...options, startTime });
        return options.measures.flatMap((name) =>
          [...whole[name].subarray(restart, restart + 60)].map((value, row) => {
            const again = columns[name][replayed + row];
            return Object.is(value, again) ? 0 : Number.isNaN(value - again) ? Infinity : Math.abs(value - again);
          }),
        );
      }).reduce((most, difference) => Math.max(most, difference));
    expect(farthestAfter(600)).toBeLessThan(0.5);
    expect(farthestAfter(20)).toBeGreaterThan(1);
  });
});
