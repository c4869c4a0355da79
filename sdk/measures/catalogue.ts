// Every built-in measure. This list feeds --measures, the help and the docs; columns come in its order.

import { alphaPeak, aperiodic } from "./aperiodic.js";
import { approxEntropy } from "./approx-entropy.js";
import { artefact } from "./artefact.js";
import { bandDistribution } from "./band-distribution.js";
import { bsr, bsrEnergy, bsrVariance } from "./bsr.js";
import { coherence } from "./coherence.js";
import { compositeEntropy } from "./composite-entropy.js";
import { customBands } from "./custom-bands.js";
import { depth } from "./depth/measure.js";
import { monophasic, spike } from "./epileptiform-flags.js";
import { lempelZiv } from "./lempel-ziv.js";
import type { Measure } from "./measure.js";
import { misleading } from "./misleading.js";
import { muscle } from "./muscle.js";
import { openibis, openibisComponents } from "./openibis/measure.js";
import { permEntropy } from "./perm-entropy.js";
import { power } from "./power.js";
import { betaRatio, powerFastSlow } from "./power-ratios.js";
import { quality } from "./quality.js";
import { relativePower } from "./relative-power.js";
import { permEntropyIndex, sef95Index } from "./scaled-indices.js";
import { shannonEntropy } from "./shannon-entropy.js";
import { sef50, sef95 } from "./spectral-edge.js";
import { spectralEntropy } from "./spectral-entropy.js";
import { burgSpectrum, multitaperSpectrum, spectrum } from "./spectrum.js";
import { responseEntropy, stateEntropy, untransformedEntropies } from "./state-entropy.js";
import { cwse4to16, wse16to32 } from "./subband-entropies.js";
import { subbandFeatures } from "./subband-features.js";
import { permEntropyCorrected, sef95Corrected } from "./suppression-corrected.js";
import { synchFastSlow } from "./synch-fast-slow.js";
import { ratioEntropy, sampleEntropy } from "./template-entropies.js";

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
  depth,
  muscle,
  quality,
  artefact,
];

/** `all` adds these to the default ones. */
export const FURTHER_MEASURES: readonly Measure[] = [
  relativePower,
  customBands,
  alphaPeak,
  aperiodic,
  synchFastSlow,
  bsrEnergy,
  bsrVariance,
  sef95Index,
  permEntropyIndex,
  compositeEntropy,
  sampleEntropy,
  ratioEntropy,
  lempelZiv,
  untransformedEntropies,
  bandDistribution,
  openibis,
  openibisComponents,
];

/** Scored only when named: they have very many columns, or need more than one channel. */
export const SPECIAL_MEASURES: readonly Measure[] = [
  subbandFeatures,
  misleading,
  coherence,
  spectrum,
  multitaperSpectrum,
  burgSpectrum,
];
