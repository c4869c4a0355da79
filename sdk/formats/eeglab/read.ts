// EEGLAB: the fields of its `EEG` structure, saved as such or each on its own, and perhaps a file of samples beside them.
import type { Warning } from "../../errors/error.js";
import type { Fields, MatlabVendor } from "../arrays/fields.js";
import { describeVariables, type NumericVariable } from "../arrays/variables.js";
import { FLOAT32, UNSCALED } from "../encodings.js";
import { framesOf } from "../frames.js";
import { checkLimit } from "../limits.js";
import { baseName, extensionOf, withExtension } from "../paths.js";
import { corrupt, missingCompanion, type ReadSamples, unsupported } from "../reader.js";
import { gapWarnings, onTimeline, readingRuns } from "../runs.js";
import type { ByteSource, ChannelKind } from "../types.js";
import { MICROVOLTS } from "../units.js";
import { readEvents } from "./events.js";

/** Epochs shorter than this, in seconds, are responses to stimuli, and would put several joins into every window. */
const SHORTEST_EPOCH = 4;

interface Shape {
  channels: number;
  /** Of each epoch. A continuous set is one. */
  points: number;
  epochs: number;
}

interface Samples {
  count: number;
  reader(channel: number): ReadSamples;
}

/** Single precision, frame after frame in an `.fdt` file, and channel after channel in the older `.dat`. */
async function samplesBeside(
  source: ByteSource,
  named: string,
  { channels, points, epochs }: Shape,
  warnings: Warning[],
): Promise<Samples> {
  const extension = extensionOf(named) === "dat" ? "dat" : "fdt";
  // Files are often renamed, or copied and changed, without the name within being mended.
  const data = (await source.sibling?.(withExtension(source.name, extension))) ?? (await source.sibling?.(named));
  if (!data) throw missingCompanion(source, baseName(named) || withExtension(source.name, extension));
  const claimed = points * epochs;
  const count = Math.floor(data.size / (channels * FLOAT32.bytes));
  const isWhole = data.size === claimed * channels * FLOAT32.bytes;
  const isCut = count > 0 && count < claimed && extension === "fdt" && data.size % (claimed * FLOAT32.bytes) !== 0;
  if (!isWhole && !isCut) {
    throw corrupt(
      data,
      `its ${data.size} bytes do not fit the ${channels} channels of ${claimed} samples that its set states`,
    );
  }
  if (isCut)
    warnings.push({
      code: "cut-file",
      message: `The .fdt file is cut: it holds ${count} whole samples of ${claimed}.`,
    });
  const perFrame = extension === "dat" ? count : 1;
  const frames = framesOf(data, 0, channels * perFrame * FLOAT32.bytes);
  return {
    count,
    reader: (channel) =>
      frames.channel({ within: channel * perFrame * FLOAT32.bytes, perFrame, encoding: FLOAT32 }, UNSCALED),
  };
}

async function samplesWithin(
  source: ByteSource,
  data: NumericVariable,
  { channels, points, epochs }: Shape,
): Promise<Samples> {
  const [rows, columns, pages = 1] = data.shape;
  const axis = rows === channels && columns === points ? 1 : 0;
  if (pages !== epochs || data.shape[axis] !== points || data.shape[1 - axis] !== channels) {
    throw corrupt(
      source,
      `${describeVariables([data])} does not fit the ${channels} channels of ${points} samples that it states`,
    );
  }
  const lines = [];
  for (let epoch = 0; epoch < epochs; epoch++) lines.push(await data.lines(axis, epoch));
  const runs = lines.map(({ length, reader }, epoch) => ({ at: epoch * points, stored: 0, count: length, reader }));
  const reader = (channel: number): ReadSamples => {
    const reads = runs.map((run) => ({ ...run, read: run.reader(channel) }));
    return readingRuns(reads, (first, count, { read }) => read(first, count));
  };
  return { count: runs.reduce((sum, { count }) => sum + count, 0), reader };
}

function kindOfType(type: unknown): ChannelKind | undefined {
  if (/^e[ck]g$/i.test(`${type}`)) return "ecg";
  return /^([hv]?eog|emg|misc|trig|stim|resp|gsr|ppg|temp|eyegaze|pupil|audio|sysclock)/i.test(`${type}`)
    ? "other"
    : undefined;
}

async function shapeOf(source: ByteSource, fields: Fields): Promise<Shape> {
  const [channels] = await fields.numbers("nbchan");
  const [points] = await fields.numbers("pnts");
  const [epochs = 1] = await fields.numbers("trials");
  if (![channels, points, epochs].every((count) => Number.isInteger(count) && count > 0)) {
    throw corrupt(
      source,
      `its nbchan, pnts and trials should be above 0, but are ${channels}, ${points} and ${epochs}`,
    );
  }
  checkLimit(source, "channels", channels);
  checkLimit(source, "entries", channels * epochs);
  return { channels, points, epochs };
}

export const EEGLAB_SET: MatlabVendor = {
  has: ["nbchan", "pnts", "srate", "data"],
  async read(source, fields, { unit = MICROVOLTS }) {
    const shape = await shapeOf(source, fields);
    const [sampleRate] = await fields.numbers("srate");
    const warnings: Warning[] = [];
    if (shape.epochs > 1) {
      const epochs = `${shape.epochs} epochs of ${Number((shape.points / sampleRate).toFixed(3))} s`;
      if (!(shape.points >= SHORTEST_EPOCH * sampleRate))
        throw unsupported(source, `it is cut into ${epochs}. Use the continuous set`);
      warnings.push({
        code: "epochs",
        message: `Its ${epochs} are laid end to end, so time is not true, and the signal may step at each join.`,
      });
    }
    const data = fields.array("data");
    const samples = await (data
      ? samplesWithin(source, data, shape)
      : samplesBeside(source, fields.texts("data")[0] ?? "", shape, warnings));
    if (samples.count === 0) throw corrupt(source, "it ends before its first sample");
    const events = await readEvents(fields, samples.count, sampleRate);
    const labels = await fields.items("chanlocs.labels");
    const types = await fields.items("chanlocs.type");
    const areLabelled = labels.length === shape.channels;
    if (labels.length > 0 && !areLabelled) {
      warnings.push({
        code: "header-mismatch",
        message: `Its ${labels.length} labels do not fit its ${shape.channels} channels, and are not used.`,
      });
    }
    return {
      format: "EEGLAB",
      channels: Array.from({ length: shape.channels }, (_, c) => ({
        label: `${(areLabelled && labels[c]) || `data${c + 1}`}`,
        kind: areLabelled ? kindOfType(types[c]) : undefined,
        unit,
        sampleRate,
        ...onTimeline(events.runs, samples.reader(c)),
      })),
      warnings: [...warnings, ...gapWarnings(source, events.runs, sampleRate), ...events.warnings],
      annotations: async () => events.annotations,
    };
  },
};
