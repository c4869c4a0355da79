import { MAT5 } from "../arrays/format.js";
import type { Format } from "../reader.js";

/** A set is a MATLAB file of any version, whose reader knows it by its variables. */
export const EEGLAB: Format = { ...MAT5, name: "EEGLAB", extensions: ["set"], companions: ["fdt"] };
