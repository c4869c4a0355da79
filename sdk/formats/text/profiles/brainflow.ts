// BrainFlow writes a board's rows without any header: a counter, the channels, the time since 1970, and a marker.
import type { Layout } from "../layout.js";
import { parseNumber } from "../numbers.js";
import { countsUp, isDated } from "../roles.js";
import { BOARD, electrodes } from "./openbci.js";
import { labelled, type Profile, widthOf } from "./profile.js";

interface Board {
  electrodes: number;
  deviceRates?: number[];
  /** The position of its counter, where the electrodes come first. */
  counter?: number;
}

/** By the position of the time, which is all that tells one board from another. */
const BOARDS: Record<number, Board | undefined> = {
  2: { electrodes: 1 }, // Callibri
  5: { electrodes: 4, deviceRates: [250, 256] }, // Enophone, Muse 2016
  6: { electrodes: 4, deviceRates: [250, 256] }, // BrainBit, Explore, Muse 2 and S
  13: { electrodes: 4, deviceRates: [200] }, // Ganglion
  17: { electrodes: 8, deviceRates: [250], counter: 15 }, // Unicorn
  18: { electrodes: 16 }, // ANT Neuro
  22: { electrodes: 8, deviceRates: [250, 500, 1000, 2000] }, // Cyton
  23: { electrodes: 4, deviceRates: [200, 400, 800, 1600] }, // Ganglion with WiFi
  30: { electrodes: 16, deviceRates: [125, 250, 500, 1000, 2000] }, // Cyton with Daisy
  33: { electrodes: 32 }, // FreeEEG32
  34: { electrodes: 32 }, // ANT Neuro
  66: { electrodes: 64 }, // ANT Neuro
};
/** A narrower table could be anyone's, so it must have BrainFlow's six decimals too. */
const DISTINCTIVE_WIDTH = 14;

const valuesOf = ({ sample, decimal }: Layout["columns"][number]): number[] =>
  sample.map((cell) => Number(parseNumber(cell, decimal)));

export const BRAINFLOW: Profile = {
  describe(layout) {
    const { columns } = layout;
    if (columns.some(({ name }) => /\D/.test(name))) return undefined;
    // pandas may have added a header of numbers and an index.
    const first = layout.hasHeader && columns[0].name === "" ? 1 : 0;
    const width = widthOf(layout) - first;
    // Early versions had no marker.
    const time = [width - 2, width - 1].find(
      (position) => position > 1 && isDated(valuesOf(columns[first + position])),
    );
    if (time === undefined) return undefined;
    const hasSixDecimals = columns[first].sample.every((cell) => /[.,]\d{6}$/.test(cell));
    const board = width >= DISTINCTIVE_WIDTH || hasSixDecimals ? BOARDS[time] : undefined;
    const counter = board?.counter ?? 0;
    if (!hasSixDecimals && !(board && countsUp(valuesOf(columns[first + counter])))) return undefined;
    if (!board && !valuesOf(columns[first]).every(Number.isInteger)) return undefined;

    const labels = Array.from({ length: width }, (_, position) => `column${first + position + 1}`);
    if (board) labels.splice(counter === 0 ? 1 : 0, board.electrodes, ...electrodes(board.electrodes));
    labels[counter] = "Sample Index";
    labels.splice(time, 2, ...["Timestamp", "Marker Channel"].slice(0, width - time));
    const named = labelled([...(first > 0 ? ["row"] : []), ...labels]);
    if (board) return { ...BOARD, format: "BrainFlow", columns: named, deviceRates: board.deviceRates };
    const message = `Its ${width} columns do not tell which BrainFlow board wrote it, so some may not be EEG. Choose with --channels.`;
    return {
      ...BOARD,
      eeg: undefined,
      format: "BrainFlow",
      columns: named,
      warnings: [{ code: "unknown-columns", message }],
    };
  },
};
