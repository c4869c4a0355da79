// The last pass for a length that was dealt to a prime number of lanes.
import { partBytes } from "../../spectral/lib/bins";
import { laneOf, POINT } from "../../spectral/lib/passes";
import { butterfly, LARGEST_RADIX } from "./other-passes";

const INPUTS = memory.data(i32((LARGEST_RADIX + 3) * POINT), 16);
/** Rising and falling points in turn. */
const OUTPUTS = memory.data(i32((LARGEST_RADIX + 1) * POINT), 16);

export function storeBin<T>(out: usize, n: usize, k: usize, re: T, im: T, power: bool): void {
  store<T>(out + k * sizeof<T>(), power ? ((re * re + im * im) as T) : re);
  if (!power) store<T>(out + k * sizeof<T>() + partBytes<T>(n), im);
}

/** Turns one part of neighbouring points into that part of one input for each of their lanes. */
function transpose<T>(points: usize, inputs: usize): void {
  v128.store(inputs, inline.always(laneOf<T>(points, points, 0)));
  v128.store(inputs + POINT, inline.always(laneOf<T>(points, points, 1)));
  if (sizeof<T>() === 8) return;
  v128.store(inputs + 2 * POINT, inline.always(laneOf<T>(points, points, 2)));
  v128.store(inputs + 3 * POINT, inline.always(laneOf<T>(points, points, 3)));
}

/** Each vector of lanes has its spectrum `apart` from the last. As in `joinLanes`, a lane takes a butterfly. */
export function joinPrimeLanes<T>(
  lanes: usize,
  x: usize,
  apart: usize,
  n: usize,
  roots: usize,
  w: usize,
  out: usize,
  powers: bool,
): void {
  const width: usize = 16 / sizeof<T>();
  const length = n / lanes;
  const together = min((length >> 1) + 1, width);
  const last = (length >> 1) + 1 - together;
  for (let next: usize = 0; next < last + together; next += together, w += (lanes - 1) * POINT) {
    const first = min(next, last);
    for (let lane: usize = 0, points = x + first * POINT; lane < lanes; lane += width, points += apart) {
      inline.always(transpose<T>(points, INPUTS + lane * POINT));
      inline.always(transpose<T>(points + 16, INPUTS + lane * POINT + 16));
    }
    inline.always(butterfly<T>(lanes, roots, INPUTS, POINT, w, OUTPUTS, OUTPUTS + POINT, 2 * POINT));
    for (let k = first, lane = OUTPUTS; k < first + together; k++, lane += sizeof<T>()) {
      // The bins k, length − k, length + k, 2·length − k and so on.
      for (
        let p = lane, bin = k, mirror = length;
        p < lane + lanes * POINT;
        p += POINT, bin = mirror - bin, mirror += length
      ) {
        inline.always(storeBin<T>(out, n, bin, load<T>(p), load<T>(p, 16), powers));
      }
    }
  }
}
