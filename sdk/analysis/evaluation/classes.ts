// An index in each class, as in Särkelä's table 3.
import { quantileOfSorted } from "../../signal/order-statistics.js";
import { againstNormal } from "../statistics/kolmogorov.js";
import { kruskalWallisOf, rankSumsOf, wilcoxonSignedRank } from "../statistics/rank-tests.js";
import { isConstant, mean, pick, standardDeviation } from "../statistics/samples.js";
import type { States } from "../study/states.js";
import { type Rows, rowsByLabel } from "../tables/labels.js";
import type { Observations } from "./observations.js";
import type { ClassSummary, IndexEvaluation } from "./types.js";

type Means = Map<string, number>;

function against(previous: Means | undefined, means: Means): ClassSummary["againstPrevious"] {
  const differences = [...means].map(([patient, own]) => own - (previous?.get(patient) ?? NaN)).filter(Number.isFinite);
  if (differences.length < 2 || differences.every((difference) => difference === 0)) return undefined;
  return { ...wilcoxonSignedRank(differences), patients: differences.length };
}

export function classesOf(
  index: Observations,
  { classes, patient }: States,
  used: Rows,
): Pick<IndexEvaluation, "classes" | "kruskalWallis"> {
  if (!classes) return {};
  const { values, order } = index;
  const { names, codes } = classes;
  const sizes = new Uint32Array(names.length);
  for (const row of used) sizes[codes[row]]++;
  const byClass = rowsByLabel(classes, order);
  const groups = names.flatMap((name, place) => {
    const rows = byClass.get(name) ?? new Uint32Array();
    const means: Means = new Map(
      Array.from(rowsByLabel(patient, rows), ([each, theirs]) => [each, mean(pick(values, theirs))]),
    );
    return sizes[place] > 0
      ? [{ name, sorted: pick(values, rows), means, missing: 1 - rows.length / sizes[place] }]
      : [];
  });
  return {
    classes: groups.map(({ name, sorted, means, missing }, place) => ({
      name,
      n: sorted.length,
      missing,
      median: quantileOfSorted(sorted, 0.5),
      quartiles: [quantileOfSorted(sorted, 0.25), quantileOfSorted(sorted, 0.75)],
      mean: mean(sorted),
      sd: standardDeviation(sorted),
      normality: isConstant(sorted) ? undefined : againstNormal(sorted),
      againstPrevious: against(groups[place - 1]?.means, means),
    })),
    kruskalWallis: kruskalWallisOf(rankSumsOf(index, names.length, (row) => codes[row])),
  };
}
