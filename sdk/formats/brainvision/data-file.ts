// Where the samples lie in a BrainVision data file, and whether its size fits the header.
import type { Warning } from "../../errors/error.js";
import { parseDecimal } from "../header-text.js";
import { extensionOf } from "../paths.js";
import { corrupt, unsupported } from "../reader.js";
import type { ByteSource } from "../types.js";
import type { Sections } from "./sections.js";

export interface Shape {
  /** Of the channels that the header lists. */
  count: number;
  /** The bytes of one sample. */
  width: number;
  vectorised: boolean;
  /** The samples of a channel, where the header says. */
  claimed: number | undefined;
}

/** `slots` counts the channels that are stored, and `stored` the samples of each. */
export function measureData(
  header: ByteSource,
  data: ByteSource,
  sections: Sections,
  { count, width, vectorised, claimed }: Shape,
  warnings: Warning[],
): { start: number; slots: number; stored: number } {
  const bytesIn = (key: string): number =>
    Math.max(0, Math.floor(parseDecimal(sections("binary infos").get(key))) || 0);
  if (bytesIn("segmentheadersize") + bytesIn("channeloffset") > 0) {
    throw unsupported(header, "its SegmentHeaderSize or ChannelOffset puts other bytes among the samples");
  }
  // A V-Amp stores one more channel than it lists.
  const slots = extensionOf(header.name) === "ahdr" ? count + 1 : count;
  const start = bytesIn("dataoffset");
  const size = data.size - start - bytesIn("trailersize");
  const whole = Math.floor(size / (slots * width));
  if (whole <= 0) throw corrupt(data, "the data file is empty");
  if (claimed !== undefined && claimed !== whole && size % (claimed * width) === 0 && whole > claimed) {
    throw corrupt(
      data,
      `its size fits ${size / (claimed * width)} channels of ${claimed} samples, and the header lists ${count}`,
    );
  }
  const isCut = claimed === undefined ? size > whole * slots * width : claimed > whole;
  // One channel follows another, so a wrong length would shift every channel but the first.
  if (isCut && vectorised) throw corrupt(data, "the data file is cut, and its channels are stored one after another");
  if (isCut) {
    const fault = claimed === undefined ? `, or has other than the header's ${count} channels` : "";
    const lost = claimed === undefined ? "" : ` of ${claimed}`;
    warnings.push({
      code: "cut-file",
      message: `The data file is cut${fault}: it holds ${whole} whole samples${lost}.`,
    });
  } else if (claimed !== undefined && claimed < whole) {
    const message = `The header gives DataPoints as ${claimed}, and the data file's size fits ${whole}.`;
    warnings.push({ code: "record-count", message });
  }
  return { start, slots, stored: vectorised && claimed !== undefined && claimed > 0 ? claimed : whole };
}
