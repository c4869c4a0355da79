// The manifest, the summary and the index are made from the records alone. They hold no date and nothing of the
// machine, so the same inputs and settings give the same bytes, however the run went.
import { csvHeader, csvRows } from "../../formats/tables/csv.js";
import { holdsForeignData, INDEX, MANIFEST, REPORT_SUFFIX, SUMMARY } from "../../results/layout.js";
import { describeApart, isMix, type Provenance } from "../../results/provenance.js";
import { FORMAT_VERSION, type LatestRun, type ResultRecord } from "../../results/records.js";
import { compareText } from "../../results/text.js";
import { inBatches } from "../../store/batches.js";
import { type Append, writePieces } from "../../store/local-files.js";
import { Survey } from "../../store/survey.js";
import type { ResultsFolder } from "./results-folder.js";

interface Contents {
  run: LatestRun;
  /** By name. */
  results: readonly ResultRecord[];
  /** By id: those of the results and of the latest run. */
  provenances: ReadonlyMap<string, Provenance>;
  /** Only where the scored recordings are a mix: what sets each provenance apart, by its id. */
  mix?: ReadonlyMap<string, string>;
}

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

function appendManifest(append: Append, { run, results, provenances, mix }: Contents): void {
  const earlier = [...provenances].filter(([id]) => id !== run.recipe);
  const failed = results.filter((result) => result.failed).length;
  const head = {
    format: "eeg-depth-manifest",
    formatVersion: FORMAT_VERSION,
    ...provenances.get(run.recipe),
    mixedSettings: mix && [...new Set(mix.values())],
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

function appendSummary(append: Append, { results, mix }: Contents): void {
  const rows = results.flatMap(({ name, scored, failed }) =>
    scored && !failed
      ? scored.summaries.map((summary) => ({ name, settings: mix?.get(scored.recipe) ?? "", ...summary }))
      : [],
  );
  const columns = new Set(["duration_s"]);
  for (const { figures } of rows) for (const column in figures) columns.add(column);
  append(csvHeader(["recording", "channel", ...columns, ...(mix ? ["settings"] : [])], "\t"));
  for (let first = 0; first < rows.length; first += SUMMARY_ROWS_AT_ONCE) {
    const some = rows.slice(first, first + SUMMARY_ROWS_AT_ONCE);
    const fields = [
      { name: "recording", values: some.map(({ name }) => name) },
      { name: "channel", values: some.map(({ channel }) => channel) },
      ...[...columns].map((name) => ({ name, values: some.map(({ figures }) => figures[name] ?? NaN) })),
      ...(mix ? [{ name: "settings", values: some.map(({ settings }) => settings) }] : []),
    ];
    append(csvRows(fields, "\t"));
  }
}

const hasReport = ({ scored }: ResultRecord): boolean => scored?.outputs[REPORT_SUFFIX] !== undefined;

async function indexPage({ run, results, mix }: Contents): Promise<string> {
  const { archiveIndex } = await import("../../report/archive-index.js");
  const entries = results.flatMap((result) => {
    const { name, scored, failed } = result;
    if (!scored || failed) return [];
    const ofMix = mix ? [{ message: `This folder mixes settings. Here: ${mix.get(scored.recipe)}.` }] : [];
    const report = hasReport(result) ? name + REPORT_SUFFIX : undefined;
    return { ...scored, name, report, warnings: [...ofMix, ...scored.warnings] };
  });
  const failures = results.flatMap(({ relative, failed }) => (failed ? { ...failed, input: relative } : []));
  return archiveIndex(entries, [...run.problems, ...failures]);
}

async function contentsOf(folder: ResultsFolder, run: LatestRun, survey: Survey): Promise<Contents> {
  const all = await folder.results();
  // A recording whose outputs a user has removed is no longer part of the folder.
  const arePresent = await inBatches(all, async (record) => record.failed ?? folder.holdsOutputsOf(record, survey));
  const results = all.filter((_, index) => arePresent[index]).sort((a, b) => compareText(a.name, b.name));
  const ids = results.map(({ scored, failed }) => (failed ?? scored)?.recipe);
  const provenances = await folder.provenancesOf([run.recipe, ...ids]);
  const scoredIds = new Set(ids.filter((_, index) => !results[index].failed));
  const pooled = [...provenances].filter(([id]) => scoredIds.has(id));
  const apart = pooled.map(([, provenance]) => provenance);
  const mix = isMix(apart) ? new Map(describeApart(apart).map((words, index) => [pooled[index][0], words])) : undefined;
  return { run, results, provenances, mix };
}

/** Describes every recording in the folder, those of earlier calls included. The manifest comes last. */
export async function writeOverviews(folder: ResultsFolder, signal?: AbortSignal): Promise<void> {
  const run = await folder.latestRun();
  if (!run) return;
  const survey = new Survey(signal);
  await survey.list(folder.path);
  const contents = await contentsOf(folder, run, survey);
  const write = async (file: string, fill: (append: Append) => unknown): Promise<void> => {
    const temporary = folder.temporaryPath();
    await writePieces(temporary, folder.pathOf(file), fill);
    await folder.publish(temporary, file);
  };
  await write(SUMMARY, (append) => appendSummary(append, contents));
  // A later call without reports keeps the index of those that are there.
  if ((run.report || contents.results.some(hasReport)) && !(await holdsForeignData(folder.pathOf(INDEX), survey))) {
    await write(INDEX, async (append) => append(await indexPage(contents)));
  }
  await write(MANIFEST, (append) => appendManifest(append, contents));
}
