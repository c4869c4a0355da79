import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { bandPower } from "./stages/periodogram.js";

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
  create: (signal, parameters) =>
    signal.derive("power", BAND_NAMES.length + 1, () => {
      const bands = BAND_NAMES.map((name) => bandPower(signal, parameters.window, parameters[name], true));
      return (out, count) => {
        for (let row = 0; row < count; row++) {
          let total = 0;
          for (let b = 0; b < bands.length; b++) {
            out.set(row, b, bands[b].get(row));
            total += bands[b].get(row);
          }
          out.set(row, bands.length, total);
        }
      };
    }),
});
