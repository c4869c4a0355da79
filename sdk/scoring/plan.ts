// Turns settings into what is to be computed, and refuses wrong ones before any sample is read.

import type { Measure } from "../engine/measure.js";
import { LONGEST_WINDOW, type Schema, type Values } from "../engine/parameters.js";
import type { EnginePlan, PlannedColumn, Source } from "../engine/plan.js";
import type { PreparedSignal, Stages } from "../engine/signal.js";
import { checkChoice, checkInteger, checkNumber, invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { nearestName } from "../errors/nearest-name.js";
import { DEFAULT_MEASURES, FURTHER_MEASURES } from "../measures/catalogue.js";
import { measureOfModel } from "../measures/models.js";
import { PRESETS, type Preset } from "../measures/presets.js";
import { builtInMeasures, registeredMeasures } from "../measures/registry.js";
import { prepareSignal } from "../quality/prepare.js";
import type { ScoreSettings } from "./types.js";

function listOf<Item>(name: string, value: readonly Item[] | undefined): readonly Item[] | undefined {
  if (value !== undefined && !Array.isArray(value)) throw invalid(name, "an array", value);
  return value;
}

export class Plan implements EnginePlan {
  readonly raw: boolean;
  readonly step: number;
  readonly start: number;
  readonly end: number;
  readonly startTime: number;
  readonly preset?: Preset;
  /** What the rows hold, in order. */
  readonly columns: readonly PlannedColumn[];
  private readonly measures = new Map<string, Measure>();
  private readonly changed = new Map<string, unknown>();

  constructor(settings: ScoreSettings & { startTime?: number }, plugins: readonly Measure[] = []) {
    if (settings.preset !== undefined)
      this.preset = PRESETS[checkChoice("preset", settings.preset, Object.keys(PRESETS))];
    this.raw = settings.raw ?? this.preset?.raw ?? false;
    if (typeof this.raw !== "boolean") throw invalid("raw", "true or false", this.raw);
    this.step = checkInteger("step", settings.step ?? this.preset?.step ?? 1, 1, LONGEST_WINDOW);
    this.startTime = checkNumber("startTime", settings.startTime ?? 0, 0);
    this.start = checkNumber("start", settings.start ?? 0, 0);
    this.end = settings.end === undefined ? Infinity : checkNumber("end", settings.end, 0);
    if (this.end <= this.start) throw invalid("end", `later than start (${this.start})`, this.end);

    const models = listOf("models", settings.models) ?? [];
    const added = [...plugins, ...models.map((model) => measureOfModel(model, settings))];
    const addedNames = added.map(({ name }) => name);
    const twice = addedNames.find((name, i) => addedNames.indexOf(name) !== i);
    if (twice) throw new EegDepthError("invalid-argument", `Two models or plugins are called ${twice}. Rename one.`);
    for (const measure of [...builtInMeasures(), ...registeredMeasures(), ...added])
      this.measures.set(measure.name, measure);
    for (const [key, value] of Object.entries({ ...this.preset?.set, ...settings.set })) this.change(key, value);

    const names = listOf("measures", settings.measures) ?? this.preset?.measures ?? ["default"];
    if (names.length === 0) throw invalid("measures", "a list of at least one name", names);
    const chosen = [...names, ...addedNames].flatMap((name) => this.columnsNamed(name));
    this.columns = [...new Map(chosen.map((column) => [column.name, column])).values()];
    const clash = chosen.find(({ name, measure }) =>
      this.columns.some((c) => c.name === name && c.measure !== measure),
    );
    if (clash) throw new EegDepthError("invalid-argument", `Two measures have a column ${clash.name}. Rename one.`);
  }

  prepare(stages: Stages, source: Source): PreparedSignal {
    const signal = prepareSignal(stages, source);
    return Object.assign(signal, { samples: this.preset?.prepare?.(signal) ?? signal.samples });
  }

  resolve(measure: Measure): Measure {
    return this.measures.get(measure.name) ?? measure;
  }

  parameters<S extends Schema>({ name, parameters }: Measure<S>): Values<S> {
    const entries = Object.entries(parameters).map(([key, parameter]) => [
      key,
      this.changed.get(`${name}.${key}`) ?? parameter.default,
    ]);
    return Object.fromEntries(entries);
  }

  column(name: string): PlannedColumn {
    const namesake = this.measures.get(name);
    for (const measure of [...(namesake ? [namesake] : []), ...this.measures.values()]) {
      const found = this.columnsOf(measure).find((column) => column.name === name);
      if (found) return found;
    }
    const measures = [...this.measures.values()];
    const known = [
      "default",
      "all",
      ...measures.flatMap((one) => [one, ...this.columnsOf(one)].map(({ name }) => name)),
    ];
    const near = nearestName(name, known);
    const advice = `${near ? `Did you mean ${near}? ` : ""}\`eeg-depth measures\` and listMeasures() list them.`;
    throw new EegDepthError("unknown-measure", `There is no measure "${name}". ${advice}`);
  }

  private columnsOf(measure: Measure): PlannedColumn[] {
    return measure.columns(this.parameters(measure)).map((column, index) => ({ ...column, measure, index }));
  }

  private columnsNamed(name: string): PlannedColumn[] {
    if (name === "default" || name === "all") {
      const measures = name === "all" ? [...DEFAULT_MEASURES, ...FURTHER_MEASURES] : DEFAULT_MEASURES;
      return measures.flatMap((measure) => this.columnsOf(this.resolve(measure)));
    }
    const measure = this.measures.get(name);
    return measure ? this.columnsOf(measure) : [this.column(name)];
  }

  private change(key: string, value: unknown): void {
    const tunable = [...this.measures.values()].filter(({ parameters }) => Object.keys(parameters).length > 0);
    const measure = tunable.find(({ name }) => key.startsWith(`${name}.`));
    if (!measure) {
      const names = tunable.map(({ name }) => name).join(", ");
      throw invalid("A setting's name", `measure.parameter, for one of ${names}`, key);
    }
    const keys = Object.keys(measure.parameters).map((parameter) => `${measure.name}.${parameter}`);
    const parameter = Object.values(measure.parameters)[keys.indexOf(checkChoice("A setting's name", key, keys))];
    this.changed.set(key, parameter.check(key, value));
  }
}
