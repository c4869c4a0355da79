// Every built-in measure. This list feeds --measures, the help and the docs; columns come in its order.

import type { Measure } from "../engine/measure.js";
import { depth } from "./depth/measure.js";
import { openibis, openibisComponents } from "./depth/openibis/measure.js";
import { approxEntropy } from "./entropy/approx-entropy.js";
import { compositeEntropy } from "./entropy/composite-entropy.js";
import { lempelZiv } from "./entropy/lempel-ziv.js";
import { permEntropy } from "./entropy/perm-entropy.js";
import { shannonEntropy } from "./entropy/shannon-entropy.js";
import { spectralEntropy } from "./entropy/spectral-entropy.js";
import { responseEntropy, stateEntropy, untransformedEntropies } from "./entropy/state-entropy.js";
import { ratioEntropy, sampleEntropy } from "./entropy/template-entropies.js";
import { epileptiform } from "./epileptiform/confirmed.js";
import { monophasic, spike } from "./epileptiform/flags.js";
import { misleading } from "./epileptiform/misleading.js";
import { cwse4to16, wse16to32 } from "./epileptiform/subband-entropies.js";
import { subbandFeatures } from "./epileptiform/subband-features.js";
import { artefact } from "./quality/artefact.js";
import { muscle } from "./quality/muscle.js";
import { quality } from "./quality/quality.js";
import { aeeg } from "./spectrum/aeeg.js";
import { alphaPeak, aperiodic } from "./spectrum/aperiodic.js";
import { coherence } from "./spectrum/coherence.js";
import { coupling } from "./spectrum/coupling.js";
import { customBands } from "./spectrum/custom-bands.js";
import { burgSpectrum, multitaperSpectrum, spectrum } from "./spectrum/densities.js";
import { power } from "./spectrum/power.js";
import { betaRatio, powerFastSlow } from "./spectrum/power-ratios.js";
import { relativePower } from "./spectrum/relative-power.js";
import { sef50, sef95 } from "./spectrum/spectral-edge.js";
import { synchFastSlow } from "./spectrum/synch-fast-slow.js";
import { bandDistribution } from "./states/band-distribution.js";
import { bsr, bsrEnergy, bsrVariance } from "./suppression/bsr.js";
import { permEntropyCorrected, sef95Corrected } from "./suppression/corrected.js";
import { suppressionProbability } from "./suppression/probability.js";
import { permEntropyIndex, sef95Index } from "./suppression/scaled-indices.js";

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
  epileptiform,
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
  suppressionProbability,
  aeeg,
  coupling,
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
