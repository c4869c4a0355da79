// Our figures beside those of the papers.
import { readdirSync } from "node:fs";
import { fitLine } from "../../sdk/analysis/statistics/line.js";
import { predictionProbability } from "../../sdk/analysis/statistics/pk.js";
import { correlation } from "../../sdk/analysis/statistics/rank-tests.js";
import { fitSimilarState, fitTwoLimitStates, type MarkedStretch } from "../../sdk/scoring/fit-states.js";
import { score } from "../../sdk/scoring/scorer.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { simulate } from "../../sdk/simulation/simulate.js";
import { code, table } from "../page-parts.js";
import { type Case, type Choice, complete, mean, pooled, readPair, withBis } from "./cases.js";

const suppressed: Choice = ({ columns }, row) => columns.bsr[row] >= 20;
const unsuppressed = (low: number, high: number): Choice => {
  const inRange = withBis(low, high);
  return (one, row) => inRange(one, row) && one.columns.bsr[row] === 0;
};
const AWAKE = withBis(80, 101);
const SURGICAL = unsuppressed(40, 60);
const DEEP = unsuppressed(0, 40);

/** The medians of Särkelä's table 3, and what stands nearest to each class here. */
const TABLE_3 = [
  ["Awake", 0.71, 0.84, AWAKE],
  ["Delta", 0.82, 0.85, SURGICAL],
  ["Slow delta", 0.81, 0.85, DEEP],
  ["Monophasic", 0.75, 0.82, "monophasic"],
  ["Spikes", 0.73, 0.76, "spikes"],
  ["Periodic", 0.7, 0.74, "periodic discharges"],
  ["Burst suppression", 0.73, 0.7, suppressed],
] as const;

export function subbands(cases: Case[]): string {
  const names = ["cwse_4_16", "wse_16_32"];
  const { eeg, stages, sampleRate } = simulate();
  const simulated = score(eeg[0], { sampleRate, measures: names }).columns;
  const valuesOf = (name: string, here: Choice | string): Float64Array => {
    if (typeof here !== "string") return pooled(cases, name, here);
    const [{ onset, duration }] = stages.filter(({ stage }) => stage === here);
    return simulated[name].subarray(onset + 5, onset + duration);
  };
  const rows = TABLE_3.map((row) => [
    row[0],
    ...names.map((name, i) => `${median(valuesOf(name, row[3])).toFixed(2)} (${(i ? row[2] : row[1]).toFixed(2)})`),
  ]);
  return table(["Class", ...names.map(code)], rows);
}

/** In seconds of the induction, in which consciousness is lost at 300. */
const INDUCTION_AWAKE = 120;
const INDUCTION_ASLEEP = 330;

export async function entropies(cases: Case[], induction: Case, awakeFolder: string): Promise<string> {
  const stateOf = ({ samples, sampleRate }: Pick<Case, "samples" | "sampleRate">, options = {}): Float64Array =>
    score(samples, { sampleRate, measures: ["state_entropy"], ...options }).columns.state_entropy;
  const shown = (values: ArrayLike<number>): string => median(values).toFixed(0);
  const surgeries = (title: string, options: object): string[] => {
    const scored = cases.map((one) => ({ ...one, columns: { ...one.columns, state: stateOf(one, options) } }));
    return [title, ...[AWAKE, SURGICAL, DEEP].map((chosen) => shown(pooled(scored, "state", chosen)))];
  };
  const waking = async (paths: string[]): Promise<string> => {
    const medians: number[] = [];
    for (const path of paths) medians.push(median(stateOf(await readPair(`${awakeFolder}/${path}`, "Fp1"))));
    return shown(medians);
  };
  const resting = readdirSync(`${awakeFolder}/arithmetic`).filter((name) => name.includes("rest"));
  const state = induction.columns.state_entropy;
  const rows = [
    surgeries("Surgeries, raw", { raw: true }),
    surgeries("Surgeries", {}),
    surgeries("With `highpass=2`", { filters: { highpass: 2 } }),
    ["Induction", shown(state.subarray(0, INDUCTION_AWAKE)), "", shown(state.subarray(INDUCTION_ASLEEP))],
    ["Blinking", await waking(["blinking.edf"]), "", ""],
    ["Arithmetic set", await waking(resting.map((name) => `arithmetic/${name}`)), "", ""],
  ];
  const line = fitLine(...complete(pooled(cases, "bsr", suppressed), pooled(cases, "state_entropy", suppressed)));
  const fitted = `${line.intercept.toFixed(0)} − BSR/${(-1 / line.slope).toFixed(2)}`;
  return `${table(["Median", "Awake", "BIS 40-60", "Deeper"], rows)}\n\nIn their few minutes of suppression, the surgeries give ${fitted}.`;
}

/** Every whole 20 s in which the monitor stays within a state's range. */
function marksOf({ samples, sampleRate, bis }: Case, ranges: Record<string, [number, number]>): MarkedStretch[] {
  return Array.from({ length: Math.floor(bis.length / 20) }, (_, piece) => 20 * piece).flatMap((start) =>
    Object.entries(ranges)
      .filter(([, [low, high]]) => bis.subarray(start, start + 20).every((value) => value >= low && value < high))
      .map(([state]) => ({
        state,
        sampleRate,
        samples: samples.subarray(start * sampleRate, (start + 20) * sampleRate),
      })),
  );
}

/** Each half of the cases is scored with models fitted on the other half. */
function withStateModels(cases: Case[]): Case[] {
  const limits: Record<string, [number, number]> = { awake: [80, 101], deep: [0, 35] };
  const models = [1, 0].map((half) => {
    const marks = cases
      .filter((_, i) => i % 2 === half)
      .flatMap((one) => marksOf(one, { ...limits, light: [55, 75], surgical: [40, 45] }));
    const ends = marks.filter(({ state }) => state in limits);
    return [fitTwoLimitStates(ends), fitTwoLimitStates(ends, { feature: "histogram" }), fitSimilarState(marks)];
  });
  return cases.map((one, i) => {
    const { columns } = score(one.samples, { sampleRate: one.sampleRate, measures: ["bsr"], models: models[i % 2] });
    return { ...one, columns: { ...one.columns, ...columns } };
  });
}

const RANKED = `sef95 sef95_bs perm_entropy perm_entropy_bs band_distribution shannon_entropy ratio_of_means_entropy
  two_limit_states_spectrum two_limit_states_histogram similar_state_spectrum state_entropy response_entropy
  spectral_entropy approx_entropy sample_entropy composite_perm_entropy lempel_ziv beta_ratio power_fast_slow
  synch_fast_slow aperiodic_slope openibis`.split(/\s+/);

export function ranking(cases: Case[]): string {
  const scored = withStateModels(cases);
  const pkOf = (name: string): number =>
    median(scored.map(({ bis, columns }) => predictionProbability(...complete(columns[name], bis)).pk));
  const ranked = RANKED.map((name) => ({ name, pk: pkOf(name) })).sort((a, b) => b.pk - a.pk);
  return `${ranked.map(({ name, pk }) => `${code(name)} ${pk.toFixed(2)}`).join(", ")}.`;
}

export function openibis(cases: Case[]): string {
  const pairs = cases.map(({ bis, columns }) => complete(bis, columns.openibis));
  const errors = pairs.map(([bis, index]) => index.map((value, row) => value - bis[row]));
  const r = correlation(...complete(pooled(cases, "bis"), pooled(cases, "openibis")));
  const difference = mean(Float64Array.from(errors, mean));
  return `Its correlation with the monitor is ${r.toFixed(2)}, and it reads ${difference.toFixed(0)} higher.`;
}
