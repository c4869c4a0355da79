// openibis' components, one epoch at a time, from the published equations.
import { blackman, detrend, range } from "./methods.js";
import { deviation, dft, mean, sosFilter, sum } from "./signal.js";

const HIGH_PASS = [[0.97769106, -2 * 0.97769106, 0.97769106, 1, -1.95488437, 0.95587987]];
const WINDOW = blackman(256);
const RAMP = [...Array(59).fill(0), 1, 2, 3, 4, 5];
const TEMPLATE = RAMP.map((value) => (value - mean(RAMP)) / deviation(RAMP));
const decibels = (power) => 10 * Math.log10(power);
const rising = (values) => values.toSorted((a, b) => a - b);

export const isSuppressed = (x, n) => detrend(x.slice(64 * n + 416, 64 * n + 544)).every((v) => Math.abs(v) <= 5);
export const isValid = (x, n) => n >= 4 && range(4, n - 3).every((k) => !isSuppressed(x, k));

export function hasKComplex(segment) {
  return range(192).some((offset) => {
    const part = segment.slice(offset, offset + 64);
    const variance = deviation(part) ** 2;
    const matches = (template) => mean(part.map((value, i) => value * template[i])) ** 2 / variance > 0.63;
    return variance > 10 && (matches(TEMPLATE) || matches(TEMPLATE.toReversed()));
  });
}

function spectrum(x, filtered, n) {
  const { real, imag } = dft(detrend(filtered.slice(64 * n + 256, 64 * n + 512)).map((value, i) => value * WINDOW[i]));
  const damped = hasKComplex(x.slice(64 * n + 256, 64 * n + 512));
  const gain = (hertz) => (!damped || hertz >= 6 ? 1 : hertz <= 3 ? hertz / 12 : hertz / 4 - 0.5);
  const scale = 2 / (256 * sum(WINDOW.map((w) => w * w)));
  return real.map((re, k) => scale * (re * re + imag[k] ** 2) * gain(k / 2) ** 2);
}

/** C1, C2, C3 and the suppression ratio at epoch `last`. */
export function components(x, last) {
  const filtered = sosFilter(x, HIGH_PASS);
  const spectra = range(60, last - 59)
    .filter((n) => isValid(x, n))
    .map((n) => spectrum(x, filtered, n));
  const levels = (from, to) => range(to - from + 1, from).map((k) => mean(spectra.map((P) => decibels(P[k]))));
  const middle = mean(rising(levels(22, 40)).slice(9));
  const concentration = (P, from) => Math.sqrt(mean(range(95 - from, from).map((k) => P[k - 1] * P[k])));
  const shares = rising(spectra.map((P) => decibels(concentration(P, 80) / concentration(P, 2))));
  const trim = Math.ceil(shares.length / 4 - 0.5);
  const flags = range(126, last - 125).filter((n) => n >= 1);
  return [
    mean(levels(60, 94)) - middle,
    mean(shares.slice(trim, shares.length - trim)),
    mean(levels(1, 8)) - middle,
    100 * mean(flags.map((n) => Number(isSuppressed(x, n)))),
  ];
}
