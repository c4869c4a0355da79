import { column, defineMeasure } from "../../engine/measure.js";
import { type Band, checkBand, checkNames, names, type Parameter } from "../../engine/parameters.js";
import { sideBySide } from "../../engine/rows.js";
import { checkChoice, invalid } from "../../errors/checks.js";
import { BAND_NAMES, power } from "./power.js";
import { bandPower } from "./stages/bands.js";

/** `{ spindle: [11, 16] }`, or `spindle:11-16,slow:0.5-1` as the command gives it. */
function checkBands(name: string, given: unknown): Record<string, Band> {
  const isObject = typeof given === "object" && given !== null && !Array.isArray(given);
  const parse = (item: string): [string, unknown] => {
    const [label, ...edges] = item.split(/[:-]/);
    return [label, edges.map(Number)];
  };
  const checked = (isObject ? Object.entries(given) : checkNames(name, given).map(parse)).map(([label, edges]) => {
    if (!/^[a-z][a-z0-9]*$/.test(label)) throw invalid(name, "lower-case names with bands, as spindle:11-16", given);
    return [label, checkBand(`${name} ${label}`, edges)];
  });
  return Object.fromEntries(checked);
}

const bands: Parameter<Record<string, Band>> = { default: {}, description: "as spindle:11-16", check: checkBands };

export const customBands = defineMeasure({
  name: "custom_bands",
  description: "Power in bands of your own, and ratios of any two bands",
  parameters: { bands, ratios: names(["alpha/delta"], "of these bands or the classical ones") },
  columns: ({ bands, ratios }) => [
    ...Object.entries(bands).flatMap(([name, edges]) => [
      column(`band_${name}`, "µV²", `Power in ${edges.join("-")} Hz`),
      column(`band_${name}_relative`, "", `band_${name} over power_total`),
    ]),
    ...ratios.map((ratio) => column(`ratio_${ratio.replace("/", "_")}`, "", `Power of ${ratio}`)),
  ],
  independentRows: true,
  create(signal, { bands, ratios }) {
    const classical = signal.parameters(power);
    const known = { ...Object.fromEntries(BAND_NAMES.map((name) => [name, classical[name]])), ...bands };
    const powerIn = (name: string | undefined) => {
      const checked = checkChoice("Each side of a ratio such as alpha/delta", name, Object.keys(known));
      return bandPower(signal, classical.window, known[checked], true);
    };
    const total = signal.column("power_total");
    const own = Object.keys(bands)
      .map(powerIn)
      .flatMap((part) => [part, (row: number) => part.get(row) / total.get(row)]);
    const quotients = ratios.map((ratio) => {
      const [first, second] = ratio.split(/\/(.*)/);
      const [over, under] = [powerIn(first), powerIn(second)];
      return (row: number) => over.get(row) / under.get(row);
    });
    return sideBySide(signal, "custom_bands", [...own, ...quotients]);
  },
});
