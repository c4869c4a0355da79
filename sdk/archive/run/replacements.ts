// Results of other settings are never replaced, nor left beside new ones, without a word.
import type { Warning } from "../../errors/error.js";
import { outputSuffixes, SUMMARY } from "../../results/layout.js";
import { describeApart, isMix } from "../../results/provenance.js";
import type { ResultRecord } from "../../results/records.js";
import { countAndName } from "../../results/text.js";
import { inBatches } from "../../store/batches.js";
import type { RunScope } from "./spec.js";

/** Outputs that this run does not make again, and that would not agree with its numbers. */
export function removalNotice(suffixes: readonly string[], { spec }: RunScope): string {
  const lost = [...new Set(suffixes)].filter((suffix) => !outputSuffixes(spec).includes(suffix)).sort();
  return lost.length > 0 ? `The old ${lost.join(" and ")} files are removed, since this run does not make them.` : "";
}

/** One or two for each other provenance among the `records`. Those whose names are `pending` will be scored. */
export async function replacementWarnings(
  scope: RunScope,
  records: readonly ResultRecord[],
  pending: ReadonlySet<string>,
): Promise<Warning[]> {
  const { folder, spec, survey } = scope;
  const others = records.filter(({ scored }) => scored && scored.recipe !== spec.provenanceId);
  const arePresent = await inBatches(others, (record) => folder.holdsOutputsOf(record, survey));
  const present = others.filter((_, index) => arePresent[index]);
  const warnings: Warning[] = [];
  for (const [id, earlier] of await folder.provenancesOf(present.map(({ scored }) => scored?.recipe))) {
    const theirs = present.filter(({ scored }) => scored?.recipe === id);
    const replaced = theirs.filter(({ name }) => pending.has(name));
    const kept = theirs.filter(({ name }) => !pending.has(name));
    const [before, now] = describeApart([earlier, spec.provenance]);
    const contrast = `scored with other settings (then: ${before}; now: ${now})`;
    if (replaced.length > 0) {
      const removal = removalNotice(
        replaced.flatMap(({ scored }) => Object.keys(scored?.outputs ?? {})),
        scope,
      );
      const message = `Replacing the results of ${countAndName(replaced)}, ${contrast}. ${removal}`.trimEnd();
      warnings.push({ code: "replaces-results", message });
    }
    if (kept.length > 0 && isMix([earlier, spec.provenance])) {
      const message =
        `${folder.path} also holds ${countAndName(kept)} ${contrast}. ${SUMMARY} marks the mix in its settings column. ` +
        "Score them again, or choose another folder.";
      warnings.push({ code: "mixed-settings", message });
    }
  }
  return warnings;
}
