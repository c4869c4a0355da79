// Programs are written against these names. A list may grow; nothing leaves it.
import { describe, expect, it } from "vitest";
import { eegDepth } from "../support/command.js";
import { built, words } from "./surface.js";

const COMMANDS = words(`
  calibrate concentration evaluate export fit fit-states groups help info measures queue score select shape simulate
  spectrogram summarise view`);

const ANALYSIS = words(`
    summarise summarize compareGroups groupTables concentrations
    readTables evaluate selectFeatures fitStudy calibrateDepth
    predictionProbability comparePairedPk compareIndependentPk rocCurve
    fitDoseResponse effectSite ageAdjustedMac macFraction
    wilcoxonSignedRank wilcoxonRankSum kruskalWallis spearman studentT kolmogorovSmirnov`);

describe("the public surface", () => {
  it("holds the pinned commands", () => {
    const [listing] = eegDepth(["--help"]).stdout.split("Commands:")[1].split("Examples:");
    expect(listing.match(/(?<=^ {2})[\w-]+/gm).sort()).toEqual(COMMANDS);
  });

  it("of analysis.js is as pinned", async () => {
    expect(Object.keys(await built("analysis.js")).sort()).toEqual(ANALYSIS.toSorted());
  });
});
