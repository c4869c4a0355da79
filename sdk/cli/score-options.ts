// The options of every command that scores.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { EegDepthError } from "../errors/error.js";
import { decodeText } from "../formats/header-text.js";
import { PRESETS } from "../measures/presets.js";
import { parseSettingValue } from "../scoring/setting-text.js";
import { checkSettings } from "../scoring/settings.js";
import type { ScoreSettings } from "../scoring/types.js";
import { collect, parseList, parseNumber } from "./arguments.js";

export type ScoreFlags = Omit<ScoreSettings, "models" | "plugins"> & { model?: string[]; plugin?: string[] };

function parseSetting(text: string, earlier: ScoreSettings["set"]): ScoreSettings["set"] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Expected measure.parameter=value, such as bsr.threshold=10.");
  return { ...earlier, [text.slice(0, equals)]: parseSettingValue(text.slice(equals + 1)) };
}

function readModel(path: string): object {
  try {
    return JSON.parse(decodeText(readFileSync(path)));
  } catch (cause) {
    throw new EegDepthError("invalid-argument", `The model ${path} cannot be read: ${(cause as Error).message}`, {
      cause,
    });
  }
}

export function addScoreOptions(command: Command): Command {
  return command
    .option("--measures <list>", "measures or columns, or default, or all; `eeg-depth measures` lists them", parseList)
    .option("--raw", "no conditioning, and no artefacts set aside")
    .option("--step <seconds>", "whole seconds between rows (default: 1)", parseNumber)
    .option("--start <seconds>", "only the rows after this time; they equal those of a whole run", parseNumber)
    .option("--end <seconds>", "only the rows up to this time", parseNumber)
    .option("--preset <name>", `a paper's own processing: ${Object.keys(PRESETS).join(", ")}`)
    .option("--set <name=value>", "a window, band or threshold, as bsr.threshold=10 or power.alpha=8-12", parseSetting)
    .option("--model <file>", "apply a fitted model; may be repeated", collect)
    .option("--plugin <file>", "score your own measures, from a JavaScript module; may be repeated", collect);
}

/** Holds only what was given, so that it can be stored and compared. Throws on a wrong call. */
export async function scoreSettingsFrom(flags: ScoreFlags): Promise<ScoreSettings> {
  const { measures, raw, step, start, end, preset, set } = flags;
  const models = flags.model?.map(readModel);
  const plugins = flags.plugin?.map((path) => pathToFileURL(path).href);
  const all: ScoreSettings = { measures, raw, step, start, end, preset, set, models, plugins };
  const settings = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  await checkSettings(settings);
  return settings;
}
