// Levenberg-Marquardt with variable projection, for y = offset + Σ weight × term(shape). The offset and weights are
// solved exactly at every step, so the search crosses the long valleys in which Emax and EC50 trade off. The general
// solvers on npm take a function of one point and say nothing of convergence, and this model is a recurrence.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { centred, dot, mean } from "../statistics/samples.js";

export interface SeparableModel {
  bounds: readonly (readonly [number, number])[];
  /** The terms at a shape, and the derivatives of their weighted sum by each element of the shape. */
  at(shape: readonly number[]): { terms: Float64Array[]; slopes(weights: readonly number[]): Float64Array[] };
}

export interface Solution {
  shape: number[];
  offset: number;
  weights: number[];
  residuals: Float64Array;
  sse: number;
  converged: boolean;
}

const MOST_STEPS = 300;
const TOLERANCE = 1e-13;
const SINGULAR = 1e-14;

export function crossProducts(columns: readonly Float64Array[]): Matrix {
  const products = new Matrix(columns.length, columns.length);
  columns.forEach((a, i) => {
    for (let j = 0; j <= i; j++) products.set(i, j, dot(a, columns[j])).set(j, i, products.get(i, j));
  });
  return products;
}

/** The inverse of cross-products, whatever their scales. `singular` is what stands for 1/0. */
export function invertProducts(products: Matrix, singular: number): Matrix {
  const scales = products.diag().map((square) => 1 / (Math.sqrt(square) || 1));
  const scaled = products.clone().mulRowVector(scales).mulColumnVector(scales);
  const { realEigenvalues, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(scaled, {
    assumeSymmetric: true,
  });
  const inverses = realEigenvalues.map((value) => (value > SINGULAR ? 1 / value : singular));
  return vectors.clone().mulRowVector(inverses).mmul(vectors.transpose()).mulRowVector(scales).mulColumnVector(scales);
}

const solve = (products: Matrix, right: number[]): number[] =>
  invertProducts(products, 0).mmul(Matrix.columnVector(right)).to1DArray();

/** The best offset and weights for given terms. */
export function project(terms: readonly Float64Array[], y: Float64Array) {
  const columns = terms.map(centred);
  const residuals = centred(y);
  const right = columns.map((column) => dot(column, residuals));
  const weights =
    columns.length === 1 ? [right[0] / (dot(columns[0], columns[0]) || 1)] : solve(crossProducts(columns), right);
  let offset = mean(y);
  columns.forEach((column, k) => {
    for (let i = 0; i < y.length; i++) residuals[i] -= weights[k] * column[i];
    offset -= weights[k] * mean(terms[k]);
  });
  return { columns, offset, weights, residuals, sse: dot(residuals, residuals) };
}

export function minimise(
  model: SeparableModel,
  y: Float64Array,
  start: readonly number[],
  steps = MOST_STEPS,
): Solution {
  const visit = (wanted: readonly number[]) => {
    const shape = wanted.map((value, k) => Math.min(model.bounds[k][1], Math.max(model.bounds[k][0], value)));
    const { terms, slopes } = model.at(shape);
    return { shape, slopes, ...project(terms, y) };
  };
  let best = visit(start);
  let damping = 1e-3;
  let converged = false;
  for (let step = 0; step < steps && !converged; step++) {
    const from = best;
    const slopes = from.slopes(from.weights).map(centred);
    const pull = slopes.map((slope) => dot(slope, from.residuals));
    const free = [...slopes.keys()].filter((k) => from.shape[k] !== model.bounds[k][pull[k] > 0 ? 1 : 0]);
    const products = crossProducts([...free.map((k) => slopes[k]), ...from.columns]);
    const right = [...free.map((k) => pull[k]), ...from.columns.map(() => 0)];
    // The shape is in logarithms, so one damping suits all of it.
    const scale = Math.max(from.sse, ...products.diag().slice(0, free.length));
    while (best === from && damping < 1e6) {
      const damped = products.clone();
      for (let i = 0; i < free.length; i++) damped.set(i, i, damped.get(i, i) + damping * scale);
      const move = solve(damped, right);
      const tried = visit(from.shape.map((value, k) => value + (move[free.indexOf(k)] ?? 0)));
      const promised = free.reduce((total, k, i) => total + move[i] * (pull[k] + damping * scale * move[i]), 0);
      if (tried.sse < from.sse) best = tried;
      else if (!(promised > TOLERANCE * from.sse)) break;
      const kept = (from.sse - tried.sse) / promised;
      damping = kept > 0.75 ? Math.max(damping / 8, 1e-16) : kept > 0.25 ? damping : damping * 4;
    }
    converged = from.sse - best.sse <= TOLERANCE * from.sse;
  }
  const { shape, offset, weights, residuals, sse } = best;
  return { shape, offset, weights, residuals, sse, converged };
}
