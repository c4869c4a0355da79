// What a channel is, judged from its label, unit and rate.
import type { ChannelKind } from "./types.js";
import { isUnstated, microvoltsPer } from "./units.js";

/** Below this rate, in Hz, a channel cannot show even the alpha band. */
export const SLOWEST_WAVE = 25;

/** Words are parted by anything but a letter, or by a capital, as in `BatteryLevel`. */
function anyWord(words: string): (label: string) => boolean {
  const pattern = new RegExp(`(?<![a-z])(${words.trim().replace(/\s+/g, "|")})(?![a-z])`, "i");
  return (label) => pattern.test(label) || pattern.test(label.replace(/([a-z])([A-Z])/g, "$1 $2"));
}

const isEcg = (label: string): boolean =>
  /e[ck]g/i.test(label) || /^(lead ?)?(i{1,3}|av[rlf]|v[1-6]?|mcl[1-6]?|mli{1,3})$/i.test(label);

const isMarker = anyWord(
  `status d?trig(ger)?s? events? markers? stim? sync annotations? keyboard counter time.?stamps? packets?`,
);

/** What a device records about itself, in whatever unit and beside whatever electrode's name. */
const isHousekeeping =
  anyWord(`package sample.?(index|number|count) clock buffer interpolated validation batt(ery)? rssi
  [ce]q hsi acc(el[a-z]*)?[xyz]? gyro[a-z]* mag(net[a-z]*|[xyz]) quat(ernion)?`);

const namesOtherSignal = anyWord(`loc roc chin legs? resp[a-z]* (air)?flow nasal thor[a-z]* chest abd[a-z]* snor[a-z]*
  pleth ppg s[ap]o2 co2 a[bw]p art cvp pap icp temp[a-z]* gsr eda aux ergo photic impedance resistance dc pulse ibi bursts
  suppr osat pr hr ^[agm][xyz]$`);

const isOtherSignal = (label: string): boolean => /e[om]g|\$a[12]/i.test(label) || namesOtherSignal(label);

const isElectrode = (label: string): boolean =>
  /(?<![a-z0-9])(fp|af|f|ft|fc|t|c|tp|cp|p|po|o)(z|10|[1-9])(?![a-z0-9])/i.test(label);

const isCalledEeg = (label: string): boolean => /eeg/i.test(label);

export const namesEeg = (label: string): boolean => isCalledEeg(label) || isElectrode(label);

export const trackOf = (label: string): string => label.slice(label.lastIndexOf("/") + 1);

const INDEX_NAME = "bis|bispectral|psi|[sr]e|(state|response)[ _]?entropy|qcon|qnox|csi|ioc|wavcns|narcotrend|sqi|b?sr";
const BEFORE_INDEX = "avg|min|max|monitor|trend|nom|eeg|ent(ropy)?|bis|sedline";
const AFTER_INDEX = "index|val(ue)?|score|monitor|avg|left|right|[lr]|\\d";
const MONITOR_INDEX = new RegExp(
  `^((${BEFORE_INDEX})[ _]?){0,2}(${INDEX_NAME})([ _(-]{0,2}(${AFTER_INDEX})\\)?){0,2}$`,
  "i",
);

/** A depth monitor's index or its signal quality. These run from 0 to 100, and any other value means "none". */
export const isMonitorIndex = (label: string): boolean => MONITOR_INDEX.test(trackOf(label));

/** The index itself, rather than its signal quality or its suppression ratio. */
export const isDepthIndex = (label: string): boolean => isMonitorIndex(label) && !/sqi|sr|qnox/i.test(trackOf(label));

const namesAgentOrVital =
  anyWord(`(et|fi|exp|insp)?(sevo?|des|iso)(flurane)? et(aa|co2|agent) end.?tidal mac ce propofol
  remi(fentanil)? ppf hr heart.?rate stage`);

/** What anaesthetists chart beside the EEG. Some exports repeat these at the rate of the EEG. */
const isCharted = (label: string): boolean =>
  isMonitorIndex(label) || namesAgentOrVital(trackOf(label)) || /(?<![a-z])sef(?![a-z])/i.test(trackOf(label));

/** Whether a trend is known to come from something other than the EEG. */
export const isApartFromEeg = (label: string): boolean =>
  namesAgentOrVital(trackOf(label)) || namesOtherSignal(trackOf(label)) || /e[ck]g|o2|n2o|agent/i.test(trackOf(label));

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
  if (isHousekeeping(label)) return "other";
  if (!isVoltage && !isCalledEeg(label) && isCharted(label)) return "trend";
  if (!isVoltage && !isUnstated(unit)) return isCalledEeg(label) ? "eeg" : "other";
  if (isEcg(trackOf(label))) return "ecg";
  if (isOtherSignal(label)) return "other";
  return isVoltage || namesEeg(label) || !amongVoltages ? "eeg" : "other";
}
