// The OpenBCI GUI: `%` lines, then a counter, the electrodes, acceleration or other inputs, and perhaps times.
import { MICROVOLTS } from "../../units.js";
import type { Layout } from "../layout.js";
import { isDated } from "../roles.js";
import { labelled, type Profile } from "./profile.js";

/** Of a Cyton with a Daisy, a Cyton, and a Ganglion. */
const CHANNEL_COUNTS = [16, 8, 4];

export const BOARD = { unit: MICROVOLTS, eeg: /^E[XE]G Channel/i, counter: /^Sample ?Index$/i };
export const electrodes = (count: number): string[] => Array.from({ length: count }, (_, c) => `EXG Channel ${c}`);

/** Older files name no columns, and the oldest do not count their channels. */
function unnamedColumns({ columns, notes }: Layout): string[] {
  const firstTime = columns.findIndex(({ type, sample }) => type === "clock" || isDated(sample.map(Number)));
  const inputs = (firstTime < 0 ? columns.length : firstTime) - 1;
  const stated = /number of channels\D*(\d+)/i.exec(notes.join("\n"))?.[1];
  const count = Math.min(inputs, Number(stated) || (CHANNEL_COUNTS.find((size) => size <= inputs) ?? inputs));
  const others = columns.slice(count + 1).map((_, c) => (count + c < inputs ? `column${count + c + 2}` : "Timestamp"));
  return ["Sample Index", ...electrodes(count), ...others];
}

export const OPENBCI: Profile = {
  describe(layout) {
    const isNamed = [BOARD.counter, BOARD.eeg].every((name) => layout.columns.some(({ label }) => name.test(label)));
    if (isNamed) return { ...BOARD, format: "OpenBCI" };
    if (!layout.notes.some((note) => /^\W*(OpenBCI|OBCI SD)/i.test(note))) return undefined;
    // A file from the board's memory card has acceleration in some rows only.
    const isRagged = layout.notes.some((note) => /OBCI SD/i.test(note));
    const isRenamed = layout.hasHeader && layout.columns.some(({ label }) => /^[a-z]/i.test(label));
    if (isRenamed) return { format: "OpenBCI", unit: MICROVOLTS };
    return { ...BOARD, format: "OpenBCI", columns: labelled(unnamedColumns(layout)), isRagged };
  },
};
