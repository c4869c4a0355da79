// What a worker does for `eeg-depth shape`. A recording's rows are few, so they come back whole or not at all.
import type { Warning } from "../../errors/error.js";
import { selectChannels } from "../../formats/montage.js";
import type { Field } from "../../formats/tables/table.js";
import type { OpenOptions } from "../../formats/types.js";
import type { OnProgress } from "../../pool/jobs.js";
import type { ShapeSection } from "../../report/shape-report.js";
import type { Source } from "../../results/records.js";
import type { ShapeEpochSettings } from "../../shape/epochs.js";
import { shapeOverview } from "../../shape/overview.js";
import { shapeTable } from "../../shape/table.js";
import { openSource } from "../inputs/source.js";

export interface ShapeTask {
  source: Source & { name: string };
  open: OpenOptions;
  settings: ShapeEpochSettings;
  wantsSections: boolean;
}

export interface Shaped {
  blocks: Field[][];
  warnings: Warning[];
  sections: ShapeSection[];
}

export async function shapeRecording({ source, open, settings, wantsSections }: ShapeTask, onProgress: OnProgress) {
  const recording = await openSource(source, open);
  try {
    const shaped: Shaped = { blocks: [], warnings: [], sections: [] };
    const indices = selectChannels(recording, open.channels);
    for (const [place, index] of indices.entries()) {
      const { blocks, warnings } = await shapeTable(recording, index, source.name, settings);
      shaped.blocks.push(...blocks);
      shaped.warnings.push(...warnings);
      if (wantsSections) {
        const { shapeSection } = await import("../../report/shape-report.js");
        const title = `${source.name}, ${recording.channels[index].name}`;
        shaped.sections.push(shapeSection(title, await shapeOverview(recording, index, settings)));
      }
      onProgress((place + 1) / indices.length);
    }
    return { ...shaped, warnings: [...recording.warnings, ...shaped.warnings] };
  } finally {
    await recording.close();
  }
}
