/** Uniform noise in [-0.5, 0.5) from a linear congruential generator. Seed 1 gives the published test noise. */
export function noise(length: number, seed = 1) {
  let state = seed;
  return Float64Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32 - 0.5;
  });
}

export function sine(frequency: number, amplitude: number, seconds: number, sampleRate = 128) {
  const length = Math.round(seconds * sampleRate);
  return Float64Array.from({ length }, (_, n) => amplitude * Math.sin((2 * Math.PI * frequency * n) / sampleRate));
}

/** Two minutes at 128 Hz each: A is noise, B slow and alpha waves, C is B with suppressions, D is B with spikes. */
export function referenceSignals() {
  const u = noise(15360);
  const [slow, alpha] = [sine(1.3, 30, 120), sine(10.2, 15, 120)];
  const B = u.map((value, n) => slow[n] + alpha[n] + 6 * value);
  return {
    A: u.map((value) => 40 * value),
    B,
    C: B.map((value, n) => (n % 1280 < 768 ? value : 2 * u[n])),
    D: B.map((value, n) => (n % 384 < 5 ? value + 40 * ((n % 384) + 1) : value)),
  };
}
