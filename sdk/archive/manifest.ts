// The manifest, the summary and the index are made from the receipts alone. They hold no date and nothing of the
// machine, so the same inputs and settings give the same bytes, however the run went.
import { csvHeader, csvRows } from "../formats/tables/csv.js";
import { type Append, compareText, statIfThere, writePieces } from "./files.js";
import { holdsForeignData, INDEX, MANIFEST, REPORT_SUFFIX, SUMMARY } from "./layout.js";
import { FORMAT_VERSION, type LatestRun, type Receipt } from "./records.js";
import type { ResultsFolder } from "./results-folder.js";

function manifestEntry({ name, relative, scored, failed }: Receipt, run: LatestRun): object {
  const [own, ...companions] = ((failed ?? scored)?.fingerprint?.files ?? []).map(({ stamp, ...file }) => file);
  const recipe = (failed ?? scored)?.recipe;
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
    earlierSettings: recipe === run.recipe ? undefined : recipe,
  };
  if (failed) {
    return { ...input, status: "failed", error: { code: failed.code, message: failed.message }, staleOutputs: outputs };
  }
  const { format, duration, summaries = [], warnings } = scored ?? {};
  const channels = summaries.map(({ channel }) => channel);
  return { ...input, status: "scored", format, duration, channels, outputs, warnings };
}

function appendManifest(append: Append, folder: ResultsFolder, run: LatestRun, receipts: readonly Receipt[]): void {
  const recipes = new Set(receipts.flatMap(({ scored, failed }) => (failed ?? scored)?.recipe ?? []));
  const earlier = [...recipes].filter((id) => id !== run.recipe).map((id) => [id, folder.get("recipes", id)]);
  const failed = receipts.filter((receipt) => receipt.failed).length;
  const head = {
    format: "eeg-depth-manifest",
    formatVersion: FORMAT_VERSION,
    ...folder.get("recipes", run.recipe),
    earlierSettings: earlier.length > 0 ? Object.fromEntries(earlier) : undefined,
    scored: receipts.length - failed,
    failed: failed + run.problems.length,
    unreachable: run.problems,
    warnings: run.warnings,
  };
  // One recording a line, so that the text is never held whole and grep finds a recording with its reasons.
  append(`${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "recordings": [`);
  for (const [index, receipt] of receipts.entries()) {
    append(`${index > 0 ? "," : ""}\n    ${JSON.stringify(manifestEntry(receipt, run))}`);
  }
  append("\n  ]\n}\n");
}

const SUMMARY_ROWS_AT_ONCE = 1000;

function appendSummary(append: Append, receipts: readonly Receipt[]): void {
  const rows = receipts.flatMap(({ name, scored, failed }) =>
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

const hasReport = ({ scored }: Receipt): boolean => scored?.outputs[REPORT_SUFFIX] !== undefined;

async function indexPage(run: LatestRun, receipts: readonly Receipt[]): Promise<string> {
  const { archiveIndex } = await import("../report/archive-index.js");
  const entries = receipts.flatMap((receipt) => {
    const { name, scored, failed } = receipt;
    return scored && !failed ? { ...scored, name, report: hasReport(receipt) ? name + REPORT_SUFFIX : undefined } : [];
  });
  const failures = receipts.flatMap(({ relative, failed }) => (failed ? { ...failed, input: relative } : []));
  return archiveIndex(entries, [...run.problems, ...failures]);
}

/** A recording whose input and outputs a user has removed is no longer part of the folder. */
function isPresent(folder: ResultsFolder, { name, scored, failed }: Receipt): boolean {
  return Boolean(failed) || Object.keys(scored?.outputs ?? {}).some((end) => statIfThere(folder.pathOf(name + end)));
}

/** Describes every recording in the folder, those of earlier calls included. The manifest comes last. */
export async function writeOverviews(folder: ResultsFolder): Promise<void> {
  const run = folder.latestRun();
  if (!run) return;
  const receipts = folder.all("receipts").filter((receipt) => isPresent(folder, receipt));
  receipts.sort((a, b) => compareText(a.name, b.name));
  const write = async (file: string, fill: (append: Append) => unknown): Promise<void> => {
    const temporary = folder.temporaryPath();
    await writePieces(temporary, folder.pathOf(file), fill);
    folder.publish(temporary, file);
  };
  await write(SUMMARY, (append) => appendSummary(append, receipts));
  // A later call without reports keeps the index of those that are there.
  if ((run.report || receipts.some(hasReport)) && !holdsForeignData(folder.pathOf(INDEX))) {
    await write(INDEX, async (append) => append(await indexPage(run, receipts)));
  }
  await write(MANIFEST, (append) => appendManifest(append, folder, run, receipts));
}
