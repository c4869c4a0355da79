// Plain, slow versions of the published methods, written from their definitions.
import { dft, mean, sum } from "./signal.js";

export const range = (length, from = 0) => Array.from({ length }, (_, i) => from + i);

export function lineThrough(xs, ys) {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const slope = sum(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) / sum(xs.map((x) => (x - meanX) ** 2));
  return { slope, offset: meanY - slope * meanX };
}

export function detrend(x) {
  const { slope, offset } = lineThrough(range(x.length), x);
  return x.map((value, i) => value - offset - slope * i);
}

export const blackman = (n) =>
  range(n).map(
    (i) => 0.42 - 0.5 * Math.cos((2 * Math.PI * i) / (n - 1)) + 0.08 * Math.cos((4 * Math.PI * i) / (n - 1)),
  );

/** A phrase ends at the first bit that makes it new. */
export function phrases(bits: string) {
  let count = 0;
  for (let start = 0, end = 1; start < bits.length; count++, start = end++) {
    while (end < bits.length && bits.slice(0, end - 1).includes(bits.slice(start, end))) end++;
  }
  return count;
}

/** Each order filters the signal afresh, where the kernel updates its errors. */
export function burg(signal, order) {
  const x = signal.map((value) => value - mean(signal));
  let coefficients = [1];
  let noiseVariance = mean(x.map((value) => value ** 2));
  for (let m = 1; m <= order; m++) {
    const forward = range(x.length - m, m).map((n) => sum(coefficients.map((a, j) => a * x[n - j])));
    const backward = range(x.length - m, m).map((n) => sum(coefficients.map((a, j) => a * x[n - m + j])));
    const k = (-2 * sum(forward.map((f, i) => f * backward[i]))) / sum([...forward, ...backward].map((e) => e ** 2));
    coefficients = [...coefficients, 0].map((a, j, all) => a + k * all[m - j]);
    noiseVariance *= 1 - k ** 2;
  }
  return { coefficients, noiseVariance };
}

export function aperiodicFit(frequencies, power) {
  const all = frequencies.map((f, k) => [Math.log10(f), Math.log10(power[k])]);
  const through = (points) => lineThrough(...[0, 1].map((axis) => points.map((point) => point[axis])));
  const within = ({ offset, slope }, margin) => all.filter(([x, y]) => y <= offset + slope * x + margin + 1e-9);
  return through(within(through(within(through(all), 0)), 0.3));
}

/** At 128 Hz, where bin k is k / 2 Hz. */
export function synchFastSlow(x, region) {
  const weights = blackman(256);
  const spectra = range(Math.floor((x.length - 256) / 64) + 1).map((epoch) => {
    const samples = x.slice(64 * epoch, 64 * epoch + 256);
    const level = mean(samples);
    return dft(samples.map((value, i) => (value - level) * weights[i]));
  });
  const bispectrum = (a, b) => {
    const terms = spectra.map(({ real, imag }) => {
      const [size, angle] = [(k) => Math.hypot(real[k], imag[k]), (k) => Math.atan2(imag[k], real[k])];
      return [size(a) * size(b) * size(a + b), angle(a) + angle(b) - angle(a + b)];
    });
    return Math.hypot(...[Math.cos, Math.sin].map((part) => sum(terms.map(([size, angle]) => size * part(angle)))));
  };
  const pairs = range(128, 1).flatMap((a) => range(Math.min(a, 128 - a), 1).map((b) => [a, b]));
  const hertz = ([a, b]) => (region === "sum" ? a + b : a) / 2;
  const total = (low) => sum(pairs.filter((p) => hertz(p) >= low && hertz(p) <= 47).map(([a, b]) => bispectrum(a, b)));
  return Math.log10(total(40) / total(1));
}

export function ratioOfMeans(x, m, r) {
  const share = (length) => {
    const starts = range(x.length - length + 1);
    const match = (i, j) => range(length).every((k) => Math.abs(x[i + k] - x[j + k]) < r);
    return mean(starts.map((i) => starts.filter((j) => match(i, j)).length / starts.length));
  };
  return Math.log(share(m) / share(m + 1));
}
