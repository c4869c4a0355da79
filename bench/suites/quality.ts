// What conditioning, the judge and depth add to a second of signal. None can be timed alone, so each is the difference
// between two runs.
import { duration, printFigure, QUICK, sdk, timeRuns } from "../harness.js";

const TARGET_SECONDS = 4e-6;
/** Depth shares its spectrum and its suppression ratio with these. */
const SHARED = ["quality", "sef95", "bsr"];
const RUNS = [
  { measures: ["quality"], raw: true },
  { measures: ["quality"] },
  { measures: SHARED },
  { measures: [...SHARED, "depth"] },
];

export async function run(): Promise<void> {
  const seconds = QUICK ? 600 : 7200;
  for (const sampleRate of [128, 500]) {
    // A signal without artefacts, since rejected seconds would save work.
    const [samples] = sdk.simulate({ duration: seconds, sampleRate }).eeg;
    const best = RUNS.map(() => Infinity);
    for (let round = 0; round < (QUICK ? 4 : 20); round++) {
      for (const [i, settings] of RUNS.entries()) {
        best[i] = Math.min(
          best[i],
          (await timeRuns(() => sdk.score(samples, { sampleRate, ...settings }), 1)) / seconds,
        );
      }
    }
    const quality = best[1] - best[0];
    const depth = best[3] - best[2];
    const verdict = `target ${duration(TARGET_SECONDS)} for both ${quality + depth <= TARGET_SECONDS ? "met" : "MISSED"}`;
    printFigure(
      `a second at ${sampleRate} Hz`,
      `conditioning and quality ${duration(quality)}; depth ${duration(depth)}; ${verdict}`,
    );
  }
}
