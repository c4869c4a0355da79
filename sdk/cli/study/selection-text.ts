import type { Selection } from "../../analysis/selection/types.js";
import { figure } from "../../report/text.js";
import {
  DETECTION_HEADER,
  DETECTION_NOTE,
  detectionCells,
  intervalOf,
  onChannel,
  paragraphs,
  rowCounts,
  ruleOf,
  threePlaces,
  titledTable,
} from "./wording.js";

export function selectionText(selection: Selection): string {
  const { detector, channels, development, test } = selection;
  const terms = detector.features.map(({ column, weight }) => `${Number(weight.toPrecision(4))} × ${column}`);
  const rule = `${terms.join(" + ").replaceAll("+ -", "- ")} ${ruleOf(detector)}`;
  const [best] = channels;
  const sets = Object.entries({ Development: development, ...(test && { Test: test }) });
  return paragraphs([
    `${onChannel(detector.name, detector.channel)} detects ${selection.positive} where\n  ${rule}\n${rowCounts(selection)}\n`,
    titledTable(
      `The best of ${best.candidates} features, in ${best.rows.used} development rows (${best.rows.dropped} more lack a feature)`,
      ["Size", "RMSE", "Features", ""],
      best.bySize.map(({ features: { length }, features, rmse }) => [
        length,
        figure(rmse, 4),
        features.join(", "),
        length === best.features.length ? "chosen" : "",
      ]),
    ),
    titledTable(
      "Each channel's best",
      ["Channel", "RMSE", "R²", "Features"],
      channels.flatMap(({ channel, rmse, r2, features }) =>
        channel === undefined ? [] : [[channel, figure(rmse, 4), threePlaces(r2), features.join(", ")]],
      ),
    ),
    titledTable(
      "Performance",
      ["Set", "Patients", "Pk", "95%, patients", ...DETECTION_HEADER, "Rows", "Dropped"],
      sets.map(([name, set]) => [
        ...[name, set.patients.length, threePlaces(set.pk), intervalOf(set.overPatients)],
        ...[...detectionCells(set), set.positives + set.negatives, set.dropped],
      ]),
      DETECTION_NOTE,
    ),
  ]);
}
