import { checkChoice, checkOptions, invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { isCalledDose } from "../concentration/dose-columns.js";
import { insufficient, pick } from "../statistics/samples.js";
import { type Names, namesOf, STUDY_OPTIONS, type StudyOptions, type Tables } from "../study/options.js";
import { openStudy, type Study } from "../study/study.js";
import type { Track } from "../study/tracks.js";
import { joinRowLists } from "../tables/labels.js";
import {
  checkDoseResponseOptions,
  DOSE_RESPONSE_OPTIONS,
  type DoseResponseOptions,
  fitDoseResponse,
  suppressionLine,
} from "./fit.js";
import { AGENTS, type Agent, ageAdjustedMac } from "./mac.js";
import { compareEffects, spreadsOf } from "./summary.js";
import type { DoseResponse, EffectSummary, FitStudy, RecordingFit } from "./types.js";

export interface FitOptions extends StudyOptions, DoseResponseOptions {
  /** The columns to fit, each alone. */
  effect: Names;
  concentration: string;
  /** The column of suppression ratios in percent. By default `bsr` or a monitor's `SR`, where there is one. */
  suppression?: string;
  /** With `age`, adds EC50 as a fraction of MAC. */
  agent?: Agent;
  /** In years, or the column that has it. */
  age?: number | string;
}

const OPTIONS = ["effect", "concentration", "suppression", "agent", "age"];
export const SUPPRESSION_NAMES = ["bsr", "sr", "suppression_ratio", "suppression", "BIS/SR"];

function noFit({ message }: EegDepthError, dropped: number): DoseResponse & { error: string } {
  const parameters = { ke0: NaN, e0: NaN, emax: NaN, ec50: NaN, gamma: NaN };
  return {
    ...parameters,
    ...{ r2: NaN, pk: NaN, direction: "falls", halfTime: NaN, standardErrors: parameters },
    ...{ autocorrelation: NaN, sse: NaN, aic: NaN, initial: NaN, converged: false, undetermined: [] },
    rows: { fitted: 0, suppressed: 0, dropped },
    warnings: [],
    error: message,
  };
}

/** The MAC of a track's patient; NaN where the age is missing. */
function macOf(study: Study, { agent, age }: FitOptions): ((track: Track) => number) | undefined {
  if (agent === undefined && age === undefined) return undefined;
  const drug = checkChoice("agent (--agent)", agent, AGENTS);
  if (typeof age === "number") {
    const mac = ageAdjustedMac(drug, age);
    return () => mac;
  }
  const ages = study.column(age ?? "age", "--age").numbers();
  return (track) => {
    const years = pick(ages, track.rows).find(Number.isFinite) ?? NaN;
    if (years >= 1 && years <= 120) return ageAdjustedMac(drug, years);
    const message = `${track.recording} has no age from 1 to 120 years, and so no MAC.`;
    study.warnings.add({ code: "no-age", message });
    return NaN;
  };
}

/**
 * Ellerkmann's study: fits each effect in each recording with `fitDoseResponse`, sums up over the recordings, and
 * compares the effects. A recording that cannot be fitted has an `error`, and the rest go on.
 *
 * @throws `insufficient-data` if no recording can be fitted.
 */
export function fitStudy(tables: Tables, options: FitOptions): FitStudy {
  checkOptions(options, [...OPTIONS, ...DOSE_RESPONSE_OPTIONS, ...STUDY_OPTIONS]);
  const settings = { ...checkDoseResponseOptions(options), series: options.series };
  const asked = namesOf("effect", options.effect);
  if (asked.length === 0) throw invalid("effect (--effect)", "the name of a column", options.effect);
  const study = openStudy(tables, options);
  const effects = study.expand(asked, "--effect", () => true);
  const time = study.first.settledTime();
  const drug = study.series(options.concentration, "--concentration");
  if (isCalledDose(drug.column)) {
    const message = `${drug.column.name} seems to hold doses, and not a concentration. Turn them into one with \`eeg-depth concentration\`, and fit its plasma.`;
    study.warnings.add({ code: "doses-as-concentration", message });
  } else if (drug.column.name === "effect_site") {
    const message =
      "effect_site already lags behind the plasma, so ke0 is only the further delay. For the whole, fit plasma.";
    study.warnings.add({ code: "effect-site-as-concentration", message });
  }
  const suppressionName = options.suppression ?? SUPPRESSION_NAMES.find((each) => study.has(each));
  const suppression = suppressionName === undefined ? undefined : study.column(suppressionName, "--suppression");
  const mac = macOf(study, options);

  const included = study.included();
  const fits: RecordingFit[] = [];
  const summary: EffectSummary[] = [];
  for (const effect of effects) {
    const values = study
      .column(effect, "--effect")
      .numbers()
      .map((value, row) => (included[row] ? value : NaN));
    const ratios = effect === suppression?.name && !options.suppression ? undefined : suppression?.numbers();
    const fitTrack = (track: Track): DoseResponse => {
      const { time: concentrationTime, values: concentration } = drug.of(track);
      const course = {
        time: pick(time, track.rows),
        effect: pick(values, track.rows),
        suppression: ratios && pick(ratios, track.rows),
      };
      try {
        return fitDoseResponse({ ...course, concentration, concentrationTime }, settings);
      } catch (error) {
        if (error instanceof EegDepthError && error.code === "insufficient-data")
          return noFit(error, track.rows.length);
        throw error;
      }
    };
    for (const [channel, tracks] of study.byChannel()) {
      const own = tracks.map((track): RecordingFit => {
        const result = fitTrack(track);
        return { recording: track.recording, channel, effect, ...result, ec50Mac: mac && result.ec50 / mac(track) };
      });
      const rows = joinRowLists(tracks.map((track) => track.rows));
      const line = ratios && suppressionLine(pick(values, rows), pick(ratios, rows), settings.lineAbove);
      fits.push(...own);
      summary.push({ effect, channel, recordings: own.length, quantities: spreadsOf(own), suppressionLine: line });
    }
  }
  if (fits.every(({ error }) => error)) {
    const [first] = fits;
    throw insufficient(
      `${fits.length > 1 ? "No recording can be fitted. " : ""}${first.recording}, ${first.effect}: ${first.error}`,
    );
  }
  const comparisons = compareEffects(fits);
  return {
    concentration: drug.column.name,
    suppression: suppression?.name,
    fits,
    summary,
    comparisons,
    warnings: study.warnings.gathered(),
  };
}
