// Fisher's linear discriminant, as the least-squares regression of a 0 or 1 on the features.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { centred, dot } from "../statistics/samples.js";

/** A feature of which the others leave less than this share of the variance adds only the rounding of its digits. */
const LEAST_NEW = 1e-9;

/** Correlations are computed once, as a search asks for them, so that a subset costs nothing in the number of rows. */
export function discriminants(features: readonly Float64Array[], truth: Float64Array) {
  const columns = [...features, truth].map(centred);
  const norms = columns.map((column) => Math.sqrt(dot(column, column)));
  const target = features.length;
  const known = new Map<number, number>();
  function correlation(a: number, b: number): number {
    const key = Math.min(a, b) * columns.length + Math.max(a, b);
    const value = known.get(key) ?? dot(columns[a], columns[b]) / (norms[a] * norms[b]);
    known.set(key, value);
    return value;
  }

  return (subset: readonly number[]): { weights: number[]; rmse: number; r2: number } => {
    const cholesky = new CholeskyDecomposition(subset.map((a) => subset.map((b) => correlation(a, b))));
    if (!cholesky.lowerTriangularMatrix.diag().every((root) => root * root > LEAST_NEW)) {
      return { weights: [], rmse: Infinity, r2: 0 };
    }
    const right = subset.map((feature) => correlation(feature, target));
    const standardised = cholesky.solve(Matrix.columnVector(right)).to1DArray();
    const r2 = Math.min(1, dot(standardised, right));
    return {
      weights: standardised.map((weight, i) => (weight * norms[target]) / norms[subset[i]]),
      rmse: norms[target] * Math.sqrt((1 - r2) / truth.length),
      r2,
    };
  };
}
