// The one transform that scores need: 256 points in f64. blocks/fft.ts has all others.
import { at } from "../lib/lanes";
import { partBytes } from "./lib/bins";
import { firstFours, joinFours, joinLanes, meanOf } from "./lib/passes";
import { fillTwiddles } from "./lib/twiddles";

const POINTS: usize = 256;
const SECOND_TABLE = memory.data(3 * 96, 16);
const THIRD_TABLE = memory.data(9 * 96, 16);
const LANE_TABLE = memory.data(17 * 96, 16);
const WORK = memory.data(96 * 32, 64);
const SPARE = memory.data(72 * 32, 64);

/**
 * Transforms `count` segments, `hop` samples apart, each tapered and first `centred` if asked. They give rows of bins,
 * or of the bins' `powers`, that lie end to end.
 */
export function transformSegments(
  x: usize,
  hop: i32,
  count: i32,
  taper: usize,
  centred: bool,
  powers: bool,
  out: usize,
): void {
  if (load<f64>(LANE_TABLE) === 0) {
    fillTwiddles<f64>(4, 4, 1, SECOND_TABLE);
    fillTwiddles<f64>(4, 16, 1, THIRD_TABLE);
    fillTwiddles<f64>(4, 64, 2, LANE_TABLE);
  }
  const part = partBytes<f64>(POINTS);
  for (; count > 0; count--, x = at(x, hop), out += powers ? 4 * POINTS + 8 : 2 * part) {
    const mean = f64x2.splat(centred ? meanOf<f64>(x, POINTS) : 0);
    inline.always(firstFours<f64>(x, 16, 32, mean, taper, true, WORK));
    joinFours<f64>(WORK, 4, 8, SECOND_TABLE, SPARE);
    joinFours<f64>(SPARE, 16, 2, THIRD_TABLE, WORK);
    joinLanes<f64>(WORK, 64, LANE_TABLE, out, powers ? 0 : part);
  }
}
