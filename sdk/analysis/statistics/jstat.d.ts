// The few functions used of a library that ships no types.
declare module "jstat" {
  const jStat: {
    /** The regularised incomplete beta function. */
    ibeta(x: number, a: number, b: number): number;
    /** The regularised lower incomplete gamma function. */
    lowRegGamma(a: number, x: number): number;
    gammaln(x: number): number;
    combinationln(n: number, k: number): number;
    studentt: { inv(p: number, degrees: number): number };
  };
  export default jStat;
}
