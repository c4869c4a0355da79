import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { KERNEL_HASH } from "../../bindings/module.js";
import { READ_OPTIONS } from "../formats/open-options.js";
import type { OpenOptions } from "../formats/types.js";
import type { ScoreSettings } from "../scoring/types.js";
import { attempt } from "../store/failures.js";
import { VERSION } from "../version.js";
import { compareText, shortHash } from "./text.js";

/** All that decides a recording's numbers, apart from the recording. */
export interface Provenance {
  packageVersion: string;
  kernelHash: string;
  settings: OpenOptions & ScoreSettings;
  /** The SHA-256 of each plugin that is a file, so that editing one counts as changing the settings. */
  pluginHashes?: (string | null)[];
}

function pluginHash(plugin: string): string | null {
  const code = attempt(() => readFileSync(plugin.startsWith("file:") ? fileURLToPath(plugin) : plugin));
  return code ? createHash("sha256").update(code).digest("hex") : null;
}

const sortedByKey = (value: object): [string, unknown][] => Object.entries(value).sort(([a], [b]) => compareText(a, b));

const isUnset = (value: unknown): boolean =>
  value === undefined || value === false || (typeof value === "object" && Object.keys(value ?? {}).length === 0);

/** Settings that say the same give the same provenance, in whatever order they were written. */
export function provenanceOf(options: Provenance["settings"]): Provenance {
  const ordered = { ...options, set: Object.fromEntries(sortedByKey(options.set ?? {})) };
  const settings: Provenance["settings"] = Object.fromEntries(
    sortedByKey(ordered).filter(([, value]) => !isUnset(value)),
  );
  const pluginHashes = settings.plugins?.map(pluginHash);
  return { packageVersion: VERSION, kernelHash: KERNEL_HASH, settings, pluginHashes };
}

export const provenanceId = (provenance: Provenance): string => shortHash(JSON.stringify(provenance));

/** Enough of a hash to tell a few apart by eye. */
const SHOWN_DIGITS = 8;

/** Each setting in words, by its name. One that is at its default is left out. */
function inWords({ packageVersion, kernelHash, settings, pluginHashes }: Provenance): Map<string, string> {
  const { raw, set, step, models, plugins, ...plain } = settings;
  const digest = (value?: object): string | undefined =>
    value && shortHash(JSON.stringify(value)).slice(0, SHOWN_DIGITS);
  const values = {
    ...plain,
    step: step === 1 ? undefined : step,
    ...set,
    models: digest(models),
    plugins: digest(pluginHashes),
  };
  const words = new Map([
    ["version", `eeg-depth ${packageVersion} with kernels ${kernelHash.slice(0, SHOWN_DIGITS)}`],
    ["raw", raw ? "raw" : "conditioned"],
  ]);
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined) words.set(name, `${name} ${typeof value === "string" ? value : JSON.stringify(value)}`);
  }
  return words;
}

/** These choose channels and columns, or say how a file is written. They leave the meaning of a column as it is. */
const isHarmless = (name: string): boolean => name === "measures" || name in READ_OPTIONS;

function differingSettings(all: readonly Map<string, string>[]): string[] {
  const names = new Set(all.flatMap((words) => [...words.keys()]));
  return [...names].filter((name) => all.some((words) => words.get(name) !== all[0].get(name))).sort(compareText);
}

/** Whether one column may mean different things in these results. */
export const isMix = (provenances: readonly Provenance[]): boolean =>
  !differingSettings(provenances.map(inWords)).every(isHarmless);

/** For each, the settings in which they are not all alike: `["raw", "conditioned"]`. Of a mix, only those that make it one. */
export function describeApart(provenances: readonly Provenance[]): string[] {
  const all = provenances.map(inWords);
  const differing = differingSettings(all);
  const shown = differing.every(isHarmless) ? differing : differing.filter((name) => !isHarmless(name));
  return all.map((words) => shown.map((name) => words.get(name) ?? `default ${name}`).join(", ") || "alike in effect");
}
