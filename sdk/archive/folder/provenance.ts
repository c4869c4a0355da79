import { fileURLToPath } from "node:url";
import { KERNEL_HASH } from "../../../bindings/module.js";
import type { RecordingOptions } from "../../pool/types.js";
import { VERSION } from "../../version.js";
import { compareText, shortHash, statIfThere } from "../files.js";
import { sha256Of } from "../inputs/fingerprint.js";

/** All that decides a recording's numbers, apart from the recording. */
export interface Provenance {
  packageVersion: string;
  kernelHash: string;
  settings: RecordingOptions;
  /** The SHA-256 of each plugin that is a file, so that editing one counts as changing the settings. */
  pluginHashes?: (string | null)[];
}

function pluginHash(plugin: string): string | null {
  const path = plugin.startsWith("file:") ? fileURLToPath(plugin) : plugin;
  return statIfThere(path)?.isFile() ? sha256Of(path) : null;
}

const sortedByKey = (value: object): [string, unknown][] => Object.entries(value).sort(([a], [b]) => compareText(a, b));

const isUnset = (value: unknown): boolean =>
  value === undefined || value === false || (typeof value === "object" && Object.keys(value ?? {}).length === 0);

/** Settings that say the same give the same provenance, in whatever order they were written. */
export function provenanceOf(options: RecordingOptions): Provenance {
  const ordered = { ...options, set: Object.fromEntries(sortedByKey(options.set ?? {})) };
  const settings: RecordingOptions = Object.fromEntries(sortedByKey(ordered).filter(([, value]) => !isUnset(value)));
  const pluginHashes = settings.plugins?.map(pluginHash);
  return { packageVersion: VERSION, kernelHash: KERNEL_HASH, settings, pluginHashes };
}

export const provenanceId = (provenance: Provenance): string => shortHash(JSON.stringify(provenance));
