import { Engine } from "../engine/engine.js";
import type { Measure } from "../engine/measure.js";
import { EegDepthError } from "../errors/error.js";
import { userMeasure } from "../measures/registry.js";
import { Plan } from "./plan.js";
import type { ScoreSettings } from "./types.js";

async function loadPlugin(url: string): Promise<Measure[]> {
  try {
    const module = await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
    return [module.default].flat().map(userMeasure);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new EegDepthError("invalid-argument", `The plugin ${url} cannot be used: ${reason}`, { cause });
  }
}

export async function planOf(settings: ScoreSettings): Promise<Plan> {
  const plugins = await Promise.all((settings.plugins ?? []).map(loadPlugin));
  return new Plan(settings, plugins.flat());
}

/** Throws what scoring with these settings would throw, whatever the recording. */
export async function checkSettings(settings: ScoreSettings): Promise<void> {
  Engine.forSamples(await planOf(settings), 128);
}
