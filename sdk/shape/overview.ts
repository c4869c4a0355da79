// What a report on wave shape draws.

import type { Recording } from "../formats/types.js";
import { EPOCH_SECONDS, epochLayout, type ShapeEpoch, type ShapeEpochSettings, shapeEpochs } from "./epochs.js";
import { withoutMains } from "./mains.js";
import { type Quartiles, quartiles } from "./quartiles.js";
import type { Reconstruction, WaveShape } from "./types.js";
import { checkShapeSettings, shapesOf } from "./wave-shape.js";

export interface ShapeOverview {
  /** Every epoch, with its reconstruction and baseline unless it has a `reason`. */
  epochs: ShapeEpoch[];
  /** The measured epoch nearest the middle, as the paper chose, with `band` and the signals of its `reconstruction`. */
  example?: Required<Pick<ShapeEpoch, "time" | "band" | "reconstruction">>;
  /** The paper's figure 6: at each frequency, the quartiles over epochs of the change in power, in dB. */
  spectralChange?: { frequencies: Float64Array; sawtooth: Quartiles[]; square: Quartiles[] };
}

function changeBy(form: keyof Reconstruction, all: readonly Reconstruction[]): Quartiles[] {
  return Array.from(all[0].original.power, (_, bin) =>
    quartiles(all.map((one) => 10 * Math.log10(one[form].power[bin] / one.original.power[bin]))),
  );
}

/** `example` and `spectralChange` are missing where no epoch could be measured. */
export async function shapeOverview(
  recording: Recording,
  index: number,
  settings: ShapeEpochSettings = {},
): Promise<ShapeOverview> {
  const full = { ...settings, reconstruct: true, surrogates: settings.surrogates || 2, signals: false };
  const epochs = await shapeEpochs(recording, index, full);
  const measured = epochs.filter(({ reason }) => !reason);
  if (measured.length === 0) return { epochs };

  const offMiddle = ({ time }: ShapeEpoch): number => Math.abs(2 * time - (epochs.length + 1) * EPOCH_SECONDS);
  const { time } = measured.reduce((best, epoch) => (offMiddle(epoch) < offMiddle(best) ? epoch : best));
  const { sampleRate, sampleCount } = recording.channels[index];
  const { startOf, length } = epochLayout(sampleRate, sampleCount);
  const stored = await recording.readSamples(index, startOf(time / EPOCH_SECONDS - 1), length);
  const samples = settings.raw ? stored : withoutMains(stored, sampleRate);
  const withSignals = checkShapeSettings({ ...full, surrogates: 0, signals: true });
  const { band, reconstruction } = shapesOf([samples], sampleRate, withSignals)[0] as Required<WaveShape>;

  const all = measured.flatMap(({ reconstruction }) => reconstruction ?? []);
  const { frequencies } = all[0].original;
  return {
    epochs,
    example: { time, band, reconstruction },
    spectralChange: { frequencies, sawtooth: changeBy("sawtooth", all), square: changeBy("square", all) },
  };
}
