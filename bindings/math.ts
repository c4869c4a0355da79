// Use these wherever a result reaches a score: Math.log, Math.sin, `**` and their kin differ between engines.
// Math.sqrt and the four operations are exact everywhere.
import { kernels } from "./module.js";

export const log = (x: number): number => kernels().scalarLog(x);
export const exp = (x: number): number => kernels().scalarExp(x);
export const sin = (x: number): number => kernels().scalarSin(x);
export const cos = (x: number): number => kernels().scalarCos(x);
export const tan = (x: number): number => sin(x) / cos(x);
export const log10 = (x: number): number => log(x) / Math.LN10;
/** For a positive base. */
export const pow = (base: number, exponent: number): number => exp(exponent * log(base));
