// Literal types for editors and the compiler. The build writes the names, so a new measure needs nothing here.
import type {
  ChangeableMeasure,
  ColumnsByName,
  EventKind,
  ParameterName,
  PresetName,
  WarningCode,
} from "../generated/names.js";

export type { EventKind, ParameterName, PresetName, WarningCode };

/** A built-in measure, one of its columns, `default` or `all`. */
export type MeasureName = keyof ColumnsByName;

/** Any string, while an editor still offers the known ones. */
export type OrOther<Known extends string> = Known | (string & Record<never, never>);

export type PlainColumns = Record<string, Float64Array>;

/** Options whose columns are known: models and plugins add some, and parameters change those of a few measures. */
export type Listing<Name extends MeasureName> = {
  measures?: readonly Name[];
  models?: undefined;
  plugins?: undefined;
} & ([Name & ChangeableMeasure] extends [never] ? unknown : { set?: undefined; preset?: undefined });

type Letters<Text> = Text extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never;
/** Matches every literal, and neither `string` nor most templates that hold one. */
type AnyLiteral = Lowercase<string> | `${string}${Letters<"ABCDEFGHIJKLMNOPQRSTUVWXYZ">}${string}`;
/** A name as a pattern. Unlike a property it need not be there, so plain columns can be assigned. */
type AsPattern<Name extends string> = Name extends string ? `${Name}${string}` & `${string}${Name}` : never;

/** An interface, or `Object.values` would see the `unknown` below. */
interface ByAnyString {
  [name: string]: Float64Array;
}

/** A key of type `string` gives a column, and so does a literal that is in `Name`. Another literal gives `unknown`. */
type Checked<Name extends string> = ByAnyString &
  Record<AnyLiteral, unknown> &
  Record<AsPattern<Name> | `trend_${string}`, Float64Array>;

/** The second half changes no check: it is what an editor offers. */
type Offering<Columns, Name extends string> = Columns | (Columns & Record<Name, Float64Array>);

/** The columns that a literal list of measures gives. Without a list, any name passes. */
export type ColumnsOf<Name extends MeasureName> = [Name] extends [never]
  ? Offering<PlainColumns, ColumnsByName["default"]>
  : Offering<Checked<ColumnsByName[Name]>, ColumnsByName[Name]>;
