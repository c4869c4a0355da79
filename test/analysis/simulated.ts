import { createRandom } from "../../sdk/signal/random.js";

export function normals(seed: number) {
  const random = createRandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export const draw = (length: number, value: (i: number) => number) => Float64Array.from({ length }, (_, i) => value(i));

export const hill = (c, ec50, gamma) => c ** gamma / (ec50 ** gamma + c ** gamma);

/** Ellerkmann's protocol: up to 5 vol%, then between 1 and 4, for half an hour. Equation 4 and 5 written out. */
export function anaesthetic({ ke0, e0, emax, ec50, gamma }, { seed = 1, noise = 0, jitter = 0, initial = 0 } = {}) {
  const [normal, random] = [normals(seed), createRandom(seed, 1)];
  const course = { time: [], concentration: [], effect: [] };
  const site = [];
  for (let [t, step, c, ce] = [0, 0, initial, initial]; t < 1800; step = 5 + jitter * (2 * random() - 1), t += step) {
    const target = t < 60 ? initial : t < 420 ? 5 : Math.floor((t - 420) / 345) % 2 ? 4 : 0.8;
    c += (target - c) * (1 - Math.exp(-step / 70));
    ce = c + (ce - c) * Math.exp((-ke0 * step) / 60);
    site.push(ce);
    course.time.push(t);
    course.concentration.push(c);
    course.effect.push(e0 + (emax - e0) * hill(ce, ec50, gamma) + noise * normal());
  }
  return { course, site };
}

/** Parameters from the means and SDs of Ellerkmann's table 1, those that must be positive log-normal. */
export function patientOfTable1(seed: number) {
  const normal = normals(1000 + seed);
  const logNormal = (mean, sd) => {
    const variance = Math.log(1 + (sd / mean) ** 2);
    return mean * Math.exp(Math.sqrt(variance) * normal() - variance / 2);
  };
  const e0 = Math.max(60, 81.91 + 17.56 * normal());
  const emax = Math.min(e0 - 25, 29.33 + 20.93 * normal());
  return { ke0: logNormal(0.33, 0.21), e0, emax, ec50: logNormal(1.6, 0.51), gamma: logNormal(3.94, 3.74) };
}

export function csv(columns: Record<string, ArrayLike<unknown>>) {
  const cell = (value) => (Number.isNaN(value) ? "" : String(value));
  const all = Object.values(columns);
  const rows = Array.from(all[0], (_, row) => all.map((values) => cell(values[row])).join(","));
  return `${[Object.keys(columns).join(","), ...rows].join("\n")}\n`;
}
