// What a careful programmer would write in JavaScript, without SIMD.
import FFT from "fft.js";

export function welch(x: Float32Array | Float64Array, sampleRate: number, length: number): Float64Array {
  const fft = new FFT(length);
  const hann = Float64Array.from({ length }, (_, i) => Math.sin((Math.PI * i) / length) ** 2);
  const [segment, spectrum] = [new Float64Array(length), new Float64Array(2 * length)];
  const power = new Float64Array(length / 2 + 1);
  let segments = 0;
  for (let start = 0; start + length <= x.length; start += length / 2, segments++) {
    let mean = 0;
    for (let i = 0; i < length; i++) mean += x[start + i] / length;
    for (let i = 0; i < length; i++) segment[i] = (x[start + i] - mean) * hann[i];
    fft.realTransform(spectrum, segment);
    for (let k = 0; k < power.length; k++) power[k] += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
  }
  const scale = 1 / (segments * sampleRate * hann.reduce((sum, weight) => sum + weight * weight, 0));
  return power.map((value, k) => value * scale * (k === 0 || k === length / 2 ? 1 : 2));
}

export function permutationEntropy(x: Float32Array | Float64Array): number {
  const counts = new Int32Array(8);
  const n = x.length - 2;
  for (let i = 0; i < n; i++) counts[+(x[i] <= x[i + 1]) + 2 * +(x[i + 1] <= x[i + 2]) + 4 * +(x[i] <= x[i + 2])]++;
  return -counts.reduce((sum, count) => sum + (count && (count / n) * Math.log(count / n)), 0) / Math.log(6);
}

export function approximateEntropy(x: Float64Array): number {
  const mean = x.reduce((sum, value) => sum + value) / x.length;
  const r = 0.2 * Math.sqrt(x.reduce((sum, value) => sum + (value - mean) ** 2, 0) / x.length);
  const [pairs, triples] = [new Int32Array(x.length - 1).fill(1), new Int32Array(x.length - 2).fill(1)];
  for (let i = 0; i < pairs.length; i++) {
    for (let j = i + 1; j < pairs.length; j++) {
      if (Math.abs(x[i] - x[j]) > r || Math.abs(x[i + 1] - x[j + 1]) > r) continue;
      pairs[i]++;
      pairs[j]++;
      if (j === triples.length || Math.abs(x[i + 2] - x[j + 2]) > r) continue;
      triples[i]++;
      triples[j]++;
    }
  }
  const phi = (counts: Int32Array): number =>
    counts.reduce((sum, count) => sum + Math.log(count / counts.length), 0) / counts.length;
  return phi(pairs) - phi(triples);
}
