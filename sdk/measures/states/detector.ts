// A detector that `select` has built: a weighted sum of other columns, and a cutoff.

import { column, defineMeasure, type FeatureSettings, type ModelKind } from "../../engine/measure.js";
import { number } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { emitRuns } from "../../engine/runs.js";
import { checkChoice, checkNumber, invalid } from "../../errors/checks.js";
import { PRESETS } from "../presets.js";
import { userMeasure } from "../registry.js";

export interface Detector {
  format: string;
  version: number;
  /** Its flag's column, and its events' kind. The weighted sum is in `NAME_index`. */
  name: string;
  features: { column: string; weight: number }[];
  /** A detection is a sum at or above the cutoff (`rises`), or at or below it (`falls`). */
  direction: "rises" | "falls";
  cutoff: number;
  /** For people: the classes that it was built to detect, and the channel that it was built on. */
  detects?: string;
  channel?: string;
  /** From version 2: what its features were scored with. */
  settings?: FeatureSettings;
}

/** A detector is named by the rules for any user's measure. */
export const checkDetectorName = (name: unknown): string =>
  userMeasure({ name: name as string, window: 1, compute: () => Number.NaN }).name;

function checkFeatures(features: unknown): Detector["features"] {
  if (!Array.isArray(features) || features.length === 0) {
    throw invalid("A detector's features", "a list of columns with their weights", features);
  }
  return features.map((feature) => {
    if (typeof feature?.column !== "string") throw invalid("A feature's column", "a name", feature?.column);
    return { column: feature.column, weight: checkNumber(`The weight of ${feature.column}`, feature.weight) };
  });
}

function checkSettings(settings: unknown): FeatureSettings {
  if (typeof settings !== "object" || settings === null) throw invalid("A detector's settings", "an object", settings);
  const { raw, preset, set } = settings as FeatureSettings;
  if (preset !== undefined) checkChoice("A detector's preset", preset, Object.keys(PRESETS));
  return { raw, preset, set };
}

/** As flags, in one spelling: a preset counts by what it does. The detector's own cutoff is no feature's setting. */
function flagsOf({ raw, preset = "", set }: FeatureSettings, name: string): string {
  const implied = PRESETS[preset];
  const changes = Object.entries({ ...implied?.set, ...set }).filter(([key]) => !key.startsWith(`${name}.`));
  const flags = [
    ...((raw ?? implied?.raw) ? ["--raw"] : []),
    ...(implied?.prepare ? [`--preset ${preset}`] : []),
    ...changes.map(([key, value]) => `--set ${key}=${value}`).sort(),
  ];
  return flags.join(" ") || "the default settings";
}

export const DETECTOR: ModelKind = {
  format: "eeg-depth/detector",
  version: 2,
  read(model, settings) {
    const name = checkDetectorName(model.name);
    const features = checkFeatures(model.features);
    const rises = checkChoice("A detector's direction", model.direction, ["rises", "falls"]) === "rises";
    const built = model.version === 1 ? undefined : flagsOf(checkSettings(model.settings), name);
    const description = `1 where ${name}_index is at or ${rises ? "above" : "below"} its cutoff`;
    return defineMeasure({
      name,
      description,
      parameters: {
        cutoff: number(checkNumber("A detector's cutoff", model.cutoff), "where the flag turns", -Infinity),
      },
      columns: () => [
        column(`${name}_index`, "", `Weighted sum of ${features.map((feature) => feature.column).join(", ")}`),
        column(name, "", description),
      ],
      create(signal, { cutoff }) {
        const used = flagsOf(settings, name);
        if (built !== undefined && built !== used) {
          const problem = `The detector ${name} was built on features scored with ${built}, and these have ${used}`;
          signal.warn("detector-settings", `${problem}. Its cutoff may not hold.`);
        }
        const terms = features.map(({ column, weight }) => ({ weight, values: signal.column(column) }));
        const both = signal.derive(`detector ${name}`, 2, () => (out, count) => {
          for (let row = 0; row < count; row++) {
            const index = terms.reduce((total, { weight, values }) => total + weight * values.get(row), 0);
            out.set(row, 0, index);
            out.set(row, 1, Number.isNaN(index) ? index : +(rises ? index >= cutoff : index <= cutoff));
          }
        });
        emitRuns(
          signal,
          name,
          eachRow(signal, `flag of ${name}`, (row) => both.get(row, 1)),
          () => name,
        );
        return both;
      },
    });
  },
};
