import { exp, log } from "../../../bindings/math.js";
import type { Random } from "../../signal/random.js";

export const between = (random: Random, low: number, high: number): number => low + (high - low) * random();

/** Even in the logarithm. */
export const logBetween = (random: Random, low: number, high: number): number =>
  exp(between(random, log(low), log(high)));

export const oneOf = <Item>(random: Random, items: ArrayLike<Item>): Item => items[Math.floor(random() * items.length)];

/** 0 at `from` and before, 1 at `to` and beyond. */
export const ramp = (value: number, from: number, to: number): number =>
  Math.max(0, Math.min(1, (value - from) / (to - from)));
