import { checkChoice, checkNumber, invalid } from "../../errors/checks.js";
import { sum } from "../statistics/samples.js";

const MAC_AT_40 = {
  halothane: 0.75,
  isoflurane: 1.17,
  enflurane: 1.63,
  sevoflurane: 1.8,
  desflurane: 6.6,
  n2o: 104,
};

export type Agent = keyof typeof MAC_AT_40;
export const AGENTS = Object.keys(MAC_AT_40) as Agent[];

/** The minimum alveolar concentration in vol% at an age of 1 to 120 years (Mapleson, Br J Anaesth 1996;76:179). */
export function ageAdjustedMac(agent: Agent, age: number): number {
  return MAC_AT_40[checkChoice("agent", agent, AGENTS)] * 10 ** (-0.00269 * (checkNumber("age", age, 1, 120) - 40));
}

/**
 * End-tidal concentrations in vol% as a multiple of the age-adjusted MAC. The fractions of the agents add.
 *
 * @example
 * macFraction({ isoflurane: 0.99, n2o: 67 }, 5); // 1.2
 */
export function macFraction(concentrations: Partial<Record<Agent, number>>, age: number): number {
  if (typeof concentrations !== "object" || concentrations === null) {
    throw invalid("concentrations", "an object such as { sevoflurane: 2 }", concentrations);
  }
  const given = Object.entries(concentrations) as [Agent, number][];
  return sum(given.map(([agent, value]) => checkNumber(agent, value, 0, 100) / ageAdjustedMac(agent, age)));
}
