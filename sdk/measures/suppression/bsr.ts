import { column, defineMeasure, type Measure } from "../../engine/measure.js";
import { choice, number, seconds } from "../../engine/parameters.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { energyEnvelope, varianceEnvelope } from "./stages/envelopes.js";
import { quietEnvelope, USUAL_THRESHOLD } from "./stages/quiet-envelope.js";
import { type SuppressionRule, suppressionRatio } from "./stages/ratio.js";

const ENVELOPES = { energy: energyEnvelope, variance: varianceEnvelope };
type Detector = keyof typeof ENVELOPES;

const RULE = {
  window: seconds(60),
  threshold: number(USUAL_THRESHOLD, "what is quiet, as ± so many µV"),
  duration: number(0.5, "seconds that a quiet run must exceed", 0.25, 60),
};

export function suppressionBy(signal: Signal, rule: SuppressionRule & { detector: "amplitude" | Detector }): Series {
  const { detector } = rule;
  const quiet = quietEnvelope(signal, rule.threshold);
  if (detector === "amplitude") return suppressionRatio(signal, "samples", quiet, rule);
  const { series, perSquaredMicrovolt } = ENVELOPES[detector](signal);
  const threshold = rule.threshold * rule.threshold * perSquaredMicrovolt;
  return suppressionRatio(signal, detector, { ...quiet, series }, { ...rule, threshold });
}

export const bsr = defineMeasure({
  name: "bsr",
  description: "Burst suppression ratio: the share of time in long quiet runs",
  source: "Rampil 1998",
  parameters: { ...RULE, detector: choice(["amplitude", "energy", "variance"], "amplitude, energy or variance") },
  columns: () => [column("bsr", "%", "Burst suppression ratio")],
  create: (signal, parameters) => suppressionBy(signal, { ...parameters, kind: "suppression" }),
});

function bsrBy(detector: Detector, source: string): Measure {
  const name = `bsr_${detector}`;
  const description = `Burst suppression ratio by the ${detector} detector`;
  return defineMeasure({
    name,
    description,
    source,
    parameters: RULE,
    columns: () => [column(name, "%", description)],
    create: (signal, rule) => suppressionBy(signal, { ...rule, detector }),
  });
}

export const bsrEnergy = bsrBy("energy", "Särkelä 2002");
export const bsrVariance = bsrBy("variance", "Westover 2013");
