import { column, defineMeasure, type Measure } from "../engine/measure.js";
import { LONGEST_WINDOW, seconds } from "../engine/parameters.js";
import { eachWindow } from "../engine/windows.js";
import { checkInteger, invalid } from "../errors/checks.js";

/** The simplest kind of measure: one number from the samples of a window. */
export interface WindowMeasure {
  /** Also the name of its column: lower-case letters, digits and underscores. */
  name: string;
  description?: string;
  unit?: string;
  source?: string;
  /** Whole seconds. Users can change it as `name.window`. */
  window: number;
  /** Gets a copy of the window's clean samples, in µV at 128 Hz. Returns NaN for no value. */
  compute(samples: Float64Array): number;
}

export function windowMeasure(definition: WindowMeasure): Measure {
  if (typeof definition?.compute !== "function") {
    throw invalid("A measure", "an object with name, window and compute(samples)", definition);
  }
  const { name, description = name, unit = "", source } = definition;
  return defineMeasure({
    name,
    description,
    source,
    parameters: { window: seconds(checkInteger(`${name}.window`, definition.window, 1, LONGEST_WINDOW)) },
    columns: () => [column(name, unit, description)],
    independentRows: true,
    create: (signal, { window }) =>
      eachWindow(signal, `measure ${name}`, { window }, () => (samples, out, row) => {
        const value = definition.compute(samples.toArray());
        if (typeof value !== "number") throw invalid(`The result of ${name}`, "a number", value);
        out.set(row, 0, value);
      }),
  });
}
