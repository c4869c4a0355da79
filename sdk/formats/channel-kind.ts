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
  /e[om]g/i.test(label) ||
  anyWord(`loc roc chin legs? resp[a-z]* (air)?flow nasal thor[a-z]* chest abd[a-z]* snor[a-z]* pleth ppg s[ap]o2 co2
    a[bw]p art cvp pap icp temp[a-z]* gsr eda acc(el[a-z]*)?[xyz]? gyro[a-z]* aux ergo photic battery impedance`).test(
    label,
  );

const isElectrode = (label: string): boolean =>
  /(?<![a-z0-9])(fp|af|f|ft|fc|t|c|tp|cp|p|po|o)(z|10|[1-9])(?![a-z0-9])/i.test(label);

const isCalledEeg = (label: string): boolean => /eeg/i.test(label);

/** A depth monitor's index or its signal quality. These run from 0 to 100, and any other value means "none". */
export function isMonitorIndex(label: string): boolean {
  const track = label.slice(label.lastIndexOf("/") + 1);
  return /^(avg|min|max)?[ _]?(bis|bispectral|psi|[sr]e|(state|response)[ _]?entropy|qcon|qnox|csi|ioc|wavcns|narcotrend|sqi|b?sr)([ _-]?(index|value|left|right|[lr]|\d))?$/i.test(
    track,
  );
}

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
  // A table repeats an index on every row, at the rate of the EEG beside it.
  if (!isVoltage && isMonitorIndex(label)) return "trend";
  if (!isVoltage && !isUnstated(unit)) return isCalledEeg(label) ? "eeg" : "other";
  if (isEcg(label.slice(label.lastIndexOf("/") + 1))) return "ecg";
  if (isOtherSignal(label)) return "other";
  return isVoltage || isCalledEeg(label) || isElectrode(label) || !amongVoltages ? "eeg" : "other";
}
