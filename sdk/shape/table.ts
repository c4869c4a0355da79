// The table that `eeg-depth shape` prints.

import type { Warning } from "../errors/error.js";
import type { Field } from "../formats/tables/table.js";
import type { Channel, Recording } from "../formats/types.js";
import { ARTEFACTS } from "../quality/artefacts.js";
import { EPOCH_SECONDS, type ShapeEpoch, type ShapeEpochSettings, shapeChannel } from "./epochs.js";
import type { Reconstruction } from "./types.js";
import { LOWEST_RATE } from "./wave-shape.js";

const REASONS = [...ARTEFACTS, "suppression", "transient", "flat", "low rate"];

type Columns = Record<string, (epoch: ShapeEpoch) => number>;

const effect =
  (form: keyof Reconstruction, figure: "triangularity" | "betaRatio" | "powerFastSlow") =>
  (epoch: ShapeEpoch): number =>
    epoch.reconstruction?.[form][figure] ?? NaN;

function columnsFor({ surrogates, reconstruct }: ShapeEpochSettings): Columns {
  const columns: Columns = {
    triangularity: (epoch) => epoch.triangularity,
    triangularity_iqr: (epoch) => epoch.triangularityIqr,
    extrema: (epoch) => epoch.extrema,
    alpha_frequency: (epoch) => epoch.alphaFrequency,
    rise_decay: (epoch) => epoch.riseDecay,
    peak_trough: (epoch) => epoch.peakTrough,
  };
  for (const form of reconstruct ? (["original", "sawtooth", "square"] as const) : []) {
    if (form !== "original") columns[`triangularity_${form}`] = effect(form, "triangularity");
    columns[`beta_ratio_${form}`] = effect(form, "betaRatio");
    columns[`power_fast_slow_${form}`] = effect(form, "powerFastSlow");
  }
  if (surrogates) columns.triangularity_baseline = (epoch) => epoch.baseline;
  return columns;
}

export function shapeFields(
  recording: string,
  channel: string,
  epochs: ShapeEpoch[],
  settings: ShapeEpochSettings,
): Field[] {
  return [
    { name: "recording", values: recording },
    { name: "channel", values: channel },
    { name: "time_s", values: epochs.map(({ time }) => time), exact: true },
    ...Object.entries(columnsFor(settings)).map(([name, read]) => ({ name, values: epochs.map(read) })),
    { name: "reason", labels: REASONS, values: epochs.map(({ reason }) => REASONS.indexOf(reason)) },
  ];
}

function whyNothing({ sampleRate, sampleCount }: Channel, reasons: ReadonlySet<string>): Warning {
  if (reasons.size === 0) {
    const seconds = Number((sampleCount / sampleRate).toFixed(2));
    return { code: "too-short", message: `An epoch lasts ${EPOCH_SECONDS} s and there are only ${seconds} s.` };
  }
  if (sampleRate < LOWEST_RATE) {
    return {
      code: "low-rate",
      message: `Wave shape needs ${LOWEST_RATE} Hz or more, and the rate is ${sampleRate} Hz.`,
    };
  }
  const isEmpty = [...reasons].every((reason) => reason === "gap" || reason === "flat");
  const advice = isEmpty ? "" : " With --raw they are measured anyway.";
  return { code: "no-clean-epoch", message: `No epoch could be measured: ${[...reasons].join(", ")}.${advice}` };
}

/** One channel's rows, in blocks, and a warning if none of them has values. `name` fills the `recording` column. */
export async function shapeTable(
  recording: Recording,
  index: number,
  name: string,
  settings: ShapeEpochSettings,
): Promise<{ blocks: Field[][]; warnings: Warning[] }> {
  const channel = recording.channels[index];
  const blocks: Field[][] = [];
  const warnings: Warning[] = [];
  const reasons = new Set<string>();
  for await (const epochs of shapeChannel(recording, index, settings, (warning) => warnings.push(warning))) {
    for (const { reason } of epochs) reasons.add(reason);
    blocks.push(shapeFields(name, channel.name, epochs, settings));
  }
  if (!reasons.has("")) warnings.push({ ...whyNothing(channel, reasons), channel: channel.name });
  return { blocks, warnings };
}
