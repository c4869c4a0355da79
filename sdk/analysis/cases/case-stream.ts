// A study that is gone through a few recordings at a time, with its other tables held.
import { invalid } from "../../errors/checks.js";
import type { Warning } from "../../errors/error.js";
import { demandColumn } from "../study/columns.js";
import { parseCondition } from "../study/conditions.js";
import {
  checkStudyOptions,
  columnsFor,
  namesOf,
  STUDY_OPTIONS,
  type StudyOptions,
  type Tables,
  tablesOf,
} from "../study/options.js";
import { factsOf, SecondTables, secondSheets } from "../study/second-tables.js";
import { type Sheet, stackAlike } from "../study/sheet.js";
import { Study } from "../study/study.js";
import { checkChannels, scoredOf } from "../study/tracks.js";
import { Warnings } from "../study/warnings.js";
import { TABLE_OPTIONS } from "../tables/read.js";
import type { Listing, Table, TableOptions } from "../tables/table.js";
import { type CaseInput, type Cases, inputsOf, isStored, piecesOf } from "./pieces.js";
import { holdsSamples, type Survey, surveyOf } from "./survey.js";

export interface CaseOptions extends StudyOptions, TableOptions {
  /** Tables of intervals with a column `phase`, or of the times at which phases begin. */
  phases?: Tables;
  /** The column of that table that names the phases, where it has several of text. */
  phaseColumn?: string;
  /** Phases from one event to the next, as `NAME=FROM..TO`. An event may have an offset: `LOC-2min..LOC`. */
  between?: string | readonly string[];
  /**
   * Tables of events: a row for each with its time and label, or a column for each. Those of `with` are searched too.
   */
  events?: Tables;
}

export const CASE_OPTIONS = ["phases", "phaseColumn", "between", "events", ...STUDY_OPTIONS, ...TABLE_OPTIONS];

export interface Piece {
  study: Study;
  /** The events that were found with these scores, where they are at hand. */
  events(): Promise<Table | undefined>;
}

export class CaseStream {
  readonly survey: Survey;
  readonly options: CaseOptions;
  readonly seconds: SecondTables;
  readonly warnings = new Warnings();
  readonly phaseSheets: Sheet[];
  readonly eventSheets: Sheet[];
  /** Every table's columns, the first one's first. */
  readonly listings: Listing[];

  private constructor(survey: Survey, options: CaseOptions, inMemory: Table[]) {
    this.survey = survey;
    this.options = options;
    const further = [...tablesOf(options.with, "second table"), ...survey.others];
    const phases = tablesOf(options.phases, "table of phases");
    const events = tablesOf(options.events, "table of events");
    const facts = [inMemory, further, phases, events].flatMap(factsOf);
    this.phaseSheets = stackAlike(secondSheets(phases, options));
    this.eventSheets = stackAlike(secondSheets(events, options));
    const besides = [...this.phaseSheets, ...this.eventSheets];
    this.seconds = new SecondTables(
      secondSheets(further, options),
      survey.cohort,
      facts,
      options,
      this.warnings,
      besides,
    );
    for (const sheet of besides) this.warnings.add(...sheet.warnings);
    for (const name of survey.ignored)
      this.warnings.addAbout(name, "unused-table", "Left out, as no table of scores in time (see --with):");
    const first = { name: survey.cohort.name, columns: survey.columns, keys: survey.keys };
    this.listings = [first, ...this.seconds.sheets];
    checkStudyOptions(options, [...this.listings, ...phases, ...events]);
    checkChannels(first.name, [...new Set([...survey.channels.values()].flatMap((own) => [...own]))], options);
    for (const text of namesOf("where", options.where)) {
      const column = parseCondition(text)?.column;
      if (column) demandColumn(this.listings, column, "--where");
    }
  }

  static async open(cases: Cases | readonly CaseInput[], options: CaseOptions): Promise<CaseStream> {
    const inputs = await inputsOf(cases, options);
    if (inputs.length === 0) throw invalid("tables", "at least one table", cases);
    const inMemory = inputs.filter((input): input is Table => !isStored(input));
    return new CaseStream(await surveyOf(inputs, options, options), options, inMemory);
  }

  /** Reads the columns of these names or patterns, and those that place a row. */
  async *pieces(names: readonly string[]): AsyncGenerator<Piece> {
    const { options, warnings, seconds, survey } = this;
    const reading = { ...options, keep: columnsFor(names, options) };
    for (const [input, cut] of survey.timed) {
      for await (const table of piecesOf(input, reading, { ...options, cut })) {
        const sheet = survey.sheetOf(table);
        if (!holdsSamples(sheet)) continue;
        const study = new Study(scoredOf(sheet, options, warnings), seconds, options, warnings, false);
        yield { study, events: async () => (isStored(input) ? input.events?.() : undefined) };
      }
    }
  }

  /** Judges how the tables met, and gives every warning. */
  finish(): Warning[] {
    this.seconds.checkOverlaps();
    return this.warnings.gathered();
  }
}
