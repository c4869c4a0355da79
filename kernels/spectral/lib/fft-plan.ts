// The tables of one transform length, in one block that holds no addresses and so can be cached and copied:
//
//   | bit reversal | butterfly twiddles | rotations | chirp spectrum (Bluestein only) |

import { roundUp } from "../../lib/lanes";
import { complexFft, POINT, twiddlesOf } from "./butterflies";

/** Powers of two from 8 up go through a complex FFT of half their length; other lengths through Bluestein's method. */
export function isDirect(n: usize): bool {
  return n >= 8 && (n & (n - 1)) === 0;
}

export function pointsOf(n: usize): usize {
  return isDirect(n) ? n >> 1 : max<usize>(4, usize(1) << (32 - clz<usize>(2 * n - 1)));
}

export function twiddleTable(plan: usize, n: usize): usize {
  return plan + roundUp(pointsOf(n) * 4);
}

export function rotationTable<T>(plan: usize, n: usize): usize {
  return twiddleTable(plan, n) + roundUp(pointsOf(n) * 3 * sizeof<T>());
}

export function chirpSpectrum<T>(plan: usize, n: usize): usize {
  return rotationTable<T>(plan, n) + roundUp((isDirect(n) ? n / 4 + 1 : n) * 2 * sizeof<T>());
}

export function planBytes<T>(n: usize): usize {
  return chirpSpectrum<T>(0, n) + (isDirect(n) ? 0 : pointsOf(n) * 2 * sizeof<T>());
}

/** Where point `index` goes before a transform, in bytes. */
export function reversed(plan: usize, index: usize): usize {
  return load<u32>(plan + index * 4);
}

/** Stores scale · exp(−2πi · turns). */
function storeRotation<T>(address: usize, turns: f64, scale: f64): void {
  store<T>(address, (scale * Math.cos(2 * Math.PI * turns)) as T);
  store<T>(address + sizeof<T>(), (-scale * Math.sin(2 * Math.PI * turns)) as T);
}

function planButterflies<T>(plan: usize, n: usize): void {
  const points = pointsOf(n);
  store<u32>(plan, 0);
  for (let k: usize = 1; k < points; k++) {
    store<u32>(plan + k * 4, u32((reversed(plan, k >> 1) >> 1) + (k & 1) * (points >> 1) * POINT));
  }
  for (let quarter = points >> 2; quarter >= 4; quarter >>= 2) {
    let w = twiddlesOf<T>(twiddleTable(plan, n), quarter);
    for (let j: usize = 0; j < quarter; j++) {
      for (let power: usize = 1; power <= 3; power++, w += 2 * sizeof<T>()) {
        storeRotation<T>(w, f64(j * power) / f64(4 * quarter), 1);
      }
    }
  }
}

function planChirp<T>(plan: usize, n: usize, work: usize): void {
  const points = pointsOf(n);
  const complex = 2 * sizeof<T>();
  memory.fill(work, 0, points * POINT);
  for (let k: usize = 0; k < n; k++) {
    const chirp = rotationTable<T>(plan, n) + k * complex;
    storeRotation<T>(chirp, f64((u64(k) * u64(k)) % u64(2 * n)) / f64(2 * n), 1);
    for (let side = 0; side < 2; side++) {
      const point = work + reversed(plan, side ? (points - k) & (points - 1) : k);
      store<T>(point, (load<T>(chirp) / (points as T)) as T);
      store<T>(point + 16, (-load<T>(chirp + sizeof<T>()) / (points as T)) as T);
    }
  }
  complexFft<T>(work, points, twiddleTable(plan, n));
  for (let k: usize = 0; k < points; k++) {
    const target = chirpSpectrum<T>(plan, n) + k * complex;
    store<T>(target, load<T>(work + k * POINT));
    store<T>(target + sizeof<T>(), load<T>(work + k * POINT + 16));
  }
}

export function buildPlan<T>(plan: usize, n: usize, work: usize): void {
  planButterflies<T>(plan, n);
  if (!isDirect(n)) {
    planChirp<T>(plan, n, work);
    return;
  }
  for (let k: usize = 0; k <= n / 4; k++) {
    storeRotation<T>(rotationTable<T>(plan, n) + k * 2 * sizeof<T>(), f64(k) / f64(n), 0.5);
  }
}
