// The wave shape of a recording's channel, epoch by epoch.

import { checkInteger, checkOptions } from "../errors/checks.js";
import type { Warning } from "../errors/error.js";
import type { Recording } from "../formats/types.js";
import { MAX_SEED } from "../signal/random.js";
import { withoutMains } from "./mains.js";
import type { ShapeSettings, WaveShape } from "./types.js";
import {
  checkFlag,
  checkShapeSettings,
  defectOf,
  LOWEST_RATE,
  noShape,
  SETTING_NAMES,
  shapesOf,
} from "./wave-shape.js";

export const EPOCH_SECONDS = 40;
/** About so many samples are read at a time. */
const READ_SAMPLES = 1 << 16;

export interface ShapeEpochSettings extends ShapeSettings {
  /** Keeps epochs with artefacts or suppression, and leaves mains hum in. Default false. */
  raw?: boolean;
}

export interface ShapeEpoch extends WaveShape {
  /** The second at which the epoch ends. */
  time: number;
  /** Why its values are NaN: an artefact, `suppression`, `transient`, `gap`, `flat` or `low rate`. Otherwise "". */
  reason: string;
}

export function checkShapeEpochSettings(settings: ShapeEpochSettings): Required<ShapeEpochSettings> {
  checkOptions(settings, ["raw", ...SETTING_NAMES]);
  return { ...checkShapeSettings(settings), raw: checkFlag("raw", settings.raw) };
}

/** Where epochs lie among the samples. At a rate that is not whole they are still equally long. */
export function epochLayout(sampleRate: number, sampleCount: number) {
  const exact = EPOCH_SECONDS * sampleRate;
  const length = Math.floor(exact + 1e-6);
  return {
    length,
    count: Math.floor((sampleCount + 1e-6) / exact),
    startOf: (epoch: number): number => Math.ceil(epoch * exact - 1e-6),
  };
}

interface Pending {
  epoch: ShapeEpoch;
  samples: Float64Array;
  seed: number;
}

/** A few epochs at a time, so that memory does not grow with the recording. */
export async function* shapeChannel(
  recording: Recording,
  index: number,
  settings: ShapeEpochSettings = {},
  warn?: (warning: Warning) => void,
): AsyncGenerator<ShapeEpoch[]> {
  const checked = checkShapeEpochSettings(settings);
  const { channels } = recording;
  const { sampleRate, sampleCount } = channels[checkInteger("channelIndex", index, 0, channels.length - 1)];
  const { length, count, startOf } = epochLayout(sampleRate, sampleCount);
  const tooSlow = sampleRate < LOWEST_RATE;
  const screen =
    checked.raw || tooSlow
      ? undefined
      : (await import("./screen.js")).screenEpochs(recording, index, EPOCH_SECONDS, warn);
  const batch = 2 * Math.ceil(READ_SAMPLES / 2 / Math.max(length, 4096));

  for (let first = 0; first < count; first += batch) {
    const end = Math.min(count, first + batch);
    const stretch = await recording.readSamples(index, startOf(first), startOf(end - 1) + length - startOf(first));
    const epochs: ShapeEpoch[] = [];
    const pending: Pending[] = [];
    for (let place = first; place < end; place++) {
      const offset = startOf(place) - startOf(first);
      const samples = stretch.subarray(offset, offset + length);
      const verdict: string = (await screen?.next())?.value ?? "";
      const reason = tooSlow ? "low rate" : (defectOf(samples) ?? verdict);
      const epoch = { time: (place + 1) * EPOCH_SECONDS, reason, ...noShape() };
      epochs.push(epoch);
      // With one seed for all, the baselines would share their error, and no average over epochs would shrink it.
      const seed = (checked.seed + place) % (MAX_SEED + 1);
      if (!reason) pending.push({ epoch, seed, samples: checked.raw ? samples : withoutMains(samples, sampleRate) });
    }
    while (pending.length > 0) {
      const pair = pending.splice(0, 2);
      const shapes = shapesOf(
        pair.map(({ samples }) => samples),
        sampleRate,
        checked,
        pair.map(({ seed }) => seed),
      );
      for (const [lane, { epoch }] of pair.entries()) Object.assign(epoch, shapes[lane]);
    }
    yield epochs;
  }
  // Some warnings come only at the end of the recording.
  await screen?.next();
}

/**
 * The shape of the alpha waves in each whole 40 s epoch of a channel, by the method of Pullon 2019. Unless `raw`, an
 * epoch that holds an artefact or burst suppression has NaN values and a `reason`.
 */
export async function shapeEpochs(
  recording: Recording,
  channelIndex: number,
  settings: ShapeEpochSettings = {},
): Promise<ShapeEpoch[]> {
  const epochs: ShapeEpoch[] = [];
  for await (const some of shapeChannel(recording, channelIndex, settings)) epochs.push(...some);
  return epochs;
}
