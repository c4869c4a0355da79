// Each table of docs/validation.md, under the name of its marker there.
import { fitLine } from "../../sdk/analysis/statistics/line.js";
import { correlation, spearman } from "../../sdk/analysis/statistics/rank-tests.js";
import { fitSimilarState, fitTwoLimitStates, type MarkedStretch } from "../../sdk/scoring/fit-states.js";
import { score } from "../../sdk/scoring/scorer.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { simulate } from "../../sdk/simulation/simulate.js";
import { type Case, type Choice, complete, count, mean, pooled, spread, table, withBis } from "./cases.js";

const suppressed: Choice = ({ columns }, row) => columns.bsr[row] >= 20;
const unsuppressed = (low: number, high: number): Choice => {
  const inRange = withBis(low, high);
  return (one, row) => inRange(one, row) && one.columns.bsr[row] === 0;
};
const DEPTHS: [string, Choice][] = [
  ["BIS 80 and above", withBis(80, 101)],
  ["BIS 60 to 80", unsuppressed(60, 80)],
  ["BIS 40 to 60", unsuppressed(40, 60)],
  ["BIS below 40", unsuppressed(0, 40)],
  ["`bsr` 20% and above", suppressed],
];

/** Särkelä's table 3, and what stands nearest to each class here. */
const TABLE_3 = [
  ["Awake", "0.71 (0.58 to 0.81)", "0.84 (0.82 to 0.86)", DEPTHS[0]],
  ["Delta", "0.82 (0.80 to 0.84)", "0.85 (0.84 to 0.86)", DEPTHS[2]],
  ["Slow delta", "0.81 (0.79 to 0.83)", "0.85 (0.83 to 0.86)", DEPTHS[3]],
  ["Monophasic", "0.75 (0.71 to 0.79)", "0.82 (0.78 to 0.85)", "monophasic"],
  ["With spikes", "0.73 (0.68 to 0.77)", "0.76 (0.72 to 0.80)", "spikes"],
  ["Periodic discharges", "0.70 (0.65 to 0.74)", "0.74 (0.69 to 0.78)", "periodic discharges"],
  ["Burst suppression", "0.73 (0.65 to 0.78)", "0.70 (0.62 to 0.78)", DEPTHS[4]],
] as const;

function subbands(cases: Case[]): string {
  const names = ["cwse_4_16", "wse_16_32"];
  const { eeg, stages, sampleRate } = simulate();
  const simulated = score(eeg[0], { sampleRate, measures: names }).columns;
  const rows = TABLE_3.map(([title, slow, fast, here]) => {
    const [first, second] = names.map((name) => {
      if (typeof here !== "string") return spread(pooled(cases, name, here[1]), 2);
      const [{ onset, duration }] = stages.filter(({ stage }) => stage === here);
      return spread(simulated[name].subarray(onset + 5, onset + duration), 2);
    });
    return [title, typeof here === "string" ? "Simulated" : here[0], slow, first, fast, second];
  });
  return table(["Class in the paper", "Here", "cWSE, paper", "`cwse_4_16`", "WSE, paper", "`wse_16_32`"], rows);
}

function entropies(cases: Case[]): string {
  const names = ["bis", "state_entropy", "response_entropy", "openibis"];
  const rows = DEPTHS.map(([title, chosen]) => [
    title,
    count(pooled(cases, "bis", chosen).length),
    ...names.map((name) => spread(pooled(cases, name, chosen), 0)),
  ]);
  return table(["Rows", "Seconds", "BIS", ...names.slice(1).map((name) => `\`${name}\``)], rows);
}

function ellerkmann(cases: Case[]): string {
  const [state, response] = complete(pooled(cases, "state_entropy"), pooled(cases, "response_entropy"));
  const below = state.filter((value, row) => response[row] < value).length;
  const line = fitLine(...complete(pooled(cases, "bsr", suppressed), pooled(cases, "state_entropy", suppressed)));
  const ours = `${line.intercept.toFixed(1)} − BSR/${(-1 / line.slope).toFixed(2)}, R² ${line.r2.toFixed(2)}`;
  return table(
    ["", "Paper", "Here"],
    [
      ["Seconds with response entropy below state entropy", "", `${below} of ${count(state.length)}`],
      ["State entropy in suppression (here, `bsr` 20% and above)", "29.0 − BSR/3.25, R² 0.88", ours],
    ],
  );
}

function detectors(cases: Case[]): string {
  const rows = ["bsr", "bsr_energy", "bsr_variance"].map((name) => [
    `\`${name}\``,
    ...[undefined, suppressed].map((chosen) => `${mean(pooled(cases, name, chosen)).toFixed(1)}%`),
    correlation(...complete(pooled(cases, "bsr"), pooled(cases, name))).toFixed(2),
  ]);
  return table(["", "Mean", "Mean where `bsr` is 20% and above", "Correlation with `bsr`"], rows);
}

const rankCorrelations = (cases: Case[], name: string): string =>
  spread(
    cases.map(({ bis, columns }) => spearman(...complete(bis, columns[name])).statistic),
    2,
  );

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

const ANIMAL_STUDY = {
  sef95: "Rises again when deep",
  sef95_bs: "Among the best",
  perm_entropy: "Follows depth; better corrected",
  perm_entropy_bs: "Among the best",
  band_distribution: "Among the best",
  shannon_entropy: "Finds the deepest state at most",
  ratio_of_means_entropy: "Finds no state",
  two_limit_states_spectrum: "The best fitted method",
  two_limit_states_histogram: "Finds the deepest state only, in the rabbit",
  similar_state_spectrum: "Unlike the clinical course",
};

function animal(cases: Case[]): string {
  const scored = withStateModels(cases);
  const rows = Object.entries(ANIMAL_STUDY).map(([name, found]) => [
    `\`${name}\``,
    found,
    rankCorrelations(scored, name),
  ]);
  return table(["", "In the study's animals", "Rank correlation with BIS here"], rows);
}

const OTHERS = `state_entropy response_entropy spectral_entropy approx_entropy sample_entropy composite_perm_entropy
  lempel_ziv beta_ratio power_fast_slow synch_fast_slow aperiodic_slope openibis`.split(/\s+/);

/** In the induction, consciousness is lost at 300 s. */
function others(cases: Case[], { columns }: Case): string {
  const rows = OTHERS.map((name) => [
    `\`${name}\``,
    rankCorrelations(cases, name),
    ...[columns[name].subarray(0, 120), columns[name].subarray(330)].map((part) => median(part).toPrecision(2)),
  ]);
  return table(
    ["", "Rank correlation with BIS", "Induction, first 2 min", "From 30 s after loss of consciousness"],
    rows,
  );
}

function openibis(cases: Case[]): string {
  const pairs = cases.map(({ bis, columns }) => complete(bis, columns.openibis));
  const errors = pairs.map(([bis, index]) => index.map((value, row) => value - bis[row]));
  const r = correlation(...complete(pooled(cases, "bis"), pooled(cases, "openibis")));
  return table(
    ["", "Connor, 12 patients", "Here"],
    [
      ["Correlation with the monitor", "0.94", r.toFixed(2)],
      ["Mean difference", "2.6", mean(Float64Array.from(errors, mean)).toFixed(1)],
    ],
  );
}

export const TABLES: Record<string, (cases: Case[], induction: Case) => string> = {
  subbands,
  entropies,
  ellerkmann,
  detectors,
  animal,
  openibis,
  others,
};
