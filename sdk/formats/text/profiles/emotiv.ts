// Emotiv headsets. Contact quality, band powers and motion bear electrodes' names too.
import { corrupt } from "../../reader.js";
import { MICROVOLTS } from "../../units.js";
import { labelled, type Opening, type Profile, widthOf } from "./profile.js";

const SITE = String.raw`[A-Z]{1,3}(\d{1,2}|z)h?`;
const DEVICE = { format: "Emotiv", deviceRates: [128, 256], unit: MICROVOLTS, counter: /^(EEG\.)?COUNTER$/i };

/** `sampling:128`, or `sampling rate:eeg_128;mot_32`. */
const statedRate = ({ lines }: Opening): number | undefined =>
  Number(/sampling(?: rate)?: *(?:eeg_)?(\d+)/i.exec(lines.slice(0, 10).join())?.[1]) || undefined;

/** EmotivPRO: a line of `key:value` pairs, perhaps, and then names such as `EEG.AF3`. */
export const EMOTIV: Profile = {
  describe({ columns }, opening) {
    const eeg = new RegExp(String.raw`^EEG\.${SITE}$`, "i");
    const has = (pattern: RegExp): boolean => columns.some(({ label }) => pattern.test(label));
    const isEmotiv = has(eeg) && has(/^(EEG\.(Counter|Interpolated|RawCq|Battery)|CQ\.)/i);
    return isEmotiv ? { ...DEVICE, sampleRate: statedRate(opening), eeg } : undefined;
  },
};

const LABELS = /\blabels: *(COUNTER [\w ]+)/i;
const labelsLine = ({ lines }: Opening): number => lines.findIndex((line) => LABELS.test(line));

/** TestBench and its kin: the names are one of the pairs in the first line. */
export const EMOTIV_TESTBENCH: Profile = {
  headerEnd: (opening) => labelsLine(opening) + 1 || undefined,
  describe(layout, opening) {
    const labels = LABELS.exec(opening.lines[labelsLine(opening)])?.[1].trim().split(/ +/) ?? [];
    if (labels.length !== widthOf(layout)) {
      throw corrupt(
        opening,
        `its Emotiv header has ${labels.length} labels, and its rows have ${widthOf(layout)} columns`,
      );
    }
    // Its time is in two columns, of seconds and of milliseconds, and the counter needs neither.
    return {
      ...DEVICE,
      sampleRate: statedRate(opening),
      eeg: new RegExp(`^${SITE}$`, "i"),
      columns: labelled(labels),
      isUntimed: true,
    };
  },
};
