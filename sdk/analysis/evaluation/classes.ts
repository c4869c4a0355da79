// An index in each class, as in Särkelä's table 3.
import { quantileOfSorted } from "../../signal/order-statistics.js";
import { kolmogorovSmirnov } from "../statistics/kolmogorov.js";
import { kruskalWallis, wilcoxonSignedRank } from "../statistics/rank-tests.js";
import { isConstant, mean, pick, standardDeviation } from "../statistics/samples.js";
import type { States } from "../study/states.js";
import { keepRows, type Rows, rowsByLabel } from "../tables/labels.js";
import type { ClassSummary, IndexEvaluation } from "./types.js";

type Means = Map<string, number>;

function against(previous: Means | undefined, means: Means): ClassSummary["againstPrevious"] {
  const differences = [...means].map(([patient, own]) => own - (previous?.get(patient) ?? NaN)).filter(Number.isFinite);
  if (differences.length < 2 || differences.every((difference) => difference === 0)) return undefined;
  return { ...wilcoxonSignedRank(differences), patients: differences.length };
}

export function classesOf(
  values: Float64Array,
  { classes, patient }: States,
  used: Rows,
): Pick<IndexEvaluation, "classes" | "kruskalWallis"> {
  if (!classes) return {};
  const groups = classes.names.flatMap((name, place) => {
    const all = keepRows(used, (row) => classes.placeOf(row) === place);
    const rows = keepRows(all, (row) => !Number.isNaN(values[row]));
    const own = pick(values, rows);
    const patients = [...rowsByLabel(patient, rows)];
    const means: Means = new Map(patients.map(([each, theirs]) => [each, mean(pick(values, theirs))]));
    return all.length > 0 ? [{ name, sorted: own.sort(), means, missing: 1 - rows.length / all.length }] : [];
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
      normality: isConstant(sorted) ? undefined : kolmogorovSmirnov(sorted),
      againstPrevious: against(groups[place - 1]?.means, means),
    })),
    kruskalWallis: kruskalWallis(groups.map(({ sorted }) => sorted).filter(({ length }) => length > 0)),
  };
}
