// What each stage of a default run costs once it is compiled, beside the least that its arithmetic needs.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { Graph } from "../../sdk/engine/graph.js";
import type { score } from "../../sdk/scoring/scorer.js";
import { cyclesIn } from "../clock.js";
import { longRecordings } from "../command.js";
import { duration, printFigure, QUICK, scratchFolder, sdk } from "../harness.js";

/** A core starts at most so many 128-bit operations in a cycle. */
const OPERATIONS_A_CYCLE = 4;
/** Vectors of two in a second of signal, in its spectrum up to 47 Hz, and in the window of template matching. */
const SAMPLES = 64;
const BINS = 48;
const TEMPLATES = 1024;
/** A biquad takes five multiplications and four additions. */
const SECTION = 9 * SAMPLES;
/** A logarithm in single precision, and its term, for a vector of two. */
const LOG = 10;

/** By the keys of their stages, in the order in which they claim them, with their vector operations for a second. */
const GROUPS: [name: string, keys: RegExp, operations: number][] = [
  // A merge step each for sliding and for two edges, four for the tables, and five for each of two stripes.
  ["Template matching", /matches|approx/, TEMPLATES * (3 + 4 + 2 * 5)],
  ["Resampling", /resampled/, 2 * 40 * SAMPLES],
  [
    "Conditioning and quality",
    /low-passed|conditioned|activity|artefact|watch|clean but|quality/,
    5 * SECTION + 30 * SAMPLES,
  ],
  ["Heart and suppression", /heart|pulse|levelled|quiet|suppression of/, SECTION + (18 + 4 + 30) * SAMPLES],
  ["depth", /depth|odds|held bsr/, BINS + 10 * LOG + 3394 / 2],
  ["State and response entropy", /brain|balanced|state_entropy|response_entropy/, (6 + LOG) * BINS],
  ["Wavelets and epileptiform", /db\d|wse|flags|monophasic|spike|patterns|epileptiform/, (12 + 26 + 4) * SAMPLES],
  ["Shannon and permutation entropy", /shannon|motifs|perm_|extremes|range/, (4 + 3) * SAMPLES + 26 * LOG],
  // A real transform of 256 points takes 2 N log₂ N operations.
  ["Spectrum and its measures", /./, (2 * 256 * 8) / 2 + 8 * SAMPLES + (8 + LOG) * BINS],
];

/** Bundled as the package is: between modules, the loader's own getters would be timed. */
async function loadEngine(): Promise<{ Graph: typeof Graph; score: typeof score }> {
  const outfile = join(scratchFolder("budget"), "engine.mjs");
  const contents = `export { Graph } from "./sdk/engine/graph.ts"; export { score } from "./sdk/scoring/scorer.ts";`;
  await build({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", outfile });
  return import(pathToFileURL(outfile).href);
}

export async function run(): Promise<void> {
  const { Graph, score } = await loadEngine();
  const spent = GROUPS.map(() => 0);
  const { derive } = Graph.prototype;
  Graph.prototype.derive = function (key, width, setUp, ...rest) {
    const group = GROUPS.findIndex(([, keys]) => keys.test(key));
    const timed: typeof setUp = () => {
      const step = setUp();
      return (out, count) => {
        const start = performance.now();
        step(out, count);
        spent[group] += (performance.now() - start) / 1000;
      };
    };
    return derive.call(this, key, width, timed, ...rest);
  };

  let best = GROUPS.map(() => Infinity);
  for (let round = 0; round < (QUICK ? 1 : 4); round++) {
    spent.fill(0);
    let seconds = 0;
    for (const path of longRecordings().paths) {
      const recording = await sdk.openRecording(path);
      const { sampleRate, range } = recording.channels[0];
      seconds += score(await recording.read(0), { sampleRate, range }).time.length;
      await recording.close();
    }
    best = best.map((least, group) => Math.min(least, spent[group] / seconds));
  }
  for (const [group, [name, , operations]] of GROUPS.entries()) {
    const least = operations / OPERATIONS_A_CYCLE / cyclesIn(1);
    printFigure(name, `${duration(best[group])} a second of EEG; its arithmetic ${duration(least)}`);
  }
}
