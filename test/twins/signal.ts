// Plain, slow versions of the building blocks, written straight from their definitions.

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const deviation = (x) => {
  const centre = mean(x);
  return Math.sqrt(mean(x.map((value) => (value - centre) ** 2)));
};

export function entropy(weights) {
  const total = sum(weights);
  return -sum(weights.map((w) => (w > 0 ? (w / total) * Math.log(w / total) : 0)));
}

export function dft(x) {
  const bins = Array.from({ length: Math.floor(x.length / 2) + 1 }, (_, k) => k);
  const project = (wave, k) => sum(x.map((value, n) => value * wave((2 * Math.PI * ((k * n) % x.length)) / x.length)));
  return { real: bins.map((k) => project(Math.cos, k)), imag: bins.map((k) => -project(Math.sin, k)) };
}

export function welch(x, sampleRate, length, hop) {
  const hann = Array.from({ length }, (_, i) => Math.sin((Math.PI * i) / length) ** 2);
  const spectra = [];
  for (let start = 0; start + length <= x.length; start += hop) {
    const segment = Array.from(x.slice(start, start + length));
    const centre = mean(segment);
    spectra.push(dft(segment.map((value, i) => (value - centre) * hann[i])));
  }
  const scale = sampleRate * sum(hann.map((w) => w * w));
  return spectra[0].real.map((_, k) => {
    const sides = k === 0 || 2 * k === length ? 1 : 2;
    return (sides * mean(spectra.map(({ real, imag }) => real[k] ** 2 + imag[k] ** 2))) / scale;
  });
}

export const convolve = (x, taps, n) => sum(taps.map((tap, j) => tap * (x[n - j] ?? 0)));

/** One level with zeros outside the signal. */
export function dwt(x, low, length = Math.floor((x.length + low.length - 1) / 2)) {
  const high = low.map((_, j) => (j % 2 ? 1 : -1) * low[low.length - 1 - j]);
  const band = (taps) => Array.from({ length }, (_, k) => convolve(x, taps, 2 * k + 1));
  return { approximation: band(low), detail: band(high) };
}

export function sosFilter(x, sections) {
  return sections.reduce((input, [b0, b1, b2, a0, a1, a2]) => {
    const y = [];
    for (let n = 0; n < input.length; n++)
      y.push((convolve(input, [b0, b1, b2], n) - convolve(y, [a1, a2], n - 1)) / a0);
    return y;
  }, x);
}

export function motifCounts(x, order, delay, isTie = (_pattern) => false) {
  const counts = new Map();
  for (let start = 0; start + (order - 1) * delay < x.length; start++) {
    const pattern = Array.from({ length: order }, (_, i) => x[start + i * delay]);
    const key = isTie(pattern) ? "tie" : [...pattern.keys()].sort((a, b) => pattern[a] - pattern[b]).join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts.values()];
}

/** For each of the first `count` templates of `length`, how many of them lie within r. */
export function matchCounts(x, length, r, count = x.length - length + 1) {
  const counts = new Array(count).fill(0);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      let k = 0;
      while (k < length && Math.abs(x[i + k] - x[j + k]) <= r) k++;
      if (k === length) counts[i]++;
    }
  }
  return counts;
}

export function approximateEntropy(x, m, r) {
  const phi = (length) => mean(matchCounts(x, length, r).map((c) => Math.log(c / (x.length - length + 1))));
  return phi(m) - phi(m + 1);
}

export function sampleEntropy(x, m, r) {
  const [shorter, longer] = [m, m + 1].map((length) => sum(matchCounts(x, length, r, x.length - m)) - (x.length - m));
  return longer > 0 ? Math.log(shorter / longer) : Number.NaN;
}

const besselI0 = (x) => sum(Array.from({ length: 40 }, (_, k) => ((x / 2) ** k / product(k)) ** 2));
const product = (k) => (k < 2 ? 1 : k * product(k - 1));

/** A sinc under a 90 dB Kaiser window of `taps` inputs, weighed afresh at each output's exact place. */
export function resample(x, from, to, taps) {
  const cutoff = Math.min(from, to) / 2 / from;
  const weigh = (distance) => {
    const angle = 2 * Math.PI * cutoff * distance;
    return (
      (angle ? Math.sin(angle) / angle : 1) * besselI0(0.1102 * 81.3 * Math.sqrt(1 - ((2 * distance) / taps) ** 2))
    );
  };
  return Array.from({ length: Math.ceil((x.length * to) / from - 1e-9) }, (_, n) => {
    const place = n * (from / to);
    const inputs = Array.from({ length: taps }, (_, j) => Math.floor(place) - taps / 2 + 1 + j);
    const weights = inputs.map((i) => weigh(i - place));
    return sum(inputs.map((i, j) => weights[j] * x[Math.min(x.length - 1, Math.max(0, i))])) / sum(weights);
  });
}
