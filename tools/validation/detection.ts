// How well discharges and suppression are found: in the surgeries, with stand-ins added, and in labelled clips.
import { readFileSync } from "node:fs";
import { RATE } from "../../sdk/engine/signal.js";
import { score } from "../../sdk/scoring/scorer.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { createRandom } from "../../sdk/signal/random.js";
import { code, table } from "../page-parts.js";
import { type Case, mean, pooled, readPair, withBis } from "./cases.js";
import { heartbeats, spikeWaves, sum, withSuppression } from "./stand-ins.js";

const ANAESTHESIA = withBis(1, 60);
const STRETCH_SECONDS = 120;
const STRETCHES_A_CASE = 8;
const percent = (share: number): string => `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
const shareUp = (flags: Float64Array): number => mean(flags.map((flag) => +(flag === 1)));

/** Clean anaesthesia without suppression, at 128 Hz, from all through each case. */
function stretchesOf(cases: Case[]): Float64Array[] {
  return cases.flatMap((one) => {
    const ends: number[] = [];
    for (let row = 0, run = 0; row < one.bis.length; row++) {
      run = ANAESTHESIA(one, row) && one.columns.artefact[row] === 0 && one.columns.bsr[row] === 0 ? run + 1 : 0;
      if (run > 0 && run % STRETCH_SECONDS === 0) ends.push(row + 1);
    }
    const { samples, sampleRate } = one;
    return ends
      .filter((_, i) => i % Math.ceil(ends.length / STRETCHES_A_CASE) === 0)
      .map((end) => samples.subarray((end - STRETCH_SECONDS) * sampleRate, end * sampleRate))
      .map((stretch) => resample(stretch, { from: sampleRate, to: RATE }));
  });
}

export function epileptiform(cases: Case[]): string {
  const measures = ["spike", "epileptiform"];
  const stretches = stretchesOf(cases);
  const ordinary = (some: Case[], name: string): number => mean(pooled(some, name, ANAESTHESIA));
  const added = (make: typeof spikeWaves, start: number, end: number): string[] => {
    const results = stretches.map((stretch, seed) => {
      const waves = make(stretch.length, createRandom(seed))
        .fill(0, 0, start * RATE)
        .fill(0, end * RATE);
      return score(sum(stretch, waves), { sampleRate: RATE, measures }).columns;
    });
    const shares = (name: string): Float64Array =>
      Float64Array.from(results, (all) => shareUp(all[name].slice(start, end)));
    return measures.map((name) => percent(mean(shares(name))));
  };
  return table(
    ["Seconds flagged", ...measures.map(code)],
    [
      ["BIS below 60", ...measures.map((name) => percent(ordinary(cases, name)))],
      ["Its worst case", ...measures.map((name) => percent(Math.max(...cases.map((one) => ordinary([one], name)))))],
      ["Spike-waves, 2 min from the start", ...added(spikeWaves, 0, STRETCH_SECONDS)],
      ["Spike-waves, 30 s", ...added(spikeWaves, 60, 90)],
      ...[40, 80].map((size) => [
        `ECG of ${size} µV, 2 min`,
        ...added((length, random) => heartbeats(length, random, size), 0, STRETCH_SECONDS),
      ]),
    ],
  );
}

const CLASSES = {
  Seizure: ["seizure"],
  "Generalised periodic": ["gpd"],
  "Lateralised periodic": ["lpd"],
  "Rhythmic delta": ["lrda", "grda"],
  Other: ["other"],
};
/** The votes are on the 10 s from here. */
const LABELLED_FROM = 20;

/** A clip counts as flagged if any second of those that the experts voted on is. */
export async function clips(folder: string): Promise<string> {
  const [header, ...lines] = readFileSync(`${folder}/votes.csv`, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const references = ["F7", "Cz"];
  const found: { label: string; flagged: boolean[] }[] = [];
  for (const [name, ...votes] of lines) {
    const flagged: boolean[] = [];
    for (const reference of references) {
      const { samples, sampleRate } = await readPair(`${folder}/${name}.edf`, "Fp1", reference);
      const flags = score(samples, { sampleRate, measures: ["epileptiform"] }).columns.epileptiform;
      flagged.push(flags.subarray(LABELLED_FROM, LABELLED_FROM + 10).includes(1));
    }
    found.push({ label: header[1 + votes.indexOf(`${Math.max(...votes.map(Number))}`)], flagged });
  }
  const rows = Object.entries(CLASSES).map(([title, labels]) => {
    const own = found.filter(({ label }) => labels.includes(label));
    return [title, ...references.map((_, i) => `${own.filter(({ flagged }) => flagged[i]).length}/${own.length}`)];
  });
  return table(["Clips flagged", ...references.map((reference) => `Fp1-${reference}`)], rows);
}

export function suppression(cases: Case[]): string {
  const stretches = stretchesOf(cases);
  const errorOf = (share: number, raw: boolean, ecg: number): string => {
    const errors = Float64Array.from(stretches, (stretch, seed) => {
      const random = createRandom(seed);
      const { samples, marks } = withSuppression(stretch, share, random);
      const beating = sum(samples, heartbeats(samples.length, random, ecg));
      const { bsr } = score(beating, { sampleRate: RATE, raw, measures: ["bsr"] }).columns;
      return Math.abs(bsr[STRETCH_SECONDS - 1] - 100 * mean(marks.subarray(-60 * RATE)));
    });
    return mean(errors).toFixed(1);
  };
  const rows = [0.13, 0.43, 0.69].map((share) => [
    percent(share),
    ...[errorOf(share, true, 0), errorOf(share, false, 0), errorOf(share, false, 25)],
  ]);
  const means = ["bsr", "bsr_energy", "bsr_variance"].map(
    (name) => `${code(name)} ${mean(pooled(cases, name, ANAESTHESIA)).toFixed(1)}%`,
  );
  return `${table(["Suppressed", "Raw", "Default", "With ECG of 25 µV"], rows)}\n\nMeans at BIS below 60: ${means.join(", ")}.`;
}
