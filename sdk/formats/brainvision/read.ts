// BrainVision: a text header (`.vhdr`) that names a binary data file and a marker file.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { type Encoding, FLOAT32, numberEncoding, scaledRange } from "../encodings.js";
import { framesOf } from "../frames.js";
import { parseDecimal } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { baseName, extensionOf, withExtension } from "../paths.js";
import { type Contents, corrupt, missingCompanion, type StoredChannel, unsupported } from "../reader.js";
import { gapWarnings, onTimeline } from "../runs.js";
import type { ByteSource } from "../types.js";
import { measureData } from "./data-file.js";
import { commentedFilters } from "./filters.js";
import { type Marker, markerAnnotations, readMarkers, segmentRuns } from "./markers.js";
import { readSections, type Sections, splitFields } from "./sections.js";

function sampleFormat(source: ByteSource, sections: Sections): { encoding: Encoding; limits?: [number, number] } {
  const name = sections("binary infos").get("binaryformat")?.toUpperCase() ?? "INT_16";
  const little = sections("binary infos").get("usebigendianorder")?.toUpperCase() !== "YES";
  switch (name) {
    case "INT_16":
      return { encoding: numberEncoding("i2", little), limits: [-32768, 32767] };
    case "UINT_16":
      return { encoding: numberEncoding("u2", little), limits: [0, 65535] };
    case "INT_32":
      return { encoding: numberEncoding("i4", little), limits: [-0x80000000, 0x7fffffff] };
    case "IEEE_FLOAT_32":
      return { encoding: FLOAT32 };
    default:
      throw unsupported(source, `its BinaryFormat is "${name}", not INT_16, UINT_16, INT_32 or IEEE_FLOAT_32`);
  }
}

function readCommon(source: ByteSource, common: ReadonlyMap<string, string>) {
  function choice(key: string, choices: readonly string[]): string {
    const value = common.get(key.toLowerCase())?.toUpperCase() || choices[0];
    if (choices.includes(value)) return value;
    throw unsupported(source, `its ${key} is "${value}", and only ${choices.join(" or ")} can be read`);
  }
  function positive(key: string): number {
    const text = common.get(key.toLowerCase()) ?? "";
    if (parseDecimal(text) > 0) return parseDecimal(text);
    throw corrupt(source, `its ${key} should be a number above 0, but is "${text}"`);
  }
  choice("DataFormat", ["BINARY"]);
  choice("DataType", ["TIMEDOMAIN"]);
  const count = Math.ceil(positive("NumberOfChannels"));
  checkLimit(source, "channels", count);
  return {
    count,
    sampleRate: 1e6 / positive("SamplingInterval"),
    vectorised: choice("DataOrientation", ["MULTIPLEXED", "VECTORIZED"]) === "VECTORIZED",
    claimed: Math.floor(parseDecimal(common.get("datapoints"))) || undefined,
  };
}

/** Files are often renamed without their header being edited, so the header's own stem is tried too. */
async function findFile(source: ByteSource, named: string, extension: string, warnings: Warning[]) {
  const found = await source.sibling?.(named.replace("$b", withExtension(source.name, "").slice(0, -1)));
  if (found) return found;
  const renamed = await source.sibling?.(withExtension(source.name, extension));
  const message = `The .${extension} file that the header names is not there. The one with the header's own name is read.`;
  if (renamed) warnings.push({ code: "renamed-companion", message });
  return renamed;
}

async function findMarkers(source: ByteSource, named: string | undefined, warnings: Warning[]): Promise<Marker[]> {
  if (!named) return [];
  let problem = "It is missing.";
  try {
    const file = await findFile(source, named, extensionOf(source.name) === "ahdr" ? "amrk" : "vmrk", warnings);
    if (file) return await readMarkers(file);
  } catch (error) {
    if (!(error instanceof EegDepthError)) throw error;
    problem = error.message;
  }
  const message = `Without the marker file there are no events, and any pauses are closed up. ${problem}`;
  warnings.push({ code: "missing-companion", message });
  return [];
}

export async function readBrainVision(source: ByteSource): Promise<Contents> {
  const { sections, comment } = await readSections(source);
  const common = sections("common infos");
  const { count, sampleRate, vectorised, claimed } = readCommon(source, common);
  const { encoding, limits } = sampleFormat(source, sections);
  const warnings: Warning[] = [];
  const dataName = common.get("datafile") || withExtension(source.name, "eeg");
  const data = await findFile(source, dataName, "eeg", warnings);
  if (!data) throw missingCompanion(source, baseName(dataName));

  const width = encoding.bytes;
  const { start, stored, slots } = measureData(source, data, sections, { count, width, vectorised, claimed }, warnings);
  const markers = await findMarkers(source, common.get("markerfile"), warnings);
  if (/^(markerbased|fixtime)$/i.test(common.get("segmentationtype") ?? "")) {
    const message =
      "It is cut into segments. Those without times of their own are laid end to end, so time is not true.";
    warnings.push({ code: "epochs", message });
  }
  const runs = segmentRuns(markers, stored, sampleRate);
  warnings.push(...gapWarnings(source, runs, sampleRate));

  const perFrame = vectorised ? stored : 1;
  const frames = framesOf(data, start, slots * perFrame * width);
  const filters = commentedFilters(comment);
  const channels: StoredChannel[] = [];
  for (let index = 0; index < count; index++) {
    const entry = sections("channel infos").get(`ch${index + 1}`);
    const [label, , resolution, unit] = splitFields(entry ?? `Ch${index + 1}`);
    const scale = { gain: resolution ? parseDecimal(resolution) : 1, offset: 0 };
    if (entry === undefined || !scale.gain) {
      const message = "The header gives it no usable resolution, so it is left out.";
      warnings.push({ code: "unusable-channel", channel: label, message });
      continue;
    }
    channels.push({
      label,
      unit: unit || "µV",
      sampleRate,
      ...(limits && { range: scaledRange(...limits, scale), step: Math.abs(scale.gain) }),
      filters: filters.get(index + 1),
      ...onTimeline(runs, frames.channel({ within: index * perFrame * width, perFrame, encoding }, scale)),
    });
  }
  return {
    format: "BrainVision",
    channels,
    warnings,
    startTime: markers.find(({ sample, time }) => sample === 0 && time !== undefined)?.time,
    annotations: async () => markerAnnotations(markers, runs, sampleRate),
  };
}
