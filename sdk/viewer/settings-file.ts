// Models and settings from JSON files, for the page and for `view`.
import { checkOptions, invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { decodeText } from "../formats/header-text.js";
import { READ_OPTIONS } from "../formats/open-options.js";
import { measureOfModel } from "../measures/models.js";
import { checkSettings } from "../scoring/settings.js";
import type { ScoreSettings } from "../scoring/types.js";

const MANIFEST_FORMAT = "eeg-depth-manifest";
const SETTINGS = ["measures", "raw", "step", "start", "end", "preset", "set", "models"];

function settingsIn(content: object): ScoreSettings {
  if ("plugins" in content) {
    throw new EegDepthError("unsupported", "It names plugins, and the page runs no code but its own.");
  }
  // A manifest also says how its own files were read, which need not hold for this one.
  const own = Object.fromEntries(Object.entries(content).filter(([key]) => !Object.hasOwn(READ_OPTIONS, key)));
  checkOptions(own, SETTINGS);
  return own;
}

/** A model is added to `current`, in place of one with its name. Settings, or a manifest's, replace all but the models. */
function applied(content: unknown, current: ScoreSettings): ScoreSettings {
  if (typeof content !== "object" || content === null || Array.isArray(content)) {
    throw invalid("Its content", "a model, settings or a manifest", content);
  }
  const { format, settings = {} } = content as { format?: unknown; settings?: object };
  if (format === undefined || format === MANIFEST_FORMAT) {
    return { models: current.models, ...settingsIn(format === undefined ? content : settings) };
  }
  const { name } = measureOfModel(content);
  return {
    ...current,
    models: [...(current.models ?? []).filter((model) => measureOfModel(model).name !== name), content],
  };
}

/** The settings after opening this file. Throws, naming it, if they could not be scored with. */
export async function withSettingsFile(
  name: string,
  bytes: Uint8Array,
  current: ScoreSettings,
): Promise<ScoreSettings> {
  try {
    const settings = applied(JSON.parse(decodeText(bytes)), current);
    await checkSettings(settings);
    return settings;
  } catch (cause) {
    const message = `${name} cannot be used as a model or as settings. ${(cause as Error).message}`;
    throw new EegDepthError("invalid-argument", message, { cause });
  }
}
