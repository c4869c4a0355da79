// Runs the engine as far as the features of depth, and keeps those of the seconds that have a reading.

import { Engine } from "../../engine/engine.js";
import { column, type Measure } from "../../engine/measure.js";
import type { Series } from "../../engine/series.js";
import { RATE } from "../../engine/signal.js";
import type { Warning } from "../../errors/error.js";
import type { Filters, Recording } from "../../formats/types.js";
import { depthFeatures, TOO_LITTLE } from "../../measures/depth/features.js";
import { doubts, wakingOdds } from "../../measures/depth/guard.js";
import { FEATURES } from "../../measures/depth/layout.js";
import { heldBsr } from "../../measures/depth/suppression.js";
import { runPlan } from "../../scoring/channel.js";
import { Plan } from "../../scoring/plan.js";
import { pick, rowsWhere } from "../statistics/samples.js";

/** The reading that the `depth` of each second should foretell, from the first second on. NaN where there is none. */
export type Readings = Float32Array;

/** For each reading, its row of features and its `bsr`. All are NaN where there is too little signal. */
export interface Examples {
  features: Float32Array;
  bsr: Float64Array;
  /** The built-in guard's, or NaN where it leaves depth in doubt. */
  odds: Float64Array;
  readings: Float64Array;
}

/** A plan whose scoring fills in the examples. */
function collecting(readings: Readings): { plan: Plan; examples: Examples } {
  const given = Float64Array.from(readings.filter(Number.isFinite));
  const unknown = (): Float64Array => new Float64Array(given.length).fill(Number.NaN);
  const features = new Float32Array(given.length * FEATURES).fill(Number.NaN);
  const examples = { features, bsr: unknown(), odds: unknown(), readings: given };
  const collector: Measure = {
    name: "depth_examples",
    description: "",
    parameters: {},
    columns: () => [column("depth_examples", "", "")],
    create(signal): Series {
      const stage = depthFeatures(signal);
      const bsr = heldBsr(signal);
      const odds = wakingOdds(signal);
      const doubt = doubts(signal, odds);
      let next = 0;
      return signal.derive("depth examples", 1, () => (out, count) => {
        out.fill(0);
        for (let row = 0; row < count; row++) {
          if (!Number.isFinite(readings[signal.elapsed + row])) continue;
          const index = next++;
          if (stage.evidence.get(row) === TOO_LITTLE) continue;
          features.set(stage.features.row(row).view(), index * FEATURES);
          examples.bsr[index] = bsr.get(row);
          // Deep suppression has a depth without any features, and so without odds.
          if (doubt.get(row) === 0) examples.odds[index] = Number.isNaN(odds.get(row)) ? -Infinity : odds.get(row);
        }
      });
    },
  };
  return { plan: new Plan({ measures: [collector.name] }, [collector]), examples };
}

export async function examplesOfChannel(
  recording: Recording,
  index: number,
  readings: Readings,
): Promise<{ examples: Examples; warnings: Warning[] }> {
  const { plan, examples } = collecting(readings);
  const warnings: Warning[] = [];
  for await (const part of runPlan(recording, index, plan)) warnings.push(...part.warnings);
  return { examples, warnings };
}

/** Of samples at 128 Hz. */
export function examplesOfSamples(samples: Float64Array, readings: Readings, filters?: Filters): Examples {
  const { plan, examples } = collecting(readings);
  const engine = Engine.forSamples(plan, RATE, { filters });
  engine.feed.push(samples);
  engine.rowsUntil(engine.feed.wholeSeconds(true), true);
  return examples;
}

export function examplesWhere({ features, bsr, odds, readings }: Examples, keep: (row: number) => boolean): Examples {
  const rows = rowsWhere(readings.length, keep);
  const kept = new Float32Array(rows.length * FEATURES);
  for (const [i, row] of rows.entries())
    kept.set(features.subarray(row * FEATURES, (row + 1) * FEATURES), i * FEATURES);
  return { features: kept, bsr: pick(bsr, rows), odds: pick(odds, rows), readings: pick(readings, rows) };
}
