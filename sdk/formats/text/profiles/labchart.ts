// ADInstruments' LabChart: lines of `Key=` with a value for each channel, before each block. Rows may begin with a date
// and a time, and end with a comment.
import { parseDecimal } from "../../header-text.js";
import { corrupt, unsupported } from "../../reader.js";
import { rateIn } from "../notes.js";
import { labelled, type Opening, type Profile, widthOf } from "./profile.js";

const KEY = /^"?(Interval|ExcelDateTime|TimeFormat|DateFormat|ChannelTitle|Range|UnitName|TopValue|BottomValue)=/;
/** The date and the time. */
const MOST_LEADING_COLUMNS = 2;
const DAY = 86_400;
/** Spreadsheets count days from 30 December 1899. */
const DAYS_TO_1970 = 25_569;

type Settings = Map<string, string[]>;

function settingsOf(rows: readonly (readonly string[])[]): Settings {
  const entries = rows.map(([first, ...rest]): [string, string[]] => {
    const [key, value] = first.split("=");
    const values = value?.trim() ? [value.trim(), ...rest] : rest;
    return [key, values.slice(0, values.findLastIndex(Boolean) + 1)];
  });
  return new Map(entries);
}

/** `UnitName` is `*` for a channel that is not converted, whose unit then follows its range, as in `500.0 µV`. */
function unitsOf(settings: Settings, count: number): string[] {
  return Array.from({ length: count }, (_, c) => {
    const ofRange = /^[-+\d.,e]+ *([^\d\s].*)$/i.exec(settings.get("Range")?.[c] ?? "")?.[1];
    return settings.get("UnitName")?.[c]?.replace("*", "") || ofRange || "";
  });
}

const startOf = (settings: Settings): number => (parseDecimal(settings.get("ExcelDateTime")?.[0]) - DAYS_TO_1970) * DAY;

function headerEnd({ lines }: Opening): number | undefined {
  const first = lines.findIndex((line) => KEY.test(line));
  const end = lines.findIndex((line, at) => at > first && /\w/.test(line) && !KEY.test(line));
  const keys = lines.slice(first, end < 0 ? undefined : end).join();
  const isOwn = first >= 0 && /(ExcelDateTime|TimeFormat|ChannelTitle|UnitName)=|Interval=.*Range=/.test(keys);
  return isOwn ? (end < 0 ? lines.length : end) : undefined;
}

export const LABCHART: Profile = {
  headerEnd,
  describe(layout, opening) {
    const lines = opening.lines.slice(0, headerEnd(opening));
    const settings = settingsOf(lines.flatMap((line, at) => (KEY.test(line) ? [opening.cellsOf(at)] : [])));
    const titles = settings.get("ChannelTitle") ?? settings.get("Range")?.map((_, c) => `Channel ${c + 1}`) ?? [];
    const leading = widthOf(layout) - titles.length;
    if (titles.length > 0 && (leading < 0 || leading > MOST_LEADING_COLUMNS)) {
      throw corrupt(
        opening,
        `its LabChart header names ${titles.length} channels, and its rows have ${widthOf(layout)} columns`,
      );
    }
    const units = unitsOf(settings, titles.length);
    const signature = (block: Settings): string =>
      `${block.get("Interval")} ${block.get("ChannelTitle")} ${unitsOf(block, titles.length)}`;
    const channels = titles.map((label, c) => ({ label, unit: units[c] }));
    return {
      format: "LabChart",
      sampleRate: rateIn(`Interval=${settings.get("Interval")}`),
      columns: titles.length > 0 ? [...labelled(new Array(leading).fill("Time")), ...channels] : undefined,
      eventIn: ([cell]) => /^#(?:\*|\d+) (.*)/.exec(cell)?.[1],
      isHeader: ([cell]) => KEY.test(cell),
      segmentsOf(headers) {
        const rows = [...new Set(headers.map(({ row }) => row))];
        const blocks = rows.map((stored) => {
          const block = settingsOf(headers.filter(({ row }) => row === stored).map(({ cells }) => cells));
          if (signature(block) === signature(settings)) return { stored, time: startOf(block) };
          throw unsupported(
            opening,
            `its LabChart block at sample ${stored + 1} has another rate, other channels or other units. Export the blocks apart`,
          );
        });
        const segments = [{ stored: 0, time: startOf(settings) }, ...blocks];
        return blocks.length > 0 && segments.every(({ time }) => Number.isFinite(time)) ? segments : undefined;
      },
    };
  },
};
