// Which patient and group each recording belongs to, and where its time 0 lies.
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { isMissing } from "../../formats/text/numbers.js";
import type { CaseStream } from "../cases/case-stream.js";
import { eventTimes, parseMoment } from "../cases/events.js";
import { insufficient } from "../statistics/samples.js";
import { demandColumn, searchColumn } from "../study/columns.js";
import { numberTest, parseCondition } from "../study/conditions.js";
import { labelKey, listed, tidy } from "../study/names.js";
import { detailOf } from "../summary/details.js";
import type { TableColumn } from "../tables/table.js";
import type { Member } from "./pool.js";

export interface MemberOptions {
  /**
   * A column of `with` that tells the groups, or a condition on one, such as `age>=65`. By default all are one group.
   */
  group?: string;
  /** The group that is subtracted from the others. By default the first in the alphabet. */
  reference?: string;
  /** A column of `with` that tells patients apart. The default is `patient`, or else each recording is a patient. */
  patient?: string;
  /** The event at time 0, perhaps with an offset: `LOC`, `incision-5min`. By default each recording's start. */
  align?: string;
}

export interface Members {
  byRecording: Map<string, Member & { zero: number }>;
  /** The reference first. */
  order: string[];
  /** The groups are mostly the same patients. */
  isPaired: boolean;
}

/** The figures have so many colours. */
const MOST_GROUPS = 6;
const ONE_GROUP = "all";
const OPPOSITES: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "=" };

function columnAt(stream: CaseStream, recordings: readonly string[], name: string, option: string): TableColumn {
  const { sheets } = stream.seconds;
  if (!searchColumn(sheets, name)) {
    const has = listed(
      sheets.flatMap(({ columns }) => columns.map((column) => column.name)),
      60,
    );
    const there = has ? `They have ${has}.` : "Give a table with a row for each recording.";
    throw new EegDepthError(
      "invalid-argument",
      `The tables of --with have no column ${JSON.stringify(name)} (${option}). ${there}`,
    );
  }
  const { sheet, column } = demandColumn(sheets, name, option);
  return detailOf(
    stream,
    sheet,
    column,
    recordings.map((recording) => ({ recording, channel: "" })),
  );
}

/** "" for a recording that has none. */
function groupsOf(stream: CaseStream, recordings: readonly string[], group: string | undefined): string[] {
  if (group === undefined) return recordings.map(() => ONE_GROUP);
  const condition =
    searchColumn(stream.seconds.sheets, group)?.column.name === group ? undefined : parseCondition(group);
  const column = columnAt(stream, recordings, condition?.column ?? group, "--group");
  if (condition) {
    const isMet = numberTest("--group", condition);
    const nameOf = (value: number): string =>
      `${column.name} ${isMet(value) ? condition.operator : OPPOSITES[condition.operator]} ${condition.value}`;
    return Array.from(column.numbers(), (value) => (Number.isNaN(value) ? "" : nameOf(value)));
  }
  const texts = column.texts().map((text) => (isMissing(text) && labelKey(text) !== "none" ? "" : tidy(text)));
  const spellings = new Map(texts.toReversed().map((text) => [labelKey(text), text]));
  return texts.map((text) => spellings.get(labelKey(text)) as string);
}

function zerosOf(stream: CaseStream, recordings: readonly string[], align: string | undefined): number[] {
  const { label, offset } = parseMoment(align ?? "");
  const timesOf = label ? eventTimes(stream, label) : undefined;
  return recordings.map((recording) => {
    if (!timesOf) return (stream.seconds.cohort.spans.get(recording)?.from ?? 0) + offset;
    const times = timesOf({ recording, channel: "" });
    if (times.length === 0) stream.warnings.addAbout(recording, "no-event", `Left out, without ${label}:`);
    if (times.length > 1)
      stream.warnings.addAbout(recording, "repeated-event", `The first ${label} of several is taken in`);
    return (times[0] ?? NaN) + offset;
  });
}

function orderOf(members: readonly Member[], { group, reference }: MemberOptions): string[] {
  const names = [...new Set(members.map((member) => member.group))].sort(
    new Intl.Collator("en", { numeric: true }).compare,
  );
  if (names.length > MOST_GROUPS) {
    const advice = `Split a number with a condition, as "${group}>=65".`;
    throw new EegDepthError(
      "invalid-argument",
      `--group must tell at most ${MOST_GROUPS} groups, but tells ${listed(names)}. ${advice}`,
    );
  }
  const first =
    reference === undefined ? names[0] : names.find((name) => labelKey(name) === labelKey(String(reference)));
  if (first === undefined) throw invalid("reference (--reference)", `one of ${names.join(", ")}`, reference);
  return [first, ...names.filter((name) => name !== first)];
}

function arePaired(stream: CaseStream, members: readonly Member[]): boolean {
  const groupsOfPatients = new Map<string, Set<string>>();
  for (const { patient, group } of members)
    groupsOfPatients.set(patient, (groupsOfPatients.get(patient) ?? new Set()).add(group));
  const shared = [...groupsOfPatients].filter(([, groups]) => groups.size > 1).map(([patient]) => patient);
  const isPaired = 2 * shared.length > groupsOfPatients.size;
  if (shared.length > 0 && !isPaired) {
    const message = `${listed(shared)} are in several groups, which are nonetheless compared as independent.`;
    stream.warnings.add({ code: "shared-patients", message });
  }
  return isPaired;
}

export function membersOf(stream: CaseStream, options: MemberOptions): Members {
  const recordings = [...stream.seconds.cohort.spans.keys()];
  const groups = groupsOf(stream, recordings, options.group);
  const hasPatients = options.patient !== undefined || searchColumn(stream.seconds.sheets, "patient");
  const patients = hasPatients ? columnAt(stream, recordings, options.patient ?? "patient", "--patient").texts() : [];
  const zeros = zerosOf(stream, recordings, options.align);
  const members = recordings.flatMap((recording, i) => {
    if (groups[i] === "") stream.warnings.addAbout(recording, "no-group", `Left out, without ${options.group}:`);
    const member = { recording, patient: patients[i] || recording, group: groups[i], zero: zeros[i] };
    return groups[i] === "" || Number.isNaN(zeros[i]) ? [] : member;
  });
  if (members.length === 0) throw insufficient(`No recording is left. ${stream.finish().at(-1)?.message}`);
  return {
    byRecording: new Map(members.map((member) => [member.recording, member])),
    order: orderOf(members, options),
    isPaired: arePaired(stream, members),
  };
}
