// The slope of a loss with respect to each weight of a network, which is laid out as in kernels/depth/network.ts.

/**
 * Adds to `out`, which has `columns` columns, the product of `left` and `right`. Element (i, k) of `left` lies at
 * i × `across` + k × `along`. Four columns of two rows are summed at once, in registers.
 */
function addProduct(
  left: Float64Array,
  { rows, across, along, depth }: { rows: number; across: number; along: number; depth: number },
  right: Float64Array,
  columns: number,
  out: Float64Array,
): void {
  for (let row = 0; row < rows; row += 2) {
    for (let column = 0; column < columns; column += 4) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      let e = 0;
      let f = 0;
      let g = 0;
      let h = 0;
      for (let k = 0, l = row * across, r = column; k < depth; k++, l += along, r += columns) {
        const upper = left[l];
        const lower = left[l + across];
        a += upper * right[r];
        b += upper * right[r + 1];
        c += upper * right[r + 2];
        d += upper * right[r + 3];
        e += lower * right[r];
        f += lower * right[r + 1];
        g += lower * right[r + 2];
        h += lower * right[r + 3];
      }
      const at = row * columns + column;
      out[at] += a;
      out[at + 1] += b;
      out[at + 2] += c;
      out[at + 3] += d;
      out[at + columns] += e;
      out[at + columns + 1] += f;
      out[at + columns + 2] += g;
      out[at + columns + 3] += h;
    }
  }
}

/** Summed over the rows of `batch`. The rows and the inputs are even in number, and the units a multiple of 4. */
export function gradientOf(
  weights: Float64Array,
  batch: Float64Array,
  units: number,
  slopeAt: (output: number, row: number) => number,
): Float64Array {
  const inputs = (weights.length - 1) / units - 2;
  const rows = batch.length / inputs;
  const biases = inputs * units;
  const outputs = biases + units;
  const gradient = new Float64Array(weights.length);
  // First each unit's sum, then its value, and last the slope at its sum.
  const hidden = new Float64Array(rows * units);
  addProduct(batch, { rows, across: inputs, along: 1, depth: inputs }, weights, units, hidden);
  for (let row = 0, first = 0; row < rows; row++, first += units) {
    let output = weights[outputs + units];
    for (let unit = 0; unit < units; unit++) {
      const sum = hidden[first + unit] + weights[biases + unit];
      hidden[first + unit] = sum / Math.sqrt(1 + sum * sum);
      output += hidden[first + unit] * weights[outputs + unit];
    }
    const slope = slopeAt(output, row);
    gradient[outputs + units] += slope;
    for (let unit = 0; unit < units; unit++) {
      const slack = 1 - hidden[first + unit] * hidden[first + unit];
      gradient[outputs + unit] += slope * hidden[first + unit];
      hidden[first + unit] = slope * weights[outputs + unit] * slack * Math.sqrt(slack);
      gradient[biases + unit] += hidden[first + unit];
    }
  }
  addProduct(batch, { rows: inputs, across: 1, along: inputs, depth: rows }, hidden, units, gradient);
  return gradient;
}
