import { describe, expect, it } from "vitest";
import { score } from "../../sdk/scoring/scorer.js";
import { createRandom } from "../../sdk/signal/random.js";
import { simulate } from "../../sdk/simulation/simulate.js";
import { suppressed } from "../../tools/validation/stand-ins.js";
import { surgery } from "../quality/recordings.js";
import { describeWith } from "../support/needs.js";

const RATE = 125;
const RESTARTS = [1200, 1800, 2400, 3000, 3600];
const ADVISED_SECONDS = 600;
const RAW_SECONDS = 65;
const EVERY_5_MIN = [900, 1200, 1500, 1800, 2100, 2400, 2700, 3000, 3300];

/** The default columns that stray by over `share` from an unbroken run's, in the minute after any of the restarts. */
function strayColumns(samples, options, restarts, replayed, share = 0.01) {
  const { sampleRate } = options;
  const whole = score(samples, options).columns;
  const stray = restarts.flatMap((restart) => {
    const startTime = restart - replayed;
    const part = samples.subarray(sampleRate * startTime, sampleRate * (restart + 61));
    const { columns } = score(part, { ...options, startTime });
    return Object.keys(whole).filter((name) =>
      whole[name].subarray(restart, restart + 60).some((old, row) => {
        const again = columns[name][replayed + row];
        return !(Object.is(old, again) || Math.abs(old - again) <= share * Math.abs(old));
      }),
    );
  });
  return [...new Set(stray)];
}

describe("a scorer that is restarted as the SDK guide advises", () => {
  const options = { sampleRate: 250 };
  const [anaesthetic] = simulate(options).eeg;

  it("rejoins in every default column, from maintenance to emergence", () => {
    expect(strayColumns(anaesthetic, options, EVERY_5_MIN, ADVISED_SECONDS)).toEqual([]);
    expect(strayColumns(anaesthetic, options, EVERY_5_MIN, 20)).toEqual(expect.arrayContaining(["bsr", "depth"]));
  });

  it("needs only its windows when raw, but for the columns that learn", () => {
    const stray = strayColumns(anaesthetic, { ...options, raw: true }, EVERY_5_MIN, RAW_SECONDS, 1e-9);
    expect(stray.filter((name) => name !== "epileptiform")).toEqual(["depth"]);
  });

  it("must see the fall into unbroken suppression, and otherwise gives no number", () => {
    const [sampleRate, fall, restart] = [128, 900, 1800];
    const samples = simulate({ duration: 4 * 3600 }).eeg[0].slice(2400 * sampleRate, 4300 * sampleRate);
    samples.set(suppressed(samples.length - fall * sampleRate, createRandom(1), 2, 6), fall * sampleRate);
    expect(score(samples, { sampleRate }).columns.bsr[restart]).toBeGreaterThan(90);
    expect(strayColumns(samples, { sampleRate }, [restart], restart - fall + ADVISED_SECONDS)).toEqual([]);

    const { columns } = score(samples.subarray((restart - ADVISED_SECONDS) * sampleRate), { sampleRate });
    expect([columns.bsr[ADVISED_SECONDS], columns.depth[ADVISED_SECONDS]]).toEqual([NaN, NaN]);
  });
});

describeWith(["shared"], "a scorer that is restarted in a surgery", () => {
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

  it("rejoins in every default column after the advised replay, and not after a short one", async () => {
    const samples = await surgery(17, 0, 3700);
    expect(strayColumns(samples, { sampleRate: RATE }, EVERY_5_MIN, ADVISED_SECONDS)).toEqual([]);
    expect(strayColumns(samples, { sampleRate: RATE }, EVERY_5_MIN, 20)).toContain("depth");
  });
});
