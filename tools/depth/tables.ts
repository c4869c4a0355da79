// The tables of docs/depth.md. Each person is scored by networks that were fitted, and tuned, without them.

import { agreementOf, type Comparison } from "../../sdk/analysis/calibration/agreement.js";
import { mean, pick, rowsWhere } from "../../sdk/analysis/statistics/samples.js";
import { depthModel } from "../../sdk/measures/depth/measure.js";
import { score } from "../../sdk/scoring/scorer.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { percent } from "../page-parts.js";
import { type Fit, fitBoth, type Teachers, teachersWhere } from "./fit.js";
import type { Track } from "./tracks.js";
import { ASLEEP_UNDER, AWAKE_FROM, type Trial, trialsOf } from "./trials.js";

const FOLDS = 4;
const INNER_FOLDS = 2;
/** The multiples of the shipped decay of the weights among which the inner folds choose. */
const STRICTNESSES = [1 / 9, 1 / 3, 1];
const LIGHT_FROM = 70;
/** In seconds. No depth can be had sooner. */
const WARM_UP = 10;
const BIS_RANGES = [0, 30, 40, 50, 60, 80, 101];

type FitFor = (person: string) => Fit;

function depthsOf({ samples, sampleRate, range, filters }: Track, fitted: Fit): Float64Array {
  const model = { format: depthModel.format, version: depthModel.version, ...fitted };
  return score(samples, { sampleRate, range, filters, measures: ["depth"], models: [model] }).columns.depth;
}

function compared(track: Track, fitFor: FitFor): Comparison {
  const depths = depthsOf(track, fitFor(track.person));
  const read = rowsWhere(depths.length, (second) => second >= WARM_UP && Number.isFinite(track.readings[second]));
  const rows = read.filter((second) => Number.isFinite(depths[second]));
  return { readings: pick(track.readings, rows), depths: pick(depths, rows), total: read.length };
}

function within({ readings, depths }: Comparison, low: number, high: number): Comparison {
  const rows = rowsWhere(readings.length, (row) => readings[row] >= low && readings[row] < high);
  return { readings: pick(readings, rows), depths: pick(depths, rows), total: rows.length };
}

const pooled = (all: Comparison[]): number[] => all.flatMap(({ depths }) => [...depths]);
const shareOf = (values: number[], test: (value: number) => boolean): number =>
  values.filter(test).length / values.length;
const isMissed = (depth: number): boolean => depth < ASLEEP_UNDER;
const isLight = (depth: number): boolean => depth >= LIGHT_FROM;

/** The people are dealt into folds in turn, and so are those of each device. Anyone else gets the first fit. */
function crossFit(teachers: Teachers, folds: number, fitTo: (others: Teachers) => Fit): FitFor {
  const people = [...teachers.patients, ...teachers.volunteers].map(({ person }) => person);
  const foldOf = (person: string): number => Math.max(0, people.indexOf(person)) % folds;
  const fits = Array.from({ length: folds }, (_, fold) =>
    fitTo(teachersWhere(teachers, (person) => foldOf(person) !== fold)),
  );
  return (person) => fits[foldOf(person)];
}

/** That with the least sum of the mean error, the percentage of waking missed, and that of anaesthesia called light. */
function bestStrictness(teachers: Teachers, tracks: readonly Track[]): number {
  const people = new Set([...teachers.patients, ...teachers.volunteers].map(({ person }) => person));
  const own = tracks.filter(({ person }) => people.has(person));
  const losses = STRICTNESSES.map((strictness) => {
    const fitFor = crossFit(teachers, INNER_FOLDS, (others) => fitBoth(others, strictness));
    const all = own.map((track) => compared(track, fitFor));
    const missed = shareOf(pooled(all.map((one) => within(one, AWAKE_FROM, Infinity))), isMissed);
    const light = shareOf(pooled(all.map((one) => within(one, 0, ASLEEP_UNDER))), isLight);
    return agreementOf(all.filter((_, i) => own[i].device === "surgeries")).meanAbsoluteError + 100 * (missed + light);
  });
  const best = STRICTNESSES[losses.indexOf(Math.min(...losses))];
  console.log(
    `Of ${people.size} people, the inner folds choose ${best.toFixed(2)} times the decay: ${losses.map((loss) => loss.toFixed(2)).join(", ")}.`,
  );
  return best;
}

const markdown = (rows: string[][]): string =>
  rows.map((row, i) => `| ${row.join(" | ")} |\n${i === 0 ? `|${"---|".repeat(row.length)}\n` : ""}`).join("");

function errorTable(all: Comparison[]): string {
  const ranges = BIS_RANGES.slice(1).map((high, i) => all.map((one) => within(one, BIS_RANGES[i], high)));
  const figures = [all, ...ranges].map((cases) => agreementOf(cases.filter(({ depths }) => depths.length > 0)));
  const inMaintenance = all.map((one) => agreementOf([within(one, 0, ASLEEP_UNDER)]).correlation);
  const errors = all.map((one) => agreementOf([one]).meanAbsoluteError);
  console.log(
    `Cases err by ${Math.min(...errors).toFixed(1)} to ${Math.max(...errors).toFixed(1)}, and by ${mean(errors).toFixed(2)} in the mean.`,
  );
  console.log(
    `Correlation: ${figures[0].correlation.toFixed(3)} in all; a median of ${median(inMaintenance).toFixed(2)} within a case under BIS 60.`,
  );
  return markdown([
    ["BIS", "All", ...ranges.map((_, i) => `${BIS_RANGES[i]}-${BIS_RANGES[i + 1] - 1}`)],
    ["Error", ...figures.map(({ meanAbsoluteError }) => meanAbsoluteError.toFixed(1))],
    ["Bias", ...figures.map(({ bias }) => bias.toFixed(1))],
  ]);
}

function trialRow({ name, tracks }: Trial, fitFor: FitFor, isWrong: (depth: number) => boolean): string[] {
  const all = tracks.map((track) => compared(track, fitFor));
  const depths = pooled(all);
  return [name, median(depths).toFixed(0), percent(shareOf(depths, isWrong)), percent(agreementOf(all).coverage, 0)];
}

/** `isNested` is false for a quick look, with the shipped settings in every fold. */
export function tablesOf(teachers: Teachers, tracks: readonly Track[], isNested: boolean): string[] {
  if (isNested) bestStrictness(teachers, tracks);
  const fitFor = crossFit(teachers, FOLDS, (others) => fitBoth(others, isNested ? bestStrictness(others, tracks) : 1));
  const { awake, asleep } = trialsOf(tracks);
  const resting = awake[1].tracks;
  const medians = resting.map((track) => Math.round(median(compared(track, fitFor).depths)));
  console.log(`The medians of those at rest, at Fp1: ${medians.sort((a, b) => a - b).join(" ")}.`);
  const unseen = fitBoth({
    ...teachers,
    volunteers: teachers.volunteers.filter(({ device }) => device !== "arithmetic"),
  });
  const awakeRows = awake.map((trial) => trialRow(trial, fitFor, isMissed));
  awakeRows.splice(
    3,
    0,
    trialRow({ name: "Set left out", tracks: resting }, () => unseen, isMissed),
  );
  return [
    errorTable(tracks.filter(({ device }) => device === "surgeries").map((track) => compared(track, fitFor))),
    markdown([["Awake", "Median", "Under 60", "Given"], ...awakeRows]),
    markdown([
      ["Anaesthetised", "Median", "From 70", "Given"],
      ...asleep.map((trial) => trialRow(trial, fitFor, isLight)),
    ]),
  ];
}
