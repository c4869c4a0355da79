// Sequential floating forward search (Pudil, Novovičová and Kittler, Pattern Recognit Lett 1994;15:1119).

export interface Subset {
  features: number[];
  error: number;
}

/** The search may go so far beyond the cap, because it can only drop a feature once it has found better ones. */
const OVERSHOOT = 2;
/** A lesser gain is rounding, on which the search could go round for ever. */
const GAIN = 1 - 1e-10;

/** The best subset found of each size from 1 to `most`. `errorOf` is Infinity for a subset that cannot be used. */
export function floatingSearch(count: number, most: number, errorOf: (features: number[]) => number): Subset[] {
  const best: Subset[] = [{ features: [], error: Infinity }];
  const improves = (options: number[][]): boolean => {
    let improved = false;
    for (const features of options) {
      const error = errorOf(features);
      if (!(error < GAIN * (best[features.length]?.error ?? Infinity))) continue;
      best[features.length] = { features, error };
      improved = true;
    }
    return improved;
  };
  const all = Array.from({ length: count }, (_, feature) => feature);
  const without = ({ features }: Subset): number[][] => features.map((out) => features.filter((kept) => kept !== out));
  for (let size = 0; size < most + OVERSHOOT; ) {
    const { features } = best[size];
    improves(all.filter((added) => !features.includes(added)).map((added) => [...features, added]));
    if (!best[++size]) break;
    while (size > 2 && improves(without(best[size]))) size--;
  }
  return best.slice(1, most + 1);
}

/** The smallest subset that no larger one betters by `threshold`, as a share of its error, for each feature added. */
export function smallestSufficient(subsets: readonly Subset[], threshold: number): Subset {
  const isEnough = ({ error }: Subset, place: number): boolean =>
    subsets.slice(place + 1).every((larger, extra) => larger.error >= error * (1 - threshold) ** (extra + 1));
  return subsets.find(isEnough) as Subset;
}
