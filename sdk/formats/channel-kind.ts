// What a channel is, judged from its label, unit and rate.
import type { ChannelKind } from "./types.js";
import { isUnstated, microvoltsPer } from "./units.js";

/** Below this rate a channel cannot show even the alpha band. */
const SLOWEST_WAVE = 25;

const anyWord = (words: string): RegExp => new RegExp(`(?<![a-z])(${words.trim().replace(/\s+/g, "|")})(?![a-z])`, "i");

const isEcg = (label: string): boolean =>
  /e[ck]g/i.test(label) || /^(lead ?)?(i{1,3}|av[rlf]|v[1-6]?|mcl[1-6]?|mli{1,3})$/i.test(label);

const isMarker = (label: string): boolean =>
  anyWord(`status d?trig(ger)?s? events? markers? stim? sync annotations? counter timestamps? packets?`).test(label);

const isOtherSignal = (label: string): boolean =>
  /e[om]g|\$a[12]/i.test(label) ||
  anyWord(`loc roc chin legs? resp[a-z]* (air)?flow nasal thor[a-z]* chest abd[a-z]* snor[a-z]* pleth ppg s[ap]o2 co2
    a[bw]p art cvp pap icp temp[a-z]* gsr eda acc(el[a-z]*)?[xyz]? gyro[a-z]* aux ergo photic battery impedance
    dc pulse ibi bursts suppr osat pr hr`).test(label);

const isElectrode = (label: string): boolean =>
  /(?<![a-z0-9])(fp|af|f|ft|fc|t|c|tp|cp|p|po|o)(z|10|[1-9])(?![a-z0-9])/i.test(label);

const isCalledEeg = (label: string): boolean => /eeg/i.test(label);

export const namesEeg = (label: string): boolean => isCalledEeg(label) || isElectrode(label);

const trackOf = (label: string): string => label.slice(label.lastIndexOf("/") + 1);

/** A depth monitor's index or its signal quality. These run from 0 to 100, and any other value means "none". */
export function isMonitorIndex(label: string): boolean {
  const name = "bis|bispectral|psi|[sr]e|(state|response)[ _]?entropy|qcon|qnox|csi|ioc|wavcns|narcotrend|sqi|b?sr";
  const qualifier = "index|value|score|monitor|avg|left|right|[lr]|\\d";
  return new RegExp(`^(avg|min|max|monitor|trend)?[ _]?(${name})([ _(-]{0,2}(${qualifier})\\)?){0,2}$`, "i").test(
    trackOf(label),
  );
}

/** The index itself, rather than its signal quality or its suppression ratio. */
export const isDepthIndex = (label: string): boolean => isMonitorIndex(label) && !/sqi|sr|qnox/i.test(trackOf(label));

/** What anaesthetists chart beside the EEG. Some exports repeat these at the rate of the EEG. */
const isCharted = (label: string): boolean =>
  isMonitorIndex(label) ||
  anyWord(`(et|fi|exp|insp)?(sevo?|des|iso)(flurane)? et(aa|co2|agent) end.?tidal mac ce propofol remi(fentanil)? ppf
    hr heart.?rate sef stage`).test(trackOf(label));

interface Described {
  label: string;
  unit: string;
  sampleRate: number;
}

/** `amongVoltages`: other channels of the file state a voltage, so one that states nothing is likely something else. */
export function judgeKind({ label, unit, sampleRate }: Described, amongVoltages: boolean): ChannelKind {
  const isVoltage = microvoltsPer(unit) !== undefined;
  if (isMarker(label)) return "other";
  if (sampleRate < SLOWEST_WAVE) return "trend";
  if (!isVoltage && !isCalledEeg(label) && isCharted(label)) return "trend";
  if (!isVoltage && !isUnstated(unit)) return isCalledEeg(label) ? "eeg" : "other";
  if (isEcg(trackOf(label))) return "ecg";
  if (isOtherSignal(label)) return "other";
  return isVoltage || namesEeg(label) || !amongVoltages ? "eeg" : "other";
}
