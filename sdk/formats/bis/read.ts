// The raw EEG of a BIS monitor's export (`.r2a`, `.r4a`), with its header (`.h_a`), start (`.t_a`) and trends (`.spa`).
import { EegDepthError, type Warning } from "../../errors/error.js";
import { INT16, type Scale, scaledRange, viewOf } from "../encodings.js";
import { framesOf } from "../frames.js";
import { decodeText, shortestFloat32 } from "../header-text.js";
import { extensionOf, withExtension } from "../paths.js";
import { type Contents, corrupt, type StoredChannel } from "../reader.js";
import type { ByteSource } from "../types.js";
import { parseMonitorTime, readBisTrends } from "./trends.js";

const USUAL_RATE = 128;
/** µV a step, as Connor (2022) gives it. Headers say 0.05, which is 2.3% less. */
const FIXED_GAIN = 1675.42688 / 32767;
const HEADER = { channels: [178, 184], rate: 186, gains: 702, offsets: 766, bytes: 830 } as const;
/** The layout is not published, so a header is believed only within these: Hz, and µV a step. */
const PLAUSIBLE = { rate: [64, 1024], gain: [1e-4, 100] } as const;
/** Trends that begin further than this from the EEG belong to another case. */
const FURTHEST_TRENDS_SECONDS = 86_400;

const companion = (source: ByteSource, extension: string) => source.sibling?.(withExtension(source.name, extension));

async function readHeader(source: ByteSource, count: number): Promise<{ rate: number; scales: Scale[] } | undefined> {
  const bytes = await (await companion(source, "h_a"))?.read(0, HEADER.bytes);
  if (!bytes || bytes.length < HEADER.bytes) return undefined;
  const view = viewOf(bytes);
  const rate = view.getInt16(HEADER.rate, true);
  const scales = Array.from({ length: count }, (_, channel) => {
    const [gain, zero] = [HEADER.gains, HEADER.offsets].map((at) =>
      shortestFloat32(view.getFloat32(at + 4 * channel, true)),
    );
    return { gain, offset: -zero * gain };
  });
  const plausible =
    HEADER.channels.some((at) => view.getInt16(at, true) === count) &&
    rate >= PLAUSIBLE.rate[0] &&
    rate <= PLAUSIBLE.rate[1] &&
    scales.every(({ gain, offset }) => gain > PLAUSIBLE.gain[0] && gain < PLAUSIBLE.gain[1] && Number.isFinite(offset));
  return plausible ? { rate, scales } : undefined;
}

async function readStart(source: ByteSource): Promise<number | undefined> {
  const bytes = await (await companion(source, "t_a"))?.read(0, 128);
  return bytes && parseMonitorTime(decodeText(bytes));
}

/** The EEG is worth having without its trends, so their faults are only warnings. */
async function readTrends(source: ByteSource, start: number | undefined, seconds: number): Promise<Partial<Contents>> {
  const spa = await companion(source, "spa");
  if (!spa) return {};
  const leftOut = (reason: string) => ({
    warnings: [{ code: "unusable-companion", message: `The monitor's trends are left out. ${reason}` }],
  });
  try {
    const trends = await readBisTrends(spa, start);
    const { sampleCount = 0 } = trends.channels[0] ?? {};
    if (sampleCount === 0 || sampleCount > seconds + FURTHEST_TRENDS_SECONDS) {
      return leftOut("Their times do not fit the start in the .t_a file.");
    }
    const message = "There is no usable .t_a file, so the trends are taken to start with the EEG.";
    if (start === undefined) trends.warnings.push({ code: "missing-companion", message });
    return trends;
  } catch (error) {
    if (error instanceof EegDepthError) return leftOut(error.message);
    throw error;
  }
}

export async function readBisExport(source: ByteSource): Promise<Contents> {
  const count = extensionOf(source.name) === "r4a" ? 4 : 2;
  const frameBytes = count * INT16.bytes;
  const sampleCount = Math.floor(source.size / frameBytes);
  if (sampleCount === 0) throw corrupt(source, `the file is cut: it has only ${source.size} bytes`);
  const warnings: Warning[] = [];
  if (source.size % frameBytes > 0) {
    warnings.push({ code: "cut-file", message: "The file ends within a sample, which is left out." });
  }
  const header = await readHeader(source, count);
  if (!header) {
    const message = `There is no usable .h_a file, so ${USUAL_RATE} Hz and ${FIXED_GAIN.toFixed(5)} µV a step are taken.`;
    warnings.push({ code: "missing-companion", message });
  }
  const sampleRate = header?.rate ?? USUAL_RATE;
  const frames = framesOf(source, 0, frameBytes);
  const waves = Array.from({ length: count }, (_, channel): StoredChannel => {
    const scale = header?.scales[channel] ?? { gain: FIXED_GAIN, offset: 0 };
    return {
      label: `Ch ${channel + 1}`,
      kind: "eeg",
      unit: "uV",
      sampleRate,
      sampleCount,
      range: scaledRange(-32768, 32767, scale),
      step: scale.gain,
      read: frames.channel({ within: channel * INT16.bytes, perFrame: 1, encoding: INT16 }, scale),
    };
  });
  const start = await readStart(source);
  const trends = await readTrends(source, start, sampleCount / sampleRate);
  return {
    format: "BIS export",
    channels: [...waves, ...(trends.channels ?? [])],
    warnings: [...warnings, ...(trends.warnings ?? [])],
    startTime: start ?? trends.startTime,
  };
}
