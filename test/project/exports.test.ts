// Programs are written against these names. A list may grow; nothing leaves it.
import { describe, expect, it } from "vitest";
import { eegDepth } from "../support/command.js";

const words = (text) => text.trim().split(/\s+/);

const SHARED = words(`
  ARTEFACTS EegDepthError init
  score createScorer createScoreStream registerMeasure listMeasures openRecording selectChannels createPool
  rfft welch multitaperSpectrogram burg coherence synchFastSlow bandPower spectralEdge aperiodicFit alphaPeak wavedec
  butterworth sosFilter sosFiltfilt firFilter resample animalPreprocessing
  permutationEntropy compositePermutationEntropy approximateEntropy sampleEntropy shannonEntropy ratioOfMeansEntropy
  lempelZiv waveletSubbandEntropy stateEntropy burstSuppression bandDistribution openibis misleadingReadings
  fitTwoLimitStates fitSimilarState
  waveShape shapeEpochs halfWaves whittakerSmooth splineResample phaseRandomise
  predictionProbability simulate simulateEdf simulateDischarges`);

const EXPORTS = {
  "index.js": [...SHARED, "scoreArchive"],
  "browser/index.js": SHARED,
  "analysis.js": words(`
    readTables evaluate selectFeatures fitStudy calibrateDepth
    predictionProbability comparePairedPk compareIndependentPk rocCurve
    fitDoseResponse effectSite ageAdjustedMac macFraction
    wilcoxonSignedRank wilcoxonRankSum kruskalWallis spearman studentT kolmogorovSmirnov`),
  "queue.js": words("submitToQueue workQueue queueStatus clearQueue"),
};

const COMMANDS = words(`
  calibrate evaluate export fit fit-states help info measures queue score select shape simulate spectrogram view`);

const DEFAULT_COLUMNS = words(`
  power_delta power_theta power_alpha power_beta power_gamma power_total sef50 sef95 beta_ratio power_fast_slow
  spectral_entropy bsr perm_entropy sef95_bs perm_entropy_bs shannon_entropy approx_entropy cwse_4_16 wse_16_32
  monophasic spike state_entropy response_entropy depth muscle quality artefact`);

const built = (file) => import(new URL(`../../dist/${file}`, import.meta.url).href);

describe("the public surface", () => {
  it.each(Object.entries(EXPORTS))("of %s is as pinned", async (file, names) => {
    expect(Object.keys(await built(file)).sort()).toEqual(names.toSorted());
  });

  it("holds the pinned commands", () => {
    const [listing] = eegDepth(["--help"]).stdout.split("Commands:")[1].split("Examples:");
    expect(listing.match(/(?<=^ {2})[\w-]+/gm).sort()).toEqual(COMMANDS);
  });

  it("holds the pinned default columns, in order", async () => {
    const { score } = await built("index.js");
    expect(Object.keys(score([], { sampleRate: 128 }).columns)).toEqual(DEFAULT_COLUMNS);
  });
});
