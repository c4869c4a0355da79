// Programs are written against these names. A list may grow; nothing leaves it.
import { describe, expect, it } from "vitest";
import { built, words } from "./surface.js";

const SHARED = words(`
  ARTEFACTS EegDepthError init
  score createScorer createScoreStream registerMeasure listMeasures openRecording selectChannels createPool
  scoreRecording scoresToRows scoresToCsv scoresToJson summariseScores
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
  "queue.js": words("submitToQueue workQueue queueStatus clearQueue"),
};

describe("the public surface", () => {
  it.each(Object.entries(EXPORTS))("of %s is as pinned", async (file, names) => {
    expect(Object.keys(await built(file)).sort()).toEqual(names.toSorted());
  });
});
