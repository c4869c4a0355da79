import { column, type Measure, type Schema } from "./measure.js";

/** A measure whose one column has its name and its description. */
export function singleColumn<S extends Schema>(unit: string, measure: Omit<Measure<S>, "columns">): Measure<S> {
  return { ...measure, columns: () => [column(measure.name, unit, measure.description)] };
}
