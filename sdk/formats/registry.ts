// Every format that can be read. A new one is a folder with a `format.ts`, and a line here.
import { MAT4, MAT5, MAT73, NPY, NPZ } from "./arrays/format.js";
import { BIS_EXPORT, BIS_TRENDS } from "./bis/format.js";
import { BRAINVISION } from "./brainvision/format.js";
import { EDF } from "./edf/format.js";
import { EEGLAB } from "./eeglab/format.js";
import { PERSYST } from "./persyst/format.js";
import type { Format } from "./reader.js";
import { SPIKE2 } from "./spike2/format.js";
import { TEXT } from "./text/format.js";
import { VITAL } from "./vital/format.js";
import { WFDB } from "./wfdb/format.js";

/** The first that matches is taken, so delimited text, which has no signature, comes last. */
export const FORMATS: readonly Format[] = [
  EDF,
  BIS_EXPORT,
  VITAL,
  BIS_TRENDS,
  WFDB,
  BRAINVISION,
  PERSYST,
  MAT5,
  EEGLAB,
  MAT73,
  MAT4,
  NPY,
  NPZ,
  SPIKE2,
  TEXT,
];

/** For people, each once. */
export const formatNames = (): string[] => [...new Set(FORMATS.map(({ name }) => name))];
