import { column, defineMeasure } from "../../engine/measure.js";
import { sideBySide } from "../../engine/rows.js";
import { BAND_NAMES, power } from "./power.js";

export const relativePower = defineMeasure({
  name: "relative_power",
  description: "Each band's share of power_total",
  parameters: {},
  columns: () => BAND_NAMES.map((name) => column(`relative_${name}`, "", `power_${name} over power_total`)),
  independentRows: true,
  create(signal) {
    const bands = signal.measure(power);
    const shares = BAND_NAMES.map((_, b) => (row: number) => bands.get(row, b) / bands.get(row, BAND_NAMES.length));
    return sideBySide(signal, "relative_power", shares);
  },
});
