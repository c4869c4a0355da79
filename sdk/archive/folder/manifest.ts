// The manifest, the summary and the index are made from the records alone. They hold no date and nothing of the
// machine, so the same inputs and settings give the same bytes, however the run went.
import { csvHeader, csvRows } from "../../formats/tables/csv.js";
import { type Append, compareText, statIfThere, writePieces } from "../files.js";
import { holdsForeignData, INDEX, MANIFEST, REPORT_SUFFIX, SUMMARY } from "./layout.js";
import { FORMAT_VERSION, type LatestRun, type ResultRecord } from "./records.js";
import type { ResultsFolder } from "./results-folder.js";

function manifestEntry({ name, relative, scored, failed }: ResultRecord, run: LatestRun): object {
  const [own, ...companions] = ((failed ?? scored)?.fingerprint?.files ?? []).map(({ stamp, ...file }) => file);
  const provenanceId = (failed ?? scored)?.recipe;
  const outputs =
    scored &&
    Object.keys(scored.outputs)
      .sort()
      .map((suffix) => name + suffix);
  const input = {
    name,
    input: relative,
    size: own?.size ?? null,
    sha256: own?.sha256 ?? null,
    companions: companions.length > 0 ? companions : undefined,
    earlierSettings: provenanceId === run.recipe ? undefined : provenanceId,
  };
  if (failed) {
    return { ...input, status: "failed", error: { code: failed.code, message: failed.message }, staleOutputs: outputs };
  }
  const { format, duration, summaries = [], warnings } = scored ?? {};
  const channels = summaries.map(({ channel }) => channel);
  return { ...input, status: "scored", format, duration, channels, outputs, warnings };
}

function appendManifest(append: Append, folder: ResultsFolder, run: LatestRun, results: readonly ResultRecord[]): void {
  const provenances = new Set(results.flatMap(({ scored, failed }) => (failed ?? scored)?.recipe ?? []));
  const earlier = [...provenances].filter((id) => id !== run.recipe).map((id) => [id, folder.get("provenances", id)]);
  const failed = results.filter((result) => result.failed).length;
  const head = {
    format: "eeg-depth-manifest",
    formatVersion: FORMAT_VERSION,
    ...folder.get("provenances", run.recipe),
    earlierSettings: earlier.length > 0 ? Object.fromEntries(earlier) : undefined,
    scored: results.length - failed,
    failed: failed + run.problems.length,
    unreachable: run.problems,
    warnings: run.warnings,
  };
  // One recording a line, so that the text is never held whole and grep finds a recording with its reasons.
  append(`${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "recordings": [`);
  for (const [index, result] of results.entries()) {
    append(`${index > 0 ? "," : ""}\n    ${JSON.stringify(manifestEntry(result, run))}`);
  }
  append("\n  ]\n}\n");
}

const SUMMARY_ROWS_AT_ONCE = 1000;

function appendSummary(append: Append, results: readonly ResultRecord[]): void {
  const rows = results.flatMap(({ name, scored, failed }) =>
    scored && !failed ? scored.summaries.map((summary) => ({ name, ...summary })) : [],
  );
  const columns = new Set(["duration_s"]);
  for (const { figures } of rows) for (const column in figures) columns.add(column);
  append(csvHeader(["recording", "channel", ...columns], "\t"));
  for (let first = 0; first < rows.length; first += SUMMARY_ROWS_AT_ONCE) {
    const some = rows.slice(first, first + SUMMARY_ROWS_AT_ONCE);
    const fields = [
      { name: "recording", values: some.map(({ name }) => name) },
      { name: "channel", values: some.map(({ channel }) => channel) },
      ...[...columns].map((name) => ({ name, values: some.map(({ figures }) => figures[name] ?? NaN) })),
    ];
    append(csvRows(fields, "\t"));
  }
}

const hasReport = ({ scored }: ResultRecord): boolean => scored?.outputs[REPORT_SUFFIX] !== undefined;

async function indexPage(run: LatestRun, results: readonly ResultRecord[]): Promise<string> {
  const { archiveIndex } = await import("../../report/archive-index.js");
  const entries = results.flatMap((result) => {
    const { name, scored, failed } = result;
    return scored && !failed ? { ...scored, name, report: hasReport(result) ? name + REPORT_SUFFIX : undefined } : [];
  });
  const failures = results.flatMap(({ relative, failed }) => (failed ? { ...failed, input: relative } : []));
  return archiveIndex(entries, [...run.problems, ...failures]);
}

/** A recording whose input and outputs a user has removed is no longer part of the folder. */
function isPresent(folder: ResultsFolder, { name, scored, failed }: ResultRecord): boolean {
  return Boolean(failed) || Object.keys(scored?.outputs ?? {}).some((end) => statIfThere(folder.pathOf(name + end)));
}

/** Describes every recording in the folder, those of earlier calls included. The manifest comes last. */
export async function writeOverviews(folder: ResultsFolder): Promise<void> {
  const run = folder.latestRun();
  if (!run) return;
  const results = folder.all("results").filter((result) => isPresent(folder, result));
  results.sort((a, b) => compareText(a.name, b.name));
  const write = async (file: string, fill: (append: Append) => unknown): Promise<void> => {
    const temporary = folder.temporaryPath();
    await writePieces(temporary, folder.pathOf(file), fill);
    folder.publish(temporary, file);
  };
  await write(SUMMARY, (append) => appendSummary(append, results));
  // A later call without reports keeps the index of those that are there.
  if ((run.report || results.some(hasReport)) && !holdsForeignData(folder.pathOf(INDEX))) {
    await write(INDEX, async (append) => append(await indexPage(run, results)));
  }
  await write(MANIFEST, (append) => appendManifest(append, folder, run, results));
}
