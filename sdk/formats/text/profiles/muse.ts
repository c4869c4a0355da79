// Muse headbands, as muse-lsl and Mind Monitor record them.
import { MICROVOLTS } from "../../units.js";
import { isNumber } from "../numbers.js";
import type { Profile } from "./profile.js";

const ELECTRODE = /^(RAW_)?(TP9|AF7|AF8|TP10)$/i;

export const MUSE: Profile = {
  describe({ columns }) {
    const labels = columns.map(({ label }) => label.toUpperCase());
    const electrodes = labels.flatMap((label, position) => (ELECTRODE.test(label) ? [position] : []));
    // A whole cap has these four too.
    if (electrodes.length !== 4 || !labels.some((label) => /^TIMESTAMPS?$/.test(label)) || labels.includes("CZ"))
      return undefined;
    const events = labels.indexOf("ELEMENTS");
    return {
      format: "Muse",
      // Only Mind Monitor records the first model, of 2014.
      deviceRates: labels[electrodes[0]].startsWith("RAW_") ? [220, 256, 500] : [256],
      unit: MICROVOLTS,
      eeg: ELECTRODE,
      hasEventRows: events >= 0,
      eventIn: (cells) =>
        electrodes.some((position) => isNumber(cells[position] ?? "")) ? undefined : cells[events] || undefined,
    };
  },
};
