// The contract's raw columns for the row at t, each worked out afresh from its definition.
import { LOW_PASS } from "../../sdk/signal/wavelet/wavelet-filters.js";
import * as twin from "./signal.js";

const RATE = 128;

function spectralColumns(window) {
  const density = twin.welch(window, RATE, 256, 128);
  const closed = (low, high) => density.filter((_, k) => k / 2 >= low && k / 2 <= high);
  const open = (low, high) => twin.sum(closed(low, high - 0.25)) / 2;
  const edge = (share) => {
    const bins = closed(0.5, 40);
    return 0.5 + bins.findIndex((_, k) => twin.sum(bins.slice(0, k + 1)) >= share * twin.sum(bins)) / 2;
  };
  return {
    power_delta: open(0.5, 4),
    power_theta: open(4, 8),
    power_alpha: open(8, 13),
    power_beta: open(13, 30),
    power_gamma: open(30, 47),
    power_total: open(0.5, 47),
    sef50: edge(0.5),
    sef95: edge(0.95),
    beta_ratio: Math.log10(twin.sum(closed(30, 47)) / twin.sum(closed(11, 20))),
    power_fast_slow: Math.log10(twin.sum(closed(40, 47)) / twin.sum(closed(1, 47))),
    spectral_entropy: twin.entropy(closed(0.8, 47)) / Math.log(closed(0.8, 47).length),
  };
}

export function suppressionRatio(past, window = 60, threshold = 5, duration = 0.5) {
  const marks = past.map((value) => (Math.abs(value) <= threshold ? "q" : ".")).join("");
  const suppressed = marks.replace(/q+/g, (run) => (run.length > duration * RATE ? "S" : ".").repeat(run.length));
  return 100 * twin.mean([...suppressed.slice(-window * RATE)].map((mark) => +(mark === "S")));
}

function amplitudeEntropy(window) {
  const bins = Math.round(0.02 * window.length);
  const low = Math.min(...window);
  const width = (Math.max(...window) - low) / bins;
  const counts = new Array(bins).fill(0);
  for (const value of window) counts[counts.findLastIndex((_, bin) => value >= low + bin * width)]++;
  return twin.entropy(counts) / Math.log(bins);
}

function subbandEntropy(past, wavelet, level) {
  let bands = { approximation: past };
  for (let i = 0; i < level; i++)
    bands = twin.dwt(bands.approximation, LOW_PASS[wavelet], bands.approximation.length / 2);
  const squares = bands.detail.slice((-5 * RATE) / 2 ** level).map((c) => c * c);
  return twin.entropy(squares) / Math.log(squares.length);
}

/** For t of at least 20 s. */
export function contractRow(samples, t) {
  const past = Array.from(samples.subarray(0, t * RATE));
  const [long, short] = [past.slice(-20 * RATE), past.slice(-8 * RATE)];
  const row = {
    ...spectralColumns(long),
    bsr: suppressionRatio(past),
    perm_entropy: twin.entropy(twin.motifCounts(long, 3, 1)) / Math.log(6),
    shannon_entropy: amplitudeEntropy(long),
    approx_entropy: twin.approximateEntropy(short, 2, 0.2 * twin.deviation(short)),
    cwse_4_16: 0.4391 * subbandEntropy(past, "db1", 4) + 0.5609 * subbandEntropy(past, "db1", 3),
    wse_16_32: subbandEntropy(past, "db3", 2),
  };
  return {
    ...row,
    sef95_bs: row.sef95 * (1 - row.bsr / 100),
    perm_entropy_bs: row.perm_entropy * (1 - row.bsr / 100),
    monophasic: +(row.cwse_4_16 <= 0.78),
    spike: +(row.wse_16_32 <= 0.8),
  };
}
