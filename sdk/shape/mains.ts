// Triangularity is a measure of slopes, so even the little hum that the smoother lets through lowers it.
import { cos, tan } from "../../bindings/math.js";
import { sosFiltfilt } from "../signal/filter/sos.js";
import { fineSpectrum, type Spectrum } from "./spectrum.js";

const MAINS = [50, 60];
const NOTCH_WIDTH = 2;
/** Hum is a line with this many times the power of the band just below it... */
const LINE_CONTRAST = 10;
/** ...and this share of the alpha band's. Less moves triangularity by under 0.01. */
const HARMFUL_SHARE = 0.03;

function powerIn({ frequencies, power }: Spectrum, low: number, high: number): number {
  return power.subarray(Math.ceil(low / frequencies[1]), Math.ceil(high / frequencies[1])).reduce((a, b) => a + b, 0);
}

function notch(frequency: number, sampleRate: number): number[] {
  const gain = 1 / (1 + tan((Math.PI * NOTCH_WIDTH) / sampleRate));
  const middle = -2 * gain * cos((2 * Math.PI * frequency) / sampleRate);
  return [gain, middle, gain, 1, middle, 2 * gain - 1];
}

/** Notches mains hum out, with no delay. An epoch without any is returned untouched. */
export function withoutMains(x: Float64Array, sampleRate: number): Float64Array {
  const spectrum = fineSpectrum(x, sampleRate);
  const hums = MAINS.filter((hertz) => {
    if (hertz + NOTCH_WIDTH > sampleRate / 2) return false;
    const line = powerIn(spectrum, hertz - 1, hertz + 1);
    const below = powerIn(spectrum, hertz - 5, hertz - 3);
    return line > LINE_CONTRAST * below && line > HARMFUL_SHARE * powerIn(spectrum, 7, 17);
  });
  const sections = hums.map((hertz) => notch(hertz, sampleRate));
  return sections.length > 0 ? sosFiltfilt(x, sections) : x;
}
