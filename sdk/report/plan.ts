// What the charts need of the scoring settings.
import type { Recording } from "../formats/types.js";
import { DEFAULT_MEASURES } from "../measures/catalogue.js";
import { PRESETS } from "../measures/presets.js";
import { tableColumns } from "../scoring/channel.js";
import { planOf } from "../scoring/settings.js";
import type { ScoreSettings } from "../scoring/types.js";
import type { Series } from "./timeline.js";
import type { TimelinePlan } from "./timeline-builder.js";

/** By entropy, the flag that holds its cutoff. */
const FLAGS = { cwse_4_16: "monophasic", wse_16_32: "spike" };

/** The same settings, with the columns of the spectral array added. No other value changes. */
export function withSpectrum(settings: ScoreSettings): ScoreSettings {
  const measures = settings.measures ?? PRESETS[settings.preset ?? ""]?.measures ?? ["default"];
  return { ...settings, measures: [...measures, "spectrum"] };
}

export async function planTimeline(
  recording: Recording,
  index: number,
  settings: ScoreSettings,
): Promise<TimelinePlan> {
  const { name, sampleCount, sampleRate } = recording.channels[index];
  const plan = await planOf(settings);
  const cutoffs = Object.entries(FLAGS).map(([entropy, flag]) => [
    entropy,
    plan.parameters(plan.column(flag).measure).cutoff,
  ]);
  const factsOf = (column: string): Pick<Series, "window" | "isAdded"> => {
    // A flag has the window of its entropy.
    const [entropy] = Object.entries(FLAGS).find(([, flag]) => flag === column) ?? [];
    const measure = (entropy ? plan.column(entropy) : plan.columns.find((each) => each.name === column))?.measure;
    if (!measure) return {};
    const { window } = plan.parameters(measure);
    const isAdded = !DEFAULT_MEASURES.some((usual) => usual.name === measure.name);
    return { window: typeof window === "number" ? window : undefined, isAdded };
  };
  const end = Math.min(plan.end, sampleCount / sampleRate);
  const columns = await tableColumns(recording, settings);
  return {
    channel: name,
    start: Math.floor(Math.min(plan.start, end) / plan.step) * plan.step,
    end,
    step: plan.step,
    cutoffs: Object.fromEntries(cutoffs),
    columns: columns.map((column) => ({ ...column, ...factsOf(column.name) })),
    annotations: (await recording.annotations()).filter(
      ({ onset, duration }) => onset + duration >= plan.start && onset <= plan.end,
    ),
  };
}
