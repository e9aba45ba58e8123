/** Factors a matrix of n rows in place, with partial pivoting. Gives the rows' order and the sign of the determinant. */
export function factorise(
  matrix: Float64Array,
  n: number,
  order = new Int32Array(n),
): { order: Int32Array; sign: number } {
  let sign = 1;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(matrix[i * n + k]) > Math.abs(matrix[best * n + k])) best = i;
    order[k] = best;
    for (let j = 0; best !== k && j < n; j++) {
      const upper = matrix[k * n + j];
      matrix[k * n + j] = matrix[best * n + j];
      matrix[best * n + j] = upper;
    }
    const pivot = matrix[k * n + k];
    sign *= Math.sign(pivot) * (best === k ? 1 : -1);
    for (let i = k + 1; i < n; i++) {
      const factor = matrix[i * n + k] / pivot;
      matrix[i * n + k] = factor;
      for (let j = k + 1; factor !== 0 && j < n; j++) matrix[i * n + j] -= factor * matrix[k * n + j];
    }
  }
  return { order, sign };
}

/** Turns the right side into the solution. `order` lists the row that was swapped with each in turn. */
export function substitute(factors: Float64Array, order: Int32Array, right: Float64Array): Float64Array {
  const n = order.length;
  for (let i = 0; i < n; i++) {
    let rest = right[order[i]];
    right[order[i]] = right[i];
    for (let j = 0; j < i; j++) rest -= factors[i * n + j] * right[j];
    right[i] = rest;
  }
  for (let i = n - 1; i >= 0; i--) {
    let rest = right[i];
    for (let j = i + 1; j < n; j++) rest -= factors[i * n + j] * right[j];
    right[i] = rest / factors[i * n + i];
  }
  return right;
}

export const largest = (values: Iterable<number>): number => {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
};

/** With each row scaled to 1 first. Nothing if the matrix is singular as far as float64 can tell. Both are overwritten. */
export function solveDense(matrix: Float64Array, right: Float64Array): Float64Array | undefined {
  const n = right.length;
  for (let i = 0; i < n; i++) {
    const size = largest(matrix.subarray(i * n, (i + 1) * n));
    for (let j = i * n; j < (i + 1) * n; j++) matrix[j] /= size;
    right[i] /= size;
  }
  const columns = Float64Array.from(right, (_, j) => largest(Float64Array.from(right, (_, i) => matrix[i * n + j])));
  const { order } = factorise(matrix, n);
  const isRegular = columns.every((size, k) => Math.abs(matrix[k * n + k]) > 1e-13 * size);
  return isRegular ? substitute(matrix, order, right) : undefined;
}

/** Row i is below[i] x[i-1] + diagonal[i] x[i] + above[i] x[i+1], and the diagonal dominates. */
export function solveTridiagonal(
  below: ArrayLike<number>,
  diagonal: ArrayLike<number>,
  above: ArrayLike<number>,
  right: ArrayLike<number>,
): Float64Array {
  const [x, pivots] = [Float64Array.from(right), Float64Array.from(diagonal)];
  for (let i = 1; i < x.length; i++) {
    const factor = below[i] / pivots[i - 1];
    pivots[i] -= factor * above[i - 1];
    x[i] -= factor * x[i - 1];
  }
  for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - (i + 1 < x.length ? above[i] * x[i + 1] : 0)) / pivots[i];
  return x;
}
