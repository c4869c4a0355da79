// The tables of docs/measures.md, from the catalogue.
import { listMeasures, type MeasureInfo } from "../sdk/measures/listing.js";
import { code, table } from "./page-parts.js";

/** Of more columns, only the first and the last are named. */
const MOST_COLUMNS = 6;

function columnsOf({ name, columns }: MeasureInfo): string {
  const names = columns.map((column) => code(column.name));
  const listed = names.length > MOST_COLUMNS ? `${names[0]} to ${names.at(-1)}` : names.join(", ");
  const units = [...new Set(columns.map(({ unit }) => unit))].filter(Boolean).join(", ");
  return [listed !== code(name) && listed, units && `(${units})`].filter(Boolean).join(" ");
}

/** As `--set` takes it. */
function asWritten(value: unknown): string {
  if (typeof value !== "object") return `${value}`;
  const items = Object.values(value ?? {});
  return items.join(typeof items[0] === "number" ? "-" : ",");
}

function tableOf(chosenBy: MeasureInfo["chosenBy"]): string {
  const rows = listMeasures()
    .filter((measure) => measure.chosenBy === chosenBy)
    .map((measure) => [
      code(measure.name),
      columnsOf(measure),
      measure.parameters.map(({ name, default: value }) => code(`${name.split(".")[1]}=${asWritten(value)}`)).join(" "),
      measure.source?.replace(/the animal study/i, "[$&](references.md#the-animal-study)") ?? "",
    ]);
  return table(["Measure", "Columns, if not its name", "Settings", "Source"], rows);
}

export const measureTables = (): Record<string, string> => ({
  default: tableOf("default"),
  all: tableOf("all"),
  name: tableOf("name"),
});
