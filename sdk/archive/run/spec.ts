import type { OutputChoice } from "../../results/layout.js";
import { type Provenance, provenanceId } from "../../results/provenance.js";
import { shortHash } from "../../results/text.js";
import type { Survey } from "../../store/survey.js";
import type { ResultsFolder } from "../folder/results-folder.js";

/** What is asked of every recording in a run. */
export interface RunSpec extends OutputChoice {
  id: string;
  provenance: Provenance;
  provenanceId: string;
}

export const runSpecFor = (provenance: Provenance, { format, report }: OutputChoice): RunSpec => ({
  id: shortHash([provenanceId(provenance), format, report].join()),
  provenance,
  provenanceId: provenanceId(provenance),
  format,
  report,
});

/** A run's folder, what it asks for, and what it knows of the files on both sides. */
export interface RunScope {
  folder: ResultsFolder;
  spec: RunSpec;
  survey: Survey;
}
