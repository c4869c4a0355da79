import { log10 } from "../../../bindings/math.js";
import { column, defineMeasure, type Measure } from "../../engine/measure.js";
import { type Band, band, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { bandPower } from "./stages/bands.js";

function logRatio(name: string, source: string, over: Band, under: Band): Measure {
  const describe = (a: Band, b: Band): string =>
    `log10 of the power in ${a.join("-")} Hz over that in ${b.join("-")} Hz`;
  return defineMeasure({
    name,
    description: describe(over, under),
    source,
    parameters: { window: seconds(20, 2), numerator: band(...over), denominator: band(...under) },
    columns: ({ numerator, denominator }) => [column(name, "", describe(numerator, denominator))],
    independentRows: true,
    create(signal, { window, numerator, denominator }) {
      const above = bandPower(signal, window, numerator);
      const below = bandPower(signal, window, denominator);
      return eachRow(signal, name, (row) => log10(above.get(row) / below.get(row)));
    },
  });
}

export const betaRatio = logRatio("beta_ratio", "Rampil 1998", [30, 47], [11, 20]);
export const powerFastSlow = logRatio("power_fast_slow", "Miller 2004", [40, 47], [1, 47]);
