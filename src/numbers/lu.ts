// Gaussian elimination in float64. A dense matrix is one array, row after row.

/** A pivot below this share of its column's largest entry is taken for rounding error. */
const MIN_RELATIVE_PIVOT = 1e-13;

/**
 * Factors a matrix of n rows as P A = L U in place, with partial pivoting. L is left below the diagonal, without its
 * ones. Step k exchanges rows k and `order[k]`, and `sign` is the sign of the determinant.
 */
export function factorise(
  matrix: Float64Array,
  n: number,
  order = new Int32Array(n),
): { order: Int32Array; sign: number } {
  let sign = 1;
  for (let k = 0; k < n; k++) {
    let pivotRow = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(matrix[i * n + k]) > Math.abs(matrix[pivotRow * n + k])) pivotRow = i;
    }
    order[k] = pivotRow;
    if (pivotRow !== k) {
      swapRows(matrix, n, k, pivotRow);
      sign *= -1;
    }
    const pivot = matrix[k * n + k];
    sign *= Math.sign(pivot);
    for (let i = k + 1; i < n; i++) {
      const factor = matrix[i * n + k] / pivot;
      matrix[i * n + k] = factor;
      if (factor === 0) continue;
      for (let j = k + 1; j < n; j++) matrix[i * n + j] -= factor * matrix[k * n + j];
    }
  }
  return { order, sign };
}

function swapRows(matrix: Float64Array, n: number, first: number, second: number): void {
  for (let j = 0; j < n; j++) {
    const held = matrix[first * n + j];
    matrix[first * n + j] = matrix[second * n + j];
    matrix[second * n + j] = held;
  }
}

/** Turns the right side b into the solution x, from what `factorise` left: L y = P b, and then U x = y. */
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

/** The maximum norm. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

/**
 * Solves A x = b after scaling each row to a largest entry of 1, and overwrites both. The result is undefined if the
 * matrix is singular as far as float64 can tell.
 */
export function solveDense(matrix: Float64Array, right: Float64Array): Float64Array | undefined {
  const n = right.length;
  const columnSizes = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const rowSize = largest(matrix.subarray(i * n, (i + 1) * n));
    for (let j = 0; j < n; j++) {
      matrix[i * n + j] /= rowSize;
      columnSizes[j] = Math.max(columnSizes[j], Math.abs(matrix[i * n + j]));
    }
    right[i] /= rowSize;
  }
  const { order } = factorise(matrix, n);
  const isRegular = columnSizes.every((size, k) => Math.abs(matrix[k * n + k]) > MIN_RELATIVE_PIVOT * size);
  return isRegular ? substitute(matrix, order, right) : undefined;
}

/**
 * Solves below[i] x[i-1] + diagonal[i] x[i] + above[i] x[i+1] = right[i] by the Thomas algorithm. It does not pivot, so
 * the diagonal has to dominate.
 */
export function solveTridiagonal(
  below: ArrayLike<number>,
  diagonal: ArrayLike<number>,
  above: ArrayLike<number>,
  right: ArrayLike<number>,
): Float64Array {
  const x = Float64Array.from(right);
  const pivots = Float64Array.from(diagonal);
  for (let i = 1; i < x.length; i++) {
    const factor = below[i] / pivots[i - 1];
    pivots[i] -= factor * above[i - 1];
    x[i] -= factor * x[i - 1];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    const fromNext = i + 1 < x.length ? above[i] * x[i + 1] : 0;
    x[i] = (x[i] - fromNext) / pivots[i];
  }
  return x;
}
