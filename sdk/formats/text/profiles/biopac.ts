// BIOPAC's AcqKnowledge: the interval, the number of channels, a line of name and a line of unit for each, then perhaps
// a row of `CH1, CH2...` and a row that counts their samples.
import { parseDecimal } from "../../header-text.js";
import { corrupt } from "../../reader.js";
import { secondsPer } from "../names.js";
import { parseNumber } from "../numbers.js";
import { type Opening, type Profile, widthOf } from "./profile.js";

const INTERVAL = /^\W*([\d.,e+-]+) *([a-zµ]+)\/sample/i;
const CHANNELS = /^\W*(\d+) channels?\W*$/i;

const isCount = (cell: string): boolean => {
  const count = Number(parseNumber(cell.replace(/ samples$/i, ""), "."));
  return Number.isInteger(count) && count > 0;
};

function locate({ lines }: Opening): { interval: number; first: number; count: number } | undefined {
  const interval = lines.findIndex((line) => INTERVAL.test(line));
  const counted = interval < 0 ? -1 : lines.findIndex((line, at) => at > interval && CHANNELS.test(line));
  return counted < 0 ? undefined : { interval, first: counted + 1, count: Number(CHANNELS.exec(lines[counted])?.[1]) };
}

export const BIOPAC: Profile = {
  headerEnd(opening) {
    const found = locate(opening);
    if (!found) return undefined;
    const end = found.first + 2 * found.count;
    if (!opening.cellsOf(end).some((cell) => /^CH\d+$/i.test(cell))) return end;
    const isCounts = opening.cellsOf(end + 1).every((cell) => cell === "" || isCount(cell));
    return end + (isCounts ? 2 : 1);
  },
  describe(layout, opening) {
    const { interval = 0, first = 0, count = 0 } = locate(opening) ?? {};
    const [, step, unit] = INTERVAL.exec(opening.lines[interval]) ?? [];
    const spare = widthOf(layout) - count;
    if (spare < 0 || spare > 1) {
      throw corrupt(opening, `its BIOPAC header lists ${count} channels, and its rows have ${widthOf(layout)} columns`);
    }
    // A name may hold the delimiter, and a spreadsheet pads the line with more.
    const textOf = (line: number): string => opening.cellsOf(line).filter(Boolean).join(", ");
    const channels = Array.from({ length: count }, (_, c) => ({
      label: textOf(first + 2 * c),
      unit: textOf(first + 2 * c + 1),
    }));
    const sampleRate = Number((1 / (parseDecimal(step) * (secondsPer(unit) ?? NaN))).toPrecision(12));
    return {
      format: "BIOPAC",
      sampleRate: Number.isFinite(sampleRate) ? sampleRate : undefined,
      columns: spare > 0 ? [{ label: "Time", unit: "" }, ...channels] : channels,
    };
  },
};
