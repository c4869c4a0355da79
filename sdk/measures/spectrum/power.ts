import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { sideBySide } from "../../engine/rows.js";
import { bandPower } from "./stages/bands.js";

export const BAND_NAMES = ["delta", "theta", "alpha", "beta", "gamma"] as const;

export const power = defineMeasure({
  name: "power",
  description: "Power in the five classical bands, each without its upper end, and their sum",
  source: "Welch 1967",
  parameters: {
    window: seconds(20, 2),
    delta: band(0.5, 4),
    theta: band(4, 8),
    alpha: band(8, 13),
    beta: band(13, 30),
    gamma: band(30, 47),
  },
  columns: (bands) => [
    ...BAND_NAMES.map((name) => column(`power_${name}`, "µV²", `Power in ${bands[name].join("-")} Hz`)),
    column("power_total", "µV²", "The sum of the five bands"),
  ],
  independentRows: true,
  create(signal, parameters) {
    const bands = BAND_NAMES.map((name) => bandPower(signal, parameters.window, parameters[name], true));
    const [delta, theta, alpha, beta, gamma] = bands;
    const total = (row: number): number =>
      delta.get(row) + theta.get(row) + alpha.get(row) + beta.get(row) + gamma.get(row);
    return sideBySide(signal, "power", [...bands, total]);
  },
});
