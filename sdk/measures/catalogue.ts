// Every built-in measure. This list feeds --measures, the help and the docs; columns come in its order.
import { approxEntropy } from "./approx-entropy.js";
import { artefact } from "./artefact.js";
import { bsr } from "./bsr.js";
import { monophasic, spike } from "./epileptiform-flags.js";
import type { Measure } from "./measure.js";
import { permEntropy } from "./perm-entropy.js";
import { power } from "./power.js";
import { betaRatio, powerFastSlow } from "./power-ratios.js";
import { shannonEntropy } from "./shannon-entropy.js";
import { sef50, sef95 } from "./spectral-edge.js";
import { spectralEntropy } from "./spectral-entropy.js";
import { spectrum } from "./spectrum.js";
import { responseEntropy, stateEntropy, untransformedEntropies } from "./state-entropy.js";
import { cwse4to16, wse16to32 } from "./subband-entropies.js";
import { permEntropyCorrected, sef95Corrected } from "./suppression-corrected.js";

export const DEFAULT_MEASURES: readonly Measure[] = [
  power,
  sef50,
  sef95,
  betaRatio,
  powerFastSlow,
  spectralEntropy,
  bsr,
  permEntropy,
  sef95Corrected,
  permEntropyCorrected,
  shannonEntropy,
  approxEntropy,
  cwse4to16,
  wse16to32,
  monophasic,
  spike,
  stateEntropy,
  responseEntropy,
  artefact,
];

/** `all` adds these to the default ones. */
export const FURTHER_MEASURES: readonly Measure[] = [untransformedEntropies];

/** Scored only when named: they have very many columns, or need more than one channel. */
export const SPECIAL_MEASURES: readonly Measure[] = [spectrum];
