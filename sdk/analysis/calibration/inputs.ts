// Runs the engine as far as the rows that depth reads.

import { Engine } from "../../engine/engine.js";
import { column, type Measure } from "../../engine/measure.js";
import { RATE } from "../../engine/signal.js";
import type { Warning } from "../../errors/error.js";
import type { Recording } from "../../formats/types.js";
import { depthInputs, INPUTS } from "../../measures/depth/inputs.js";
import { runPlan } from "../../scoring/channel.js";
import { joinScores } from "../../scoring/join.js";
import { Plan } from "../../scoring/plan.js";
import type { Scores } from "../../scoring/types.js";

const NAMES = Array.from({ length: INPUTS }, (_, i) => `input_${i}`);
const INPUT_COLUMNS: Measure = {
  name: "depth_inputs",
  description: "What depth reads",
  parameters: {},
  columns: () => NAMES.map((name) => column(name, "", name)),
  create: depthInputs,
};

const planFor = (raw: boolean): Plan => new Plan({ raw, measures: [INPUT_COLUMNS.name] }, [INPUT_COLUMNS]);

function rowsOf({ time, columns }: Scores): Float64Array {
  const rows = new Float64Array(time.length * INPUTS);
  for (const [i, name] of NAMES.entries()) {
    const values = columns[name];
    for (let row = 0; row < values.length; row++) rows[row * INPUTS + i] = values[row];
  }
  return rows;
}

export async function channelInputs(
  recording: Recording,
  index: number,
): Promise<{ rows: Float64Array; warnings: Warning[] }> {
  const parts: Scores[] = [];
  for await (const part of runPlan(recording, index, planFor(false))) parts.push(part);
  const scores = joinScores(parts);
  return { rows: rowsOf(scores), warnings: scores.warnings };
}

/** The rows of samples at 128 Hz, with nothing set aside. */
export function rawInputs(samples: Float64Array): Float64Array {
  const engine = Engine.forSamples(planFor(true), RATE);
  engine.feed.push(samples);
  return rowsOf(engine.rowsUntil(engine.feed.wholeSeconds(true), true));
}
