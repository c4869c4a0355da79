import { cos, sin, tan } from "../../../bindings/math.js";
import { checkInteger, checkOptions, checkPositive, invalid } from "../../errors/checks.js";

export interface ButterworthOptions {
  /** Poles at each edge: a band-pass has twice as many in all. */
  order: number;
  sampleRate: number;
  /** The upper half-power frequency in Hz. With `highpass` as well, the filter is a band-pass. */
  lowpass?: number;
  /** The lower half-power frequency in Hz. */
  highpass?: number;
}

/** The coefficients of 1, s and s². */
type Quadratic = [number, number, number];

/** The bilinear transform, s = (1 − z⁻¹)/(1 + z⁻¹). */
function digital(numerator: Quadratic, denominator: Quadratic): number[] {
  const mapped = ([c, b, a]: Quadratic): number[] =>
    denominator[2] === 0 ? [c + b, c - b, 0] : [a + b + c, 2 * (c - a), a - b + c];
  const poles = mapped(denominator);
  return [...mapped(numerator), ...poles].map((weight) => weight / poles[0]);
}

/** The prototype's pole −x ± iy becomes two pairs: the roots of s² − p·width·s + centre². */
function bandSections(x: number, y: number, low: number, high: number): number[][] {
  const width = high - low;
  if (y === 0) return [digital([0, width, 0], [low * high, width, 1])];
  const [re, im] = [(-x * width) / 2, (y * width) / 2];
  const [squareRe, squareIm] = [re * re - im * im - low * high, 2 * re * im];
  const size = Math.sqrt(squareRe * squareRe + squareIm * squareIm);
  const [rootRe, rootIm] = [Math.sqrt((size + squareRe) / 2), -Math.sqrt((size - squareRe) / 2)];
  return [1, -1].map((sign) => {
    const [poleRe, poleIm] = [re + sign * rootRe, im + sign * rootIm];
    return digital([0, width, 0], [poleRe * poleRe + poleIm * poleIm, -2 * poleRe, 1]);
  });
}

/** Second-order sections with the response of `scipy.signal.butter`. */
export function butterworth(options: ButterworthOptions): number[][] {
  checkOptions(options, ["order", "sampleRate", "lowpass", "highpass"]);
  const order = checkInteger("order", options.order, 1, 24);
  const nyquist = checkPositive("sampleRate", options.sampleRate) / 2;
  const warped = (name: "lowpass" | "highpass", limit: number): number => {
    const hertz = options[name];
    if (hertz === undefined) return 0;
    if (checkPositive(name, hertz) >= limit) throw invalid(name, `below ${limit} Hz`, hertz);
    return tan((Math.PI * hertz) / (2 * nyquist));
  };
  const high = warped("lowpass", nyquist);
  const low = warped("highpass", options.lowpass ?? nyquist);
  if (!low && !high) throw invalid("lowpass or highpass", "given", undefined);

  const sections: number[][] = [];
  for (let k = (order + 1) % 2; k < order; k += 2) {
    const angle = (Math.PI * k) / (2 * order);
    const edge = low || high;
    if (low && high) sections.push(...bandSections(cos(angle), sin(angle), low, high));
    else if (k === 0) sections.push(digital(low ? [0, 1, 0] : [edge, 0, 0], [edge, 1, 0]));
    else sections.push(digital(low ? [0, 0, 1] : [edge * edge, 0, 0], [edge * edge, 2 * cos(angle) * edge, 1]));
  }
  return sections;
}
