// Before any scoring: what each input's results are called, and which are already there.
import { EegDepthError } from "../errors/error.js";
import { type Discovery, identityOf } from "./discover.js";
import { peek, shortHash, statIfThere } from "./files.js";
import { compareStamps } from "./fingerprint.js";
import { holdsForeignData, INDEX, MANIFEST, type OutputChoice, outputSuffixes, SUMMARY } from "./layout.js";
import { assignNames } from "./names.js";
import { type Recipe, recipeId } from "./recipe.js";
import { checkFormatVersion, type Entry, keyOf, type Receipt } from "./records.js";
import type { ResultsFolder } from "./results-folder.js";

/** What is asked of every recording in a run. */
export interface Order extends OutputChoice {
  id: string;
  recipe: Recipe;
  recipeId: string;
}

export const orderFor = (recipe: Recipe, { format, report }: OutputChoice): Order => ({
  id: shortHash([recipeId(recipe), format, report].join()),
  recipe,
  recipeId: recipeId(recipe),
  format,
  report,
});

export interface Planned extends Entry {
  size: number;
}

export function overwriteRefused(path: string): EegDepthError {
  const message = `${path} is in the way: eeg-depth did not write it, and will not overwrite it. Move it, or choose another folder.`;
  return new EegDepthError("write-failed", message);
}

/** `done` needs nothing; `touched` is done if its input's bytes turn out to be the same. */
export function stateOf(
  folder: ResultsFolder,
  entry: Entry,
  receipt: Receipt | undefined,
  order: Order,
): "done" | "touched" | "to-score" {
  const scored = receipt?.scored;
  if (!scored || scored.recipe !== order.recipeId || String(scored.parts) !== String(entry.parts)) return "to-score";
  const isWhole = (suffix: string): boolean =>
    suffix in scored.outputs && statIfThere(folder.pathOf(entry.name + suffix))?.size === scored.outputs[suffix];
  const stamps = outputSuffixes(order).every(isWhole) ? compareStamps(entry.path, scored.fingerprint) : "changed";
  if (stamps === "changed") return "to-score";
  return stamps === "same" && !receipt.failed && receipt.path === entry.path ? "done" : "touched";
}

/** Removes the files that describe the whole folder, so that they are only ever there when they are true. */
function removeOverviews(folder: ResultsFolder, order: Order, isInput: (path: string) => boolean): void {
  const version = /"eeg-depth-manifest",\s*"formatVersion": ?([^,\s}]+)/.exec(peek(folder.pathOf(MANIFEST), "start"));
  if (version) checkFormatVersion(folder.pathOf(MANIFEST), Number(version[1]));
  const isOurs = folder.latestRun() !== undefined;
  const isInTheWay = (path: string): boolean => isInput(path) || (!isOurs && holdsForeignData(path));
  const hasForeignIndex = holdsForeignData(folder.pathOf(INDEX));
  const obstacle = [MANIFEST, SUMMARY].find((file) => isInTheWay(folder.pathOf(file)));
  if (obstacle || (order.report && hasForeignIndex)) throw overwriteRefused(folder.pathOf(obstacle ?? INDEX));
  for (const file of [MANIFEST, SUMMARY, ...(hasForeignIndex ? [] : [INDEX])]) folder.remove(file);
}

/** The names in use, by the path of their input. An input that is gone gives up its name, as when an archive moves. */
function claimedNames(entries: readonly Entry[], found: Discovery): Map<string, string> {
  const paths = new Set(found.inputs.map(({ path }) => path));
  const living = entries.filter(({ path }) => paths.has(path) || statIfThere(path));
  return new Map(living.map(({ path, name }) => [path, name]));
}

/** Starts a run in the folder. Returns the recordings that are done, and the others with the largest first. */
export function plan(folder: ResultsFolder, found: Discovery, order: Order): { done: Planned[]; pending: Planned[] } {
  const identities = new Set(found.inputs.flatMap(({ identities }) => identities));
  const isInput = (path: string): boolean => identities.has(identityOf(statIfThere(path)));
  const isReserved = (name: string): boolean =>
    outputSuffixes(order).some((suffix) => isInput(folder.pathOf(name + suffix)));

  removeOverviews(folder, order, isInput);
  folder.put("recipes", order.recipeId, order.recipe);
  const { problems, warnings } = found;
  folder.setLatestRun({ recipe: order.recipeId, format: order.format, report: order.report, problems, warnings });

  // Tickets first: one that a worker settles meanwhile is then found among the receipts.
  const tickets = folder.all("tickets");
  const receipts = new Map(folder.all("receipts").map((receipt) => [receipt.name, receipt]));
  const claims = claimedNames([...tickets, ...receipts.values()], found);
  for (const { path, name, scored } of receipts.values()) {
    if (!scored && !claims.has(path)) folder.delete("receipts", keyOf(name));
  }
  for (const ticket of tickets) if (ticket.order !== order.id) folder.delete("tickets", keyOf(ticket.name));

  const result = { done: [] as Planned[], pending: [] as Planned[] };
  for (const { path, parts, relative, name, size } of assignNames(found.inputs, claims, isReserved)) {
    const entry = { path, parts, relative, name, size };
    result[stateOf(folder, entry, receipts.get(name), order) === "done" ? "done" : "pending"].push(entry);
  }
  result.pending.sort((a, b) => b.size - a.size);
  return result;
}
