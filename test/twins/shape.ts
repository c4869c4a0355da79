// The wave-shape kernels as their definitions read, with no thought for speed.

/** Gaussian elimination with pivoting. Each row ends with its right side. */
function solve(rows: number[][]) {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < n; i++) {
      const factor = i === k ? 0 : rows[i][k] / rows[k][k];
      if (factor !== 0) rows[i] = rows[i].map((value, j) => value - factor * rows[k][j]);
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** Solves for the curvature at each knot. Not-a-knot: the third derivative does not jump at knots 1 and n − 2. */
export function spline(y: number[], from: number, to: number) {
  const n = y.length;
  const equation = (middle, weights, right) => [...y.map((_, j) => weights[j - middle + 1] ?? 0), right];
  const curvature = solve(
    y.map((_, i) =>
      i === 0 || i === n - 1
        ? equation(i === 0 ? 1 : n - 2, [1, -2, 1], 0)
        : equation(i, [1, 4, 1], 6 * (y[i - 1] - 2 * y[i] + y[i + 1])),
    ),
  );
  return Array.from({ length: Math.floor(((n - 1) * to) / from + 1e-9) + 1 }, (_, i) => {
    const k = Math.min(n - 2, Math.floor((i * from) / to));
    const t = (i * from) / to - k;
    const s = 1 - t;
    return s * y[k] + t * y[k + 1] + ((s ** 3 - s) * curvature[k] + (t ** 3 - t) * curvature[k + 1]) / 6;
  });
}

export function whittaker(y: number[], lambda: number) {
  const rows = y.map((value, i) => [...y.map((_, j) => Number(i === j)), value]);
  const difference = [1, -2, 1];
  for (let k = 0; k < y.length - 2; k++) {
    for (const [i, a] of difference.entries()) {
      for (const [j, b] of difference.entries()) rows[k + i][k + j] += lambda * a * b;
    }
  }
  return solve(rows);
}

export function detrend(y: number[]) {
  const total = (term) => y.reduce((sum, value, i) => sum + term(value, i), 0);
  const [intercept, slope] = solve([
    [y.length, total((_, i) => i), total((value) => value)],
    [total((_, i) => i), total((_, i) => i * i), total((value, i) => value * i)],
  ]);
  return y.map((value, i) => value - intercept - slope * i);
}

/** A high-pass that has seen the first sample for ever is at rest once that sample is taken from the input. */
function highpass(x: number[], sections: number[][]) {
  return sections.reduce(
    (input, [b0, b1, b2, , a1, a2]) => {
      const out: number[] = [];
      const back = (values, i) => values[i] ?? 0;
      for (const [i, value] of input.entries()) {
        const fed = b0 * value + b1 * back(input, i - 1) + b2 * back(input, i - 2);
        out.push(fed - a1 * back(out, i - 1) - a2 * back(out, i - 2));
      }
      return out;
    },
    x.map((value) => value - x[0]),
  );
}

export function highpassBothWays(x: number[], sections: number[][], pad: number) {
  const mirrored = (values) => values.slice(1, pad + 1).map((value) => 2 * values[0] - value);
  const padded = [...mirrored(x).reverse(), ...x, ...mirrored(x.toReversed())];
  return highpass(highpass(padded, sections).reverse(), sections).reverse().slice(pad, -pad);
}

export function hazen(values: number[], p: number) {
  const sorted = values.toSorted((a, b) => a - b);
  const rank = Math.min(sorted.length, Math.max(1, sorted.length * p + 0.5)) - 1;
  return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
}

function slopeSpread(wave: number[]) {
  const slopes = wave.slice(1).map((value, i) => Math.abs(value - wave[i]));
  return hazen(slopes, 0.75) - hazen(slopes, 0.25);
}

/** For each half-wave: when it peaks, and when the flank into it is halfway, searching from its zero crossing. */
export function waveTimes(x: number[], { crossings, extremes }) {
  return extremes.flatMap((top, k) => {
    const peak = top + (x[top - 1] - x[top + 1]) / (2 * (x[top - 1] - 2 * x[top] + x[top + 1]));
    if (k === 0) return [peak, NaN];
    const level = (x[extremes[k - 1]] + x[top]) / 2;
    const hasReached = (i) => Math.sign(x[top] - level) * (x[i] - level) >= 0;
    let i = crossings[k];
    while (!hasReached(i)) i++;
    while (hasReached(i - 1)) i--;
    return [peak, i - (x[i] - level) / (x[i] - x[i - 1])];
  });
}

export function halfWaves(x: number[], reference: string) {
  const crossings = [...x.keys()].filter((i) => i > 0 && x[i] < 0 !== x[i - 1] < 0);
  const waves = crossings.slice(1).map((end, k) => x.slice(crossings[k], end).map(Math.abs));
  const triangularity = waves.map((wave) => {
    const m = wave.length;
    const phase = (i) => (reference === "ends" ? i / (m - 1) : (i + 0.5) / m);
    const sinusoid = wave.map((_, i) => Math.max(...wave) * Math.sin(Math.PI * phase(i)));
    return m < 5 || slopeSpread(wave) === 0 ? NaN : 10 * Math.log10(slopeSpread(sinusoid) / slopeSpread(wave));
  });
  return { crossings, extremes: waves.map((wave, k) => crossings[k] + wave.indexOf(Math.max(...wave))), triangularity };
}

/** From a list of half-waves. */
export function redraw(waves) {
  const levels = waves.map((wave) => Math.sign(wave[0]) * Math.max(...wave.map(Math.abs)));
  const middles = waves.map((wave, k) => waves.slice(0, k).flat().length + (wave.length - 1) / 2);
  const square = waves.flatMap((wave, k) => wave.map(() => levels[k]));
  const sawtooth = square.map((level, i) => {
    const k = middles.findIndex((middle) => middle > i);
    if (k < 1) return level;
    return levels[k - 1] + ((levels[k] - levels[k - 1]) * (i - middles[k - 1])) / (middles[k] - middles[k - 1]);
  });
  return { square, sawtooth };
}
