// What the quality layer and depth add to a default run. Neither can be switched off alone, so the scorer is built
// twice, once with the judge, the watches and the waking rule of bsr left empty.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build, type Plugin } from "esbuild";
import { DEFAULT_MEASURES } from "../../sdk/measures/catalogue.js";
import { checkEqual, duration, printFigure, QUICK, scratchFolder, sdk, timeRuns } from "../harness.js";

const TARGET = 0.15;
const ADDED = ["depth", "quality", "muscle"];
const CALLS = /\bwatch(Unit|Mains|Ecg)\(this.*;|\bjudge\(this, \{.*\}\)|quietEnvelope\(signal, rule.threshold\)/g;

/** Notes in `removed` each call that it takes out. */
const withoutQuality = (removed: string[]): Plugin => ({
  name: "without-quality",
  setup(bundler) {
    bundler.onLoad({ filter: /(channel-signal|measures.bsr)\.ts$/ }, async ({ path }) => {
      const contents = (await readFile(path, "utf8")).replace(CALLS, (call) => {
        removed.push(call);
        return call.startsWith("watch") ? ";" : call.startsWith("judge") ? "gapsOnly(this, state)" : "signal.samples";
      });
      return { contents, loader: "ts" };
    });
  },
});

async function scorerWith(name: string, plugins: Plugin[]): Promise<typeof sdk.score> {
  const outfile = join(scratchFolder("quality"), `${name}.mjs`);
  const entry = fileURLToPath(new URL("../../sdk/scoring/scorer.ts", import.meta.url));
  await build({ entryPoints: [entry], outfile, bundle: true, format: "esm", platform: "node", plugins });
  return (await import(pathToFileURL(outfile).href)).score;
}

export async function run(): Promise<void> {
  const removed: string[] = [];
  const [whole, bare] = [await scorerWith("whole", []), await scorerWith("bare", [withoutQuality(removed)])];
  if (removed.length !== 5) throw new Error(`Expected to leave out 5 calls, and found ${removed.length}.`);
  const measures = DEFAULT_MEASURES.map(({ name }) => name).filter((name) => !ADDED.includes(name));
  const seconds = QUICK ? 600 : 7200;

  for (const sampleRate of [128, 500]) {
    // A signal without artefacts, since rejected seconds would save the other measures work.
    const [samples] = sdk.simulate({ duration: seconds, sampleRate }).eeg;
    const runs = [() => whole(samples, { sampleRate }), () => bare(samples, { sampleRate, measures })];
    checkEqual("approx_entropy", runs[0]().columns.approx_entropy, runs[1]().columns.approx_entropy, 0);
    const best = [Infinity, Infinity];
    for (let round = 0; round < (QUICK ? 4 : 12); round++) {
      for (const [i, work] of runs.entries()) best[i] = Math.min(best[i], (await timeRuns(work, 1)) / seconds);
    }
    const added = best[0] / best[1] - 1;
    const verdict = `+${(100 * added).toFixed(1)}%, target ${100 * TARGET}% ${added <= TARGET ? "met" : "MISSED"}`;
    printFigure(
      `a second at ${sampleRate} Hz, with quality and depth`,
      `${duration(best[0])}; without ${duration(best[1])}; ${verdict}`,
    );
  }
}
