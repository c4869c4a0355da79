// Two-sided tests on ranks, with SciPy's choices between the exact distribution and the normal one.
import { invalid, type Samples } from "../../errors/checks.js";
import { chiSquareP, normalP, studentP, type TestResult } from "./distributions.js";
import { countBelow, eachRank, type Levels, levelsOf, midranks, type Ordered, ordered } from "./ranks.js";
import { completeRows, coSpread, insufficient, isConstant, sum } from "./samples.js";

const SIGNED_RANK_EXACT_TO = 50;
const RANK_SUM_EXACT_TO = 8;

/** The exact distribution, held as the coefficients of its generating polynomial, is multiplied by 1 + sign·qᵏ. */
function multiply(ways: Float64Array, k: number, sign: 1 | -1): void {
  for (let total = ways.length - 1; total >= k; total--) ways[total] += sign * ways[total - k];
}

/**
 * Wilcoxon's signed-rank test of paired samples, or of differences if `y` is left out. Zero differences are dropped.
 * The statistic is the lesser rank sum. p is exact for up to 50 pairs without ties or zeros; otherwise it is normal,
 * corrected for ties and not for continuity.
 */
export function wilcoxonSignedRank(x: Samples, y?: Samples): TestResult {
  const [first, second] = completeRows(y ? { x, y } : { x }, 1);
  const differences = first.map((value, i) => value - (second?.[i] ?? 0)).filter((value) => value !== 0);
  const n = differences.length;
  if (n === 0) throw insufficient("The signed-rank test needs a pair that differs, but every difference is 0.");
  const { ranks, ties } = midranks(differences.map(Math.abs));
  const positive = sum(ranks.filter((_, i) => differences[i] > 0));
  const statistic = Math.min(positive, (n * (n + 1)) / 2 - positive);
  if (n > SIGNED_RANK_EXACT_TO || ties > 0 || n < first.length) {
    const variance = (n * (n + 1) * (2 * n + 1) - ties / 2) / 24;
    return { statistic, p: normalP((statistic - (n * (n + 1)) / 4) / Math.sqrt(variance)) };
  }
  const ways = new Float64Array(statistic + 1).fill(1, 0, 1);
  for (let k = 1; k <= n; k++) multiply(ways, k, 1);
  return { statistic, p: Math.min(1, (2 * sum(ways)) / 2 ** n) };
}

export interface RankSums {
  sizes: number[];
  rankSums: number[];
  ties: number;
}

export function rankSumsOf(pooled: Ordered, groupCount: number, groupOf: (row: number) => number): RankSums {
  const sizes = new Array<number>(groupCount).fill(0);
  const rankSums = [...sizes];
  const ties = eachRank(pooled, (row, rank) => {
    const group = groupOf(row);
    sizes[group]++;
    rankSums[group] += rank;
  });
  return { sizes, rankSums, ties };
}

function pooledRanks(groups: Float64Array[]): RankSums {
  const groupOfRow = groups.flatMap((group, place) => new Array<number>(group.length).fill(place));
  return rankSumsOf(
    ordered(Float64Array.from(groups.flatMap((group) => [...group]))),
    groups.length,
    (row) => groupOfRow[row],
  );
}

/** P(U ≤ u), from the Gaussian binomial coefficient Π (1 − q^(large + k)) / (1 − qᵏ). */
function exactRankSumTail(u: number, small: number, large: number): number {
  const ways = new Float64Array(u + 1).fill(1, 0, 1);
  let all = 1;
  for (let k = 1; k <= small; k++) {
    multiply(ways, large + k, -1);
    for (let total = k; total <= u; total++) ways[total] += ways[total - k];
    all *= (large + k) / k;
  }
  return sum(ways) / all;
}

/**
 * Wilcoxon's rank-sum (Mann-Whitney) test of two independent samples. The statistic is U of `x`. p is exact where a
 * sample has at most 8 values and there are no ties; otherwise it is normal, corrected for ties and continuity.
 */
export function wilcoxonRankSum(x: Samples, y: Samples): TestResult {
  const groups = [...completeRows({ x }, 1), ...completeRows({ y }, 1)];
  const [nx, ny] = groups.map((group) => group.length);
  const { rankSums, ties } = pooledRanks(groups);
  const n = nx + ny;
  const statistic = rankSums[0] - (nx * (nx + 1)) / 2;
  const lesser = Math.min(statistic, nx * ny - statistic);
  if (ties === 0 && Math.min(nx, ny) <= RANK_SUM_EXACT_TO) {
    return { statistic, p: Math.min(1, 2 * exactRankSumTail(lesser, Math.min(nx, ny), Math.max(nx, ny))) };
  }
  const excess = (nx * ny) / 2 - lesser - 0.5;
  const variance = ((nx * ny) / 12) * (n + 1 - ties / (n * (n - 1)));
  return { statistic, p: excess > 0 ? normalP(excess / Math.sqrt(variance)) : 1 };
}

/** The Kruskal-Wallis test of two or more independent samples: H corrected for ties, and p from χ². */
export function kruskalWallis(samples: readonly Samples[]): TestResult {
  if (!Array.isArray(samples) || samples.length < 2) throw invalid("samples", "a list of two or more arrays", samples);
  const groups = samples.flatMap((sample, i) => completeRows({ [`samples[${i}]`]: sample }, 1));
  if (groups.every((group) => isConstant(group) && group[0] === groups[0][0])) {
    throw insufficient("The Kruskal-Wallis test needs values that differ, but all are the same.");
  }
  return kruskalWallisOf(pooledRanks(groups));
}

/** Empty groups do not count. */
export function kruskalWallisOf({ sizes, rankSums, ties }: RankSums): TestResult {
  const n = sum(sizes);
  const between = sum(sizes.map((size, i) => size && size * (rankSums[i] / size - (n + 1) / 2) ** 2));
  const statistic = (12 * between) / (n * (n + 1)) / (1 - ties / (n ** 3 - n));
  return { statistic, p: chiSquareP(statistic, sizes.filter(Boolean).length - 1) };
}

/** Pearson's r; NaN if either side is constant. */
export function correlation(x: Float64Array, y: Float64Array): number {
  if (isConstant(x) || isConstant(y)) return NaN;
  return Math.max(-1, Math.min(1, coSpread(x, y) / Math.sqrt(coSpread(x) * coSpread(y))));
}

export function rankCorrelation(x: Ordered, y: Levels): number {
  const below = countBelow(y, x.order);
  const middle = (x.order.length + 1) / 2;
  const sums = { xx: 0, xy: 0, yy: 0 };
  eachRank(x, (row, rank) => {
    const level = y.codes[row];
    const other = (below[level] + below[level + 1] + 1) / 2 - middle;
    sums.xx += (rank - middle) * (rank - middle);
    sums.xy += (rank - middle) * other;
    sums.yy += other * other;
  });
  return Math.max(-1, Math.min(1, sums.xy / Math.sqrt(sums.xx * sums.yy)));
}

/** Spearman's rank correlation as the statistic, with p from Student's t. Both are NaN if either side is constant. */
export function spearman(x: Samples, y: Samples): TestResult {
  const [first, second] = completeRows({ x, y }, 2);
  const rho = rankCorrelation(ordered(first), levelsOf(second));
  const degrees = first.length - 2;
  return { statistic: rho, p: studentP(rho * Math.sqrt(degrees / (1 - rho * rho)), degrees) };
}
