// Persyst: a text header (`.lay`) that names a file of interleaved integers.
import type { Warning } from "../../errors/error.js";
import { numberEncoding } from "../encodings.js";
import { framesOf } from "../frames.js";
import { parseDecimal, readLines } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { baseName, withExtension } from "../paths.js";
import { type Contents, corrupt, missingCompanion, unsupported } from "../reader.js";
import { gapWarnings, onTimeline, placeOf, runsOfSegments } from "../runs.js";
import type { Annotation, ByteSource } from "../types.js";
import { MICROVOLTS } from "../units.js";

const DATA_TYPES = new Map(Object.entries({ 0: "i2", 7: "i4" }));

/** The lines of a section. */
function section(lines: readonly string[], name: string): string[] {
  const from = lines.findIndex((line) => line.toLowerCase() === `[${name}]`) + 1;
  const to = lines.findIndex((line, at) => at >= from && /^\[.*\]$/.test(line));
  return from === 0 ? [] : lines.slice(from, to < 0 ? undefined : to).filter(Boolean);
}

const pairsOf = (lines: readonly string[]): string[][] => lines.map((line) => line.split(/\s*=\s*/, 2));

export async function readPersyst(source: ByteSource): Promise<Contents> {
  const lines = (await readLines(source)).map((line) => line.trim());
  const info = new Map(pairsOf(section(lines, "fileinfo")).map(([key, value = ""]) => [key.toLowerCase(), value]));
  const fileType = info.get("filetype") ?? "Interleaved";
  const type = DATA_TYPES.get(info.get("datatype") ?? "0");
  if (!/^interleaved$/i.test(fileType) || !type) {
    throw unsupported(
      source,
      `this Persyst header is for a file of type ${fileType}, and only 16-bit or 32-bit Interleaved can be read`,
    );
  }
  const [sampleRate, gain, count] = ["SamplingRate", "Calibration", "WaveformCount"].map((key) => {
    const value = parseDecimal(info.get(key.toLowerCase()));
    if (value > 0 || (key === "Calibration" && value < 0)) return value;
    throw corrupt(source, `its Persyst header gives no usable ${key}`);
  });
  checkLimit(source, "channels", count);
  const dataName = info.get("file") || withExtension(source.name, "dat");
  const data = (await source.sibling?.(dataName)) ?? (await source.sibling?.(withExtension(source.name, "dat")));
  if (!data) throw missingCompanion({ name: `${source.name} is a Persyst header` }, baseName(dataName));

  const encoding = numberEncoding(type);
  const frameBytes = Math.ceil(count) * encoding.bytes;
  const start = Math.max(0, Math.floor(parseDecimal(info.get("headerlength"))) || 0);
  const stored = Math.floor((data.size - start) / frameBytes);
  if (stored <= 0) throw corrupt(data, "the data file is empty");
  const segments = pairsOf(section(lines, "sampletimes"))
    .map(([sample, time]) => ({ stored: Math.round(parseDecimal(sample)), time: parseDecimal(time) }))
    .filter((segment) => segment.stored >= 0 && Number.isFinite(segment.time));
  const runs = runsOfSegments(segments, stored, sampleRate);
  const warnings: Warning[] = gapWarnings(source, runs, sampleRate);
  if (data.size - start > stored * frameBytes) {
    warnings.push({
      code: "cut-file",
      message: `The data file is cut, or has other than the header's ${count} channels.`,
    });
  }

  const labels = new Map(pairsOf(section(lines, "channelmap")).map(([label, number]) => [Number(number), label]));
  const frames = framesOf(data, start, frameBytes);
  const channels = Array.from({ length: count }, (_, index) => ({
    label: labels.get(index + 1) ?? `Ch${index + 1}`,
    unit: MICROVOLTS,
    sampleRate,
    step: Math.abs(gain),
    ...onTimeline(runs, frames.channel({ within: index * encoding.bytes, perFrame: 1, encoding }, { gain, offset: 0 })),
  }));

  /** `time,duration,state,type,text`, timed among the stored samples. */
  function annotationOf(line: string): Annotation[] {
    const [time, duration, , , ...text] = line.split(",");
    const onset = placeOf(runs, parseDecimal(time) * sampleRate) / sampleRate;
    return Number.isNaN(onset)
      ? []
      : [{ onset, duration: Math.max(0, parseDecimal(duration) || 0), text: text.join() }];
  }

  return {
    format: "Persyst",
    channels,
    warnings,
    annotations: async () => section(lines, "comments").flatMap(annotationOf),
  };
}
