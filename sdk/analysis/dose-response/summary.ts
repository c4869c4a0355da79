// Fits over patients, as in Ellerkmann's table 1.
import { median } from "../../signal/order-statistics.js";
import { wilcoxonSignedRank } from "../statistics/rank-tests.js";
import { mean, pairsOf, standardDeviation } from "../statistics/samples.js";
import { studentT } from "../statistics/student.js";
import type { EffectComparison, EffectSummary, ParameterName, RecordingFit } from "./types.js";

export type Quantity = keyof EffectSummary["quantities"];

export const QUANTITY_TITLES: Record<Quantity, string> = {
  ke0: "ke0, /min",
  halfTime: "Half-time, min",
  e0: "E0",
  plateau: "Plateau",
  emax: "Emax",
  ec50: "EC50",
  ec50Mac: "EC50, MAC",
  gamma: "γ",
  ec50Second: "Second EC50",
  gammaSecond: "Second γ",
  r2: "R²",
  pk: "Pk",
};

export function isUndetermined({ undetermined }: RecordingFit, quantity: Quantity): boolean {
  const parameter = quantity === "halfTime" ? "ke0" : quantity === "ec50Mac" ? "ec50" : quantity;
  return undetermined.includes(parameter as ParameterName);
}

/** One runaway value would decide a mean, so only determined ones count. */
export function spreadsOf(fits: readonly RecordingFit[]): EffectSummary["quantities"] {
  const present = (Object.keys(QUANTITY_TITLES) as Quantity[]).filter((quantity) =>
    fits.some((fit) => fit[quantity] !== undefined),
  );
  return Object.fromEntries(
    present.map((quantity) => {
      const sound = fits.filter((fit) => fit.converged && !isUndetermined(fit, quantity));
      const values = sound.map((fit) => fit[quantity] ?? NaN).filter(Number.isFinite);
      return [
        quantity,
        { mean: mean(values), sd: standardDeviation(values), median: median(values), n: values.length },
      ];
    }),
  );
}

/** Paired tests of R² and Pk between each two effects. */
export function compareEffects(fits: readonly RecordingFit[]): EffectComparison[] {
  const pairs = pairsOf([...new Set(fits.map(({ effect }) => effect))]);
  return [...new Set(fits.map(({ channel }) => channel))].flatMap((channel) =>
    pairs.flatMap(([first, second]) =>
      (["r2", "pk"] as const).flatMap((quantity) => {
        // Every effect has a fit for each recording, in the same order.
        const [a, b] = [first, second].map((effect) =>
          fits.filter((fit) => fit.effect === effect && fit.channel === channel),
        );
        const differences = a.flatMap((fit, i) =>
          fit.converged && b[i].converged ? fit[quantity] - b[i][quantity] : [],
        );
        if (differences.length < 2) return [];
        const wilcoxon = differences.some(Boolean) ? wilcoxonSignedRank(differences) : undefined;
        const tests = { studentT: studentT(differences, 0), wilcoxon };
        return [{ first, second, channel, quantity, n: differences.length, difference: mean(differences), ...tests }];
      }),
    ),
  );
}
